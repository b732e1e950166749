package io.colom.tests.fuzz;

import static io.colom.table.Expr.column;
import static io.colom.testkit.store.Data.bytes;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.colom.ChangeFeed;
import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Commit;
import io.colom.CorruptionException;
import io.colom.Cursor;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Internals;
import io.colom.KeyRange;
import io.colom.MergeOperator;
import io.colom.Options;
import io.colom.Stats;
import io.colom.View;
import io.colom.engine.manifest.Manifest;
import io.colom.table.Encoding;
import io.colom.table.Expr;
import io.colom.table.Query;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;

/**
 * A store of which an input replaces one file. It is repaired, opened, read, written and merged through the public API.
 */
abstract class SmallStore implements Decoder {
    static final Schema SCHEMA = Schema.builder()
            .key("sensor", Type.STRING)
            .key("time", Type.TIMESTAMP)
            .column("temp", Type.DOUBLE)
            .column("n", Type.LONG)
            .column("price", Type.decimal(12, 2))
            .column("day", Type.DATE)
            .column("on", Type.BOOLEAN)
            .column("state", Type.STRING)
            .column("note", Type.BYTES)
            .pin("state", Encoding.MOP)
            .build();

    /** No input has so many entries, so a cursor that gives more is going in circles. */
    private static final int MAX_MOVES = 200_000;

    private final Format format;

    SmallStore(Format format) {
        this.format = format;
    }

    /** A copy of the store's disk, with the input in it under sound checksums. */
    abstract MemoryFileSystem diskWith(byte[] input) throws IOException;

    static Row row(int number, Random random) {
        return Row.of(
                "s" + number / 30,
                Instant.ofEpochSecond(60L * number),
                random.nextInt(4000) / 100.0,
                number % 7 == 3 ? null : (long) number / 9,
                BigDecimal.valueOf(random.nextInt(4) * 1_000_003L, 2),
                LocalDate.ofEpochDay(number + random.nextInt(3)),
                number % 3 == 0,
                Samples.string(1, number, random),
                bytes(Samples.string(2, number, random)));
    }

    /** Puts every so many of some keys or rows, and then deletes one of them and a range. */
    static void write(Colom db, boolean table, int count, int stride) {
        Random random = new Random(stride);
        for (int i = 0; i < count; i += stride) {
            if (table) {
                db.table("t", SCHEMA).put(row(i, random));
            } else {
                db.put(key(i), bytes(Samples.string(i % 2 + 1, i, random)));
            }
        }
        if (table) {
            db.table("t").update(Map.of("n", 5, "state", "updated"), "s0", Instant.ofEpochSecond(60));
            db.table("t").setRetention("time", Duration.ofHours(1));
            db.table("t").delete("s0", Instant.EPOCH);
            db.table("t").deleteRange(RowRange.prefix("s0").from("s0", Instant.ofEpochSecond(1500)));
        } else {
            db.merge(key(3), bytes("operand"));
            db.put(key(4), bytes("expires"), Duration.ofMinutes(1));
            db.delete(key(0));
            db.deleteRange(KeyRange.of(key(20), key(25)));
        }
    }

    private static byte[] key(int number) {
        return bytes("%04d".formatted(number) + "/tail".repeat(number % 3));
    }

    Options.Builder options(Options.Builder builder) {
        return builder.memtableBytes(256 << 10)
                .clock(InstantSource.fixed(Instant.EPOCH))
                .mergeOperator("default", MergeOperator.append())
                .prefixFilter("default", 3)
                .formats(FormatPolicy.all(format))
                .queryThreads(1);
    }

    @Override
    public boolean refusesWith(RuntimeException thrown) {
        // None of these is damage: the options may lack an operator or give another, and a user may write extreme
        // values.
        return thrown instanceof CorruptionException
                || Commits.isRefusal(thrown)
                || (thrown instanceof ColomException && thrown.getMessage().contains("needs its merge operator"))
                || (thrown instanceof IllegalArgumentException
                        && String.valueOf(thrown.getMessage())
                                .matches("(?s)overflow:.*|keyspace .* has the merge operator .*"));
    }

    /** A refusal of one use does not spare the store the others. */
    @Override
    public void decode(byte[] input) throws IOException {
        MemoryFileSystem disk = diskWith(input);
        repair(disk.afterKill());
        // Without a manifest, a repair must take each file's word for what it is.
        MemoryFileSystem bare = disk.afterKill();
        bare.delete(StoreFixture.FOLDER.resolve(Manifest.NAME));
        repair(bare);
        try (StoreFixture store = new StoreFixture(disk)) {
            store.openWithoutThreads(this::options);
            List<RuntimeException> refusals = new ArrayList<>();
            for (Runnable use : uses(store.release())) {
                try {
                    use.run();
                } catch (RuntimeException e) {
                    refusals.add(refusesWith(e) ? refusals.size() : 0, e);
                }
            }
            if (!refusals.isEmpty()) {
                throw refusals.getFirst();
            }
        }
    }

    /** A repair has readers of its own. What it writes must be sound. */
    private void repair(MemoryFileSystem disk) {
        Path target = MemoryFileSystem.folder("repaired");
        Options options = options(Internals.optionsOn(disk))
                .resources(Internals.withoutThreads(64 << 20))
                .build();
        try {
            Colom.repair(StoreFixture.FOLDER, target, options);
        } catch (RuntimeException e) {
            if (refusesWith(e)) {
                return;
            }
            throw e;
        }
        try (Colom db = Colom.open(target, options)) {
            db.verify();
        } catch (CorruptionException e) {
            throw new AssertionError("a repaired store is damaged", e);
        }
    }

    private static List<Runnable> uses(Colom db) {
        List<Runnable> uses = new ArrayList<>();
        uses.add(() -> readFeed(db));
        for (String name : db.keyspaces()) {
            uses.add(() -> db.keyspace(name).getAll(List.of(key(0), key(3), key(21), key(50), bytes(""), bytes("z"))));
            uses.add(() -> db.keyspace(name).getPart(key(14), 2, 9));
            uses.add(() -> walk(db.keyspace(name), Cursor::next));
            uses.add(() -> walk(db.keyspace(name), Cursor::previous));
            uses.add(() -> db.keyspace(name).put(key(7), key(7)));
        }
        for (String name : db.tables()) {
            uses.add(() -> walk(db.table(name), RowCursor::next));
            uses.add(() -> walk(db.table(name), RowCursor::previous));
            uses.add(() -> db.columnStats(db.table(name)));
            uses.add(() -> query(db.table(name)));
        }
        uses.addAll(List.of(db::verify, db::stats, db::awaitMerges, db::compact, db::close));
        return uses;
    }

    private static void readFeed(Colom db) {
        Stats stats = db.stats();
        if (stats.feedRetention() != null) {
            try (ChangeFeed feed = db.changes(stats.oldestPosition().orElseThrow())) {
                int moves = 0;
                for (Commit next = feed.poll(Duration.ZERO); next != null; next = feed.poll(Duration.ZERO)) {
                    assertTrue(moves++ < MAX_MOVES, "the feed goes in circles");
                    Commits.readAll(next);
                }
            }
        }
    }

    private static void walk(View view, Predicate<Cursor> step) {
        try (Cursor cursor = view.cursor(KeyRange.before(key(55)))) {
            for (int moves = 0; step.test(cursor); moves++) {
                assertTrue(moves < MAX_MOVES, "the cursor goes in circles");
                cursor.value();
            }
        }
    }

    private static void walk(Table table, Predicate<RowCursor> step) {
        try (RowCursor cursor = table.cursor(RowRange.all())) {
            for (int moves = 0; step.test(cursor); moves++) {
                assertTrue(moves < MAX_MOVES, "the cursor goes in circles");
                cursor.row();
            }
        }
    }

    private static void query(Table table) {
        Query all = table.query();
        List<Query> queries = new ArrayList<>(List.of(all));
        // An input may have changed the columns.
        if (table.schema().columns().containsAll(SCHEMA.columns())) {
            Expr temp = column("temp");
            queries.addAll(List.of(
                    all.where(temp.gt(9.5).and(column("n").in(1, 3, 4))).select(temp.sum(), temp.min(), temp.max()),
                    all.where(column("note").isNotNull().or(column("state").like("h%")))
                            .groupBy(column("state"), column("on"))
                            .select(column("price").sum(), column("day").max(), Expr.countAll()),
                    all.groupBy(column("sensor")).select(temp.argMax(column("time"))),
                    all.groupBy(column("time").dateTrunc("hour")).select(temp.avg()),
                    all.where(column("sensor").eq("s1")).orderBy(temp.desc()).limit(3)));
        }
        queries.forEach(Results::of);
    }
}
