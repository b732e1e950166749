package io.colom.testkit.store;

import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.Durability;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.Snapshot;
import io.colom.WriteBatch;
import io.colom.table.Expr;
import io.colom.table.Query;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowLoad;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Every kind of public call, for tests that race with them. Each checks its answer, and may be made again and again.
 */
public final class Calls {
    private static final Schema SCHEMA =
            Schema.builder().key("id", Type.INT).column("text", Type.STRING).build();
    private static final int ROWS = 600;

    private Calls() {}

    /** Fills a store, and returns the calls on it by name. Checkpoints go into {@code copies}. */
    public static Map<String, Runnable> on(Colom db, Path copies) {
        Table table = db.table("rows", SCHEMA);
        Keyspace keys = db.keyspace("keys");
        for (int id = 0; id < ROWS; id++) {
            table.put(row(id));
            if (id % 30 == 0) {
                keys.put(numbered("k", id / 30), noise(id, 20_000));
            }
            if (id == ROWS / 2) {
                db.compact();
            }
        }
        Map<String, Runnable> calls = new LinkedHashMap<>();
        addReads(db, keys, table, calls);
        addWrites(db, table, calls);
        AtomicInteger copied = new AtomicInteger();
        calls.put("checkpoint", () -> db.checkpoint(copies.resolve("copy" + copied.incrementAndGet())));
        return calls;
    }

    private static void addReads(Colom db, Keyspace keys, Table table, Map<String, Runnable> calls) {
        List<byte[]> all =
                IntStream.range(0, 20).mapToObj(id -> numbered("k", id)).toList();
        calls.put("get", () -> assertThat(table.get(7)).isEqualTo(row(7)));
        calls.put("getAll", () -> assertThat(keys.getAll(all)).doesNotContainNull());
        calls.put("cursor", () -> {
            try (Cursor cursor = keys.cursor(KeyRange.all())) {
                for (int i = 0; i < 200; i++) {
                    assertThat(cursor.seek(all.get(i % 20)) && cursor.value().length > 0)
                            .isTrue();
                }
            }
        });
        calls.put("snapshot and row cursor", () -> {
            try (Snapshot snapshot = db.snapshot();
                    RowCursor cursor = snapshot.of(table).cursor(RowRange.all())) {
                for (int id = ROWS - 1; cursor.previous(); id--) {
                    assertThat(cursor.row()).isEqualTo(row(id));
                }
            }
        });
        calls.put("query", () -> assertRows(table.query(), ROWS));
        calls.put(
                "grouping query",
                () -> assertRows(table.query().select(Expr.column("text")).distinct(), 10));
        calls.put("columnStats", () -> assertThat(db.columnStats(table)).hasSize(2));
        calls.put(
                "get into a buffer",
                () -> assertThat(keys.get(all.getFirst(), new byte[20_000], 0)).isEqualTo(20_000));
        calls.put(
                "estimate",
                () -> assertThat(keys.estimate(KeyRange.all()).entries()).isPositive());
        calls.put("verify", db::verify);
        calls.put("stats", db::stats);
    }

    private static void addWrites(Colom db, Table table, Map<String, Runnable> calls) {
        calls.put(
                "write",
                () -> db.write(new WriteBatch().put(table, row(7)).deleteRange(KeyRange.all()), Durability.SYNC));
        calls.put("load", () -> {
            try (RowLoad load = db.load("rows", table.schema())) {
                IntStream.range(0, 100).forEach(id -> load.put(row(id * 37 % 100)));
                assertThat(load.commit()).isEqualTo(100);
            }
        });
        calls.put("update", () -> table.update(Map.of("text", "text7"), 7));
        calls.put(
                "compute",
                () -> assertThat(db.compute(numbered("k", 1), _ -> new byte[1])).hasSize(1));
        AtomicInteger names = new AtomicInteger();
        calls.put(
                "drop",
                () -> db.dropKeyspace(
                        db.keyspace("brief" + names.incrementAndGet()).name()));
        calls.put(
                "new table",
                () -> db.table("new" + names.incrementAndGet(), SCHEMA).addColumn("more", Type.LONG));
        Map.<String, Runnable>of(
                        "sync",
                        db::sync,
                        "flush",
                        db::flush,
                        "compact",
                        db::compact,
                        "awaitMerges",
                        db::awaitMerges,
                        "resume",
                        db::resume)
                .forEach((name, call) -> calls.put(name, () -> {
                    table.put(row(8));
                    call.run();
                }));
    }

    private static void assertRows(Query query, int count) {
        try (Result result = query.run()) {
            assertThat(result.iterator()).toIterable().hasSize(count);
        }
    }

    private static Row row(int id) {
        return Row.of(id, "text" + id % 10);
    }
}
