package io.colom.table;

import io.colom.Colom;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** A row of the table that the tests of execution share. Temperatures are quarters, so any order sums them exactly. */
record Reading(String sensor, Instant time, Double temp, BigDecimal price, String state, long serial) {
    static final Instant START = Instant.parse("1969-12-31T20:00:00Z");
    static final int SECONDS_APART = 7;
    static final Comparator<Reading> BY_KEY =
            Comparator.comparing(Reading::sensor).thenComparing(Reading::time);
    static final Schema SCHEMA = Schema.builder()
            .key("sensor", Type.STRING)
            .key("time", Type.TIMESTAMP)
            .column("temp", Type.DOUBLE)
            .column("price", Type.decimal(15, 2))
            .column("state", Type.STRING)
            .column("serial", Type.LONG)
            .build();

    private static final String[] STATES = {"idle", "busy", "broken", "", null};

    /** Serial numbers are unique, and grow with the key. */
    static Reading random(int sensor, int step, Random random) {
        return new Reading(
                "s" + (100 + sensor),
                START.plusSeconds((long) step * SECONDS_APART),
                random.nextInt(10) == 0 ? null : random.nextInt(400) / 4.0,
                random.nextInt(10) == 0 ? null : BigDecimal.valueOf(random.nextInt(2_000_000) - 500_000, 2),
                STATES[random.nextInt(STATES.length)],
                sensor * 1_000_000L + step);
    }

    /** Loads a table "readings", and gives its rows. */
    static List<Reading> load(Colom db, int sensors, int steps, Random random) {
        List<Reading> readings = new ArrayList<>();
        try (RowLoad load = db.load("readings", SCHEMA)) {
            for (int i = 0; i < sensors * steps; i++) {
                readings.add(random(i / steps, i % steps, random));
                load.put(readings.getLast().row());
            }
            load.commit();
        }
        return readings;
    }

    static Table table(Colom db) {
        return db.table("readings");
    }

    Row row() {
        return Row.of(sensor, time, temp, price, state, serial);
    }
}
