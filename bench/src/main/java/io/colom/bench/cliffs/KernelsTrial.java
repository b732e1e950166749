package io.colom.bench.cliffs;

import io.colom.Colom;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Options;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.table.Expr;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.nio.file.Path;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Times gets and a query on columns, with whichever kernels the JVM has adopted. They are warmed up while every core is
 * busy, because that is when a warm-up misjudges them.
 */
record KernelsTrial(double scale) implements Trial<KernelsTrial.Times> {
    private static final Schema SCHEMA =
            Schema.builder().key("id", Type.LONG).column("amount", Type.LONG).build();
    private static final int ROWS = 200_000;
    private static final int AMOUNTS = 1 << 20;
    private static final double BUSY_SECONDS = 2.5;
    private static final int GETS_PER_QUERY = 500;
    private static final int QUERIES = 200;

    record Times(double getMicros, double queryMicros) {}

    /** A table with its keys, and the sum of its amounts that lie in the lower half. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Loaded(Table table, long[] ids, long sum) {
        void get(int step) {
            long id = ids[(int) (step * 7919L % ids.length)];
            Site.check(Objects.requireNonNull(table.get(id)).get(0) instanceof Long got && got == id, "a row is wrong");
        }

        void query() {
            Expr amount = Expr.column("amount");
            try (Result result = table.query()
                    .where(amount.lt(AMOUNTS / 2))
                    .select(amount.sum())
                    .run()) {
                Site.check(
                        result.iterator().next().get(0) instanceof Number got && got.longValue() == sum,
                        "a sum is wrong");
            }
        }
    }

    @Override
    public Times run(Path dir) {
        Options options = Options.builder()
                .formats(FormatPolicy.all(Format.VEST))
                .queryThreads(1)
                .build();
        try (Colom db = Colom.open(dir, options)) {
            Loaded loaded = load(db, (int) Math.max(100, ROWS * scale));
            warmUp(loaded);
            int queries = (int) Math.ceil(QUERIES * scale);
            return new Times(
                    Site.microsEach(queries * GETS_PER_QUERY, loaded::get),
                    Site.microsEach(queries, _ -> loaded.query()));
        }
    }

    /** The gaps between keys vary, so that a get must search for its key and cannot compute its place. */
    private static Loaded load(Colom db, int rows) {
        SplittableRandom random = new SplittableRandom(1);
        long[] ids = random.longs(rows, 0, Long.MAX_VALUE).distinct().sorted().toArray();
        long sum = 0;
        try (RowLoad load = db.load("rows", SCHEMA)) {
            for (long id : ids) {
                long amount = random.nextInt(AMOUNTS);
                load.put(Row.of(id, amount));
                sum += amount < AMOUNTS / 2 ? amount : 0;
            }
            load.commit();
        }
        return new Loaded(db.table("rows"), ids, sum);
    }

    private void warmUp(Loaded loaded) {
        AtomicBoolean done = new AtomicBoolean();
        for (int core = 0; core < Runtime.getRuntime().availableProcessors(); core++) {
            Thread.ofPlatform().daemon().start(() -> {
                while (!done.get()) {
                    Thread.onSpinWait();
                }
            });
        }
        exercise(loaded, BUSY_SECONDS * scale);
        done.set(true);
        // The compiler was starved too, and catches up before anything is timed.
        exercise(loaded, BUSY_SECONDS * scale / 2);
    }

    private static void exercise(Loaded loaded, double seconds) {
        for (long start = System.nanoTime(); Units.secondsSince(start) < seconds; ) {
            Site.microsEach(GETS_PER_QUERY, loaded::get);
            loaded.query();
        }
    }
}
