package io.colom.bench.cliffs;

import static io.colom.bench.cliffs.Site.key;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.Options;
import io.colom.bench.Folders;
import io.colom.bench.Units;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Drops, loads and deletes whole keyspaces, and watches what that costs the rest of the store. */
final class MaintenanceCliffs {
    private static final int VALUE_BYTES = 1000;

    /** With one more, level 0 would be merged before the measurement begins. */
    private static final int RUNS = 3;

    private static final long NANOS_BETWEEN_PUTS = 100_000;
    private static final int MILLIS_FOR_THE_MERGE_TO_BEGIN = 20;
    private static final int CHURN_SECONDS = 30;

    private final Site site;

    MaintenanceCliffs(Site site) {
        this.site = site;
    }

    List<Cliff> measure() throws InterruptedException {
        Double undisturbed = slowestPutBesideMerge(_ -> {});
        return List.of(
                Cliff.of(
                        "slowest put, a drop beside a merge",
                        "without the drop",
                        "ms",
                        slowestPutBesideMerge(db -> db.dropKeyspace("empty")),
                        undisturbed),
                Cliff.of(
                        "slowest put, a load beside a merge",
                        "without the merge",
                        "ms",
                        slowestPutBesideMerge(MaintenanceCliffs::loadOneEntry),
                        slowestPutAlone(MaintenanceCliffs::loadOneEntry)),
                Cliff.of(
                        "disk after deleting all, once idle",
                        "after compact()",
                        "KiB",
                        kibibytesLeft(Colom::awaitMerges),
                        kibibytesLeft(Colom::compact)),
                keyspaceChurn());
    }

    private static void loadOneEntry(Colom db) {
        try (BulkLoad load = db.keyspace("empty").load()) {
            load.put(key(0, 0), new byte[1]);
            load.commit();
        }
    }

    /** The milliseconds of the slowest put while another keyspace is merged, and an action is taken meanwhile. */
    private @Nullable Double slowestPutBesideMerge(Consumer<Colom> action) throws InterruptedException {
        return site.median((db, _) -> {
            db.keyspace("empty");
            Keyspace merged = db.keyspace("merged");
            SplittableRandom random = new SplittableRandom(1);
            for (int run = 0; run < RUNS; run++) {
                fill(merged, site.sized(50_000), random);
                db.flush();
            }
            return slowestPut(db, merged, action);
        });
    }

    /** The same while nothing is merged. A load's commit pauses the writers even then, to flush their memtable. */
    private @Nullable Double slowestPutAlone(Consumer<Colom> action) throws InterruptedException {
        return site.median((db, _) -> slowestPut(db, db.keyspace("empty"), action));
    }

    private static double slowestPut(Colom db, Keyspace merged, Consumer<Colom> action)
            throws InterruptedException, ExecutionException {
        Future<Boolean> merge = Site.start(() -> {
            merged.compact(KeyRange.all());
            return true;
        });
        AtomicBoolean done = new AtomicBoolean();
        Future<Long> writer = Site.start(() -> {
            long slowest = 0;
            long count = 0;
            do {
                LockSupport.parkNanos(NANOS_BETWEEN_PUTS);
                long start = System.nanoTime();
                db.put(key(0, count++), new byte[1]);
                slowest = Math.max(slowest, System.nanoTime() - start);
            } while (!done.get());
            return slowest;
        });
        try {
            Thread.sleep(MILLIS_FOR_THE_MERGE_TO_BEGIN);
            action.accept(db);
            merge.get();
        } finally {
            done.set(true);
        }
        return writer.get() / 1e6;
    }

    /** What the closed store's folder holds after 200 MB have been flushed and deleted, and the store has settled. */
    private @Nullable Double kibibytesLeft(Consumer<Colom> settle) throws InterruptedException {
        return site.once(Options.builder().build(), (db, folder) -> {
            fill(db.keyspace("default"), site.sized(200_000), new SplittableRandom(1));
            db.flush();
            db.deleteRange(KeyRange.all());
            settle.accept(db);
            db.close();
            return Folders.sizeBytes(folder) / 1024.0;
        });
    }

    private static void fill(Keyspace keyspace, int entries, SplittableRandom random) {
        byte[] value = new byte[VALUE_BYTES];
        for (int i = 0; i < entries; i++) {
            random.nextBytes(value);
            keyspace.put(key(random.nextLong(), i), value);
        }
    }

    /** Each step syncs the manifest twice, so a slow disk gets through fewer steps; the row says how many. */
    private Cliff keyspaceChurn() throws InterruptedException {
        int wanted = site.sized(12_000);
        site.once(Options.builder().build(), (db, _) -> churn(db, wanted / 10).length);
        double[][] micros = {{}};
        Double steps = site.once(Options.builder().build(), (db, _) -> {
            micros[0] = churn(db, wanted);
            return micros[0].length;
        });
        int count = steps == null ? wanted : steps.intValue();
        int tenth = Math.ceilDiv(count, 10);
        return Cliff.of(
                "last tenth of " + Units.whole(count) + " creates and drops",
                "the first tenth",
                "us",
                steps == null ? null : mean(micros[0], count - tenth, tenth),
                steps == null ? null : mean(micros[0], 0, tenth));
    }

    /** The microseconds of each step. */
    private static double[] churn(Colom db, int steps) {
        DoubleStream.Builder micros = DoubleStream.builder();
        long first = System.nanoTime();
        for (int i = 0; i < steps && Units.secondsSince(first) < CHURN_SECONDS; i++) {
            long start = System.nanoTime();
            db.dropKeyspace(db.keyspace("brief").name());
            micros.add(Units.secondsSince(start) * 1e6);
        }
        return micros.build().toArray();
    }

    private static Double mean(double[] figures, int from, int count) {
        return DoubleStream.of(figures).skip(from).limit(count).average().orElseThrow();
    }
}
