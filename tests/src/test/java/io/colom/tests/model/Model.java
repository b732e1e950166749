package io.colom.tests.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.Colom;
import io.colom.Snapshot;
import io.colom.tests.table.TableSimulation;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** What a store should hold: a sorted map for each keyspace, and a model of each table. */
final class Model {
    static final List<String> KEYSPACES = List.of("default", "second", "third");

    final Map<String, TableSimulation> tables = new TreeMap<>();
    final Map<String, Long> timesToLive = new HashMap<>();
    private final Map<String, NavigableMap<String, Cell>> keyspaces = new HashMap<>();
    private final InstantSource clock;

    /** The keyspaces whose maps have been handed out, and so must be copied before they change. */
    private final Set<String> frozen = new HashSet<>();

    Model(InstantSource clock) {
        this.clock = clock;
        KEYSPACES.forEach(name -> keyspaces.put(name, new TreeMap<>()));
    }

    String get(String keyspace, String key) {
        return Cell.valueOf(keyspaces.get(keyspace).get(key), clock.millis());
    }

    /** When a key expires, or null if it is absent. */
    Instant expiry(String keyspace, String key) {
        return Life.toInstant(Cell.expiryOf(keyspaces.get(keyspace).get(key), clock.millis()));
    }

    /** The expiry of a write that is made now. */
    long expiry(Write write) {
        return write.life().expiry(timesToLive.getOrDefault(write.keyspace(), 0L), clock.millis());
    }

    NavigableMap<String, Cell> changing(String keyspace) {
        if (frozen.remove(keyspace)) {
            keyspaces.put(keyspace, new TreeMap<>(keyspaces.get(keyspace)));
        }
        return keyspaces.get(keyspace);
    }

    /** A copy of what a range holds now. */
    NavigableMap<String, String> entries(String keyspace, Span span) {
        NavigableMap<String, String> entries = new TreeMap<>();
        long now = clock.millis();
        span.of(keyspaces.get(keyspace))
                .forEach((key, cell) -> entries.compute(key, (_, _) -> Cell.valueOf(cell, now)));
        return entries;
    }

    /** A copy of all of it as it is now. Its entries go on expiring. */
    Model freeze() {
        return freeze(clock);
    }

    /** The same, but nothing more expires in it. */
    Model freezeWithClock() {
        return freeze(InstantSource.fixed(clock.instant()));
    }

    private Model freeze(InstantSource itsClock) {
        Model copy = new Model(itsClock);
        copy.keyspaces.putAll(keyspaces);
        copy.frozen.addAll(KEYSPACES);
        frozen.addAll(KEYSPACES);
        tables.forEach((name, table) -> copy.tables.put(name, table.freeze()));
        return copy;
    }

    /** Reads everything at a snapshot of a store, keyspaces in both directions. */
    void compare(Colom db, Snapshot snapshot) {
        KEYSPACES.forEach(name -> {
            ModelCursor cursor = new ModelCursor(snapshot.of(db.keyspace(name)), Span.ALL, entries(name, Span.ALL));
            cursor.runOut(true);
            cursor.runOut(false);
            cursor.close();
        });
        tables.values().forEach(table -> table.compareAll(snapshot.of(table.in(db))));
    }

    void compare(Colom db) {
        try (Snapshot snapshot = db.snapshot()) {
            compare(db, snapshot);
        }
        assertEquals(KEYSPACES, db.keyspaces());
        KEYSPACES.forEach(name -> assertEquals(
                timesToLive.getOrDefault(name, 0L),
                Objects.requireNonNullElse(db.keyspace(name).timeToLive(), Duration.ZERO)
                        .toMillis()));
        assertEquals(List.copyOf(tables.keySet()), db.tables());
    }
}
