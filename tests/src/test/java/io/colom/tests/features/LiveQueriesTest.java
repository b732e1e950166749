package io.colom.tests.features;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Snapshot;
import io.colom.WriteBatch;
import io.colom.sql.Sql;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.store.InBothFormats;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Queries of a table that is written between them, which reuse what earlier ones have worked out. */
class LiveQueriesTest extends InBothFormats {
    private static final int KEYS = 9000;
    private static final Schema SCHEMA =
            Schema.builder().key("k", Type.INT).column("v", Type.LONG).build();

    private final NavigableMap<Integer, Long> model = new TreeMap<>();
    private final Random random = new Random(1);

    private record Past(Snapshot snapshot, NavigableMap<Integer, Long> rows) {}

    @Test
    void eachQuerySeesExactlyTheWritesBeforeIt() {
        Table table = filled();
        List<Past> pasts = new ArrayList<>();
        for (int round = 0; round < 150; round++) {
            for (int writes = List.of(0, 1, 5, 40, 400, 1500).get(random.nextInt(6)); writes > 0; writes--) {
                write(table, random.nextInt(round % 2 == 0 ? KEYS + 500 : 50));
            }
            for (int others = random.nextInt(10) == 0 ? 2500 : 1; others > 0; others--) {
                db.put(new byte[] {(byte) others}, new byte[0]);
            }
            if (round % 50 == 40) {
                table.deleteRange(RowRange.prefix(model.pollFirstEntry().getKey()));
            } else if (round % 50 == 49) {
                db.flush();
            } else if (round % 10 == 3) {
                pasts.add(new Past(db.snapshot(), new TreeMap<>(model)));
            } else if (round % 10 == 6) {
                check(sql -> Sql.query(db, pasts.getLast().snapshot, sql), pasts.getLast().rows);
            }
            check(this::query, model);
        }
        pasts.forEach(past -> past.snapshot.close());
    }

    @Test
    void queriesBesideAWriterSeeWholeBatches() {
        Table table = filled();
        List<Long> totals = totals(this::query);
        AtomicBoolean done = new AtomicBoolean();
        CompletableFuture<Void> writer = CompletableFuture.runAsync(
                () -> {
                    while (!done.get()) {
                        int from = random.nextInt(KEYS);
                        int to = (from + 1 + random.nextInt(KEYS - 1)) % KEYS;
                        db.write(new WriteBatch()
                                .put(table, Row.of(from, model.merge(from, -7L, Long::sum)))
                                .put(table, Row.of(to, model.merge(to, 7L, Long::sum))));
                        LockSupport.parkNanos(1000);
                    }
                },
                Thread.ofPlatform()::start);
        try {
            IntStream.range(0, 200)
                    .parallel()
                    .forEach(_ -> assertThat(totals(this::query)).isEqualTo(totals));
        } finally {
            done.set(true);
            writer.join();
        }
        check(this::query, model);
    }

    private Result query(String sql) {
        return Sql.query(db, sql);
    }

    private Table filled() {
        Table table = open().table("t", SCHEMA);
        for (int key = 0; key < KEYS; key++) {
            table.put(Row.of(key, model.computeIfAbsent(key, _ -> random.nextLong(1 << 30))));
        }
        db.compact();
        return table;
    }

    private void write(Table table, int key) {
        if (random.nextInt(5) == 0) {
            table.delete(key);
            model.remove(key);
        } else {
            model.put(key, random.nextLong(1 << 30));
            table.put(Row.of(key, model.get(key)));
        }
    }

    private static void check(Function<String, Result> source, NavigableMap<Integer, Long> rows) {
        assertThat(totals(source))
                .containsExactly(
                        (long) rows.size(),
                        rows.values().stream().mapToLong(v -> v).sum());
        List<Object> values = new ArrayList<>();
        try (Result result = source.apply("SELECT v FROM t WHERE k >= 20 AND k < 600 ORDER BY k")) {
            result.forEach(row -> values.add(row.get(0)));
        }
        assertThat(values).isEqualTo(List.copyOf(rows.subMap(20, 600).values()));
    }

    private static List<Long> totals(Function<String, Result> source) {
        try (Result result = source.apply("SELECT count(*), sum(v) FROM t")) {
            Row row = result.iterator().next();
            return List.of((Long) row.get(0), ((Number) row.get(1)).longValue());
        }
    }
}
