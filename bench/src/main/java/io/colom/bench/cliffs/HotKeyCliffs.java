package io.colom.bench.cliffs;

import io.colom.Colom;
import io.colom.MergeOperator;
import io.colom.Options;
import io.colom.Snapshot;
import io.colom.bench.Units;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Reads and updates one key that is written all the time. */
final class HotKeyCliffs {
    private static final byte[] KEY = Site.key(0, 0);
    private static final byte[] ONE = number(1);
    private static final long SLOW_FUNCTION_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final int SLOW_COMPUTES = 5;

    /** The quick updates stop after so long, which lets a slow one that they starve finish. */
    private static final double LONGEST_RIVALRY_SECONDS = 3;

    private static final int COUNTER_LIMIT = 3;
    private static final int MILLIS_PER_INCREMENT = 2;

    private final Site site;

    HotKeyCliffs(Site site) {
        this.site = site;
    }

    List<Cliff> measure() throws InterruptedException {
        List<Cliff> cliffs = new ArrayList<>();
        int overwrites = site.sized(1_000_000);
        cliffs.add(Cliff.of(
                "get at a snapshot " + Units.whole(overwrites) + " overwrites old",
                "1 overwrite old",
                "ns",
                site.median((db, _) -> nanosOfOldGet(db, overwrites)),
                site.median((db, _) -> nanosOfOldGet(db, 1))));
        cliffs.add(Cliff.of(
                "slow compute beside a quick one",
                "alone",
                "ms",
                site.median((db, _) -> millisOfSlowComputeWithRival(db)),
                site.median((db, _) -> millisOfSlowCompute(db))));
        // The larger count comes first, since the smaller is too short to warm the code up.
        for (int increments : new int[] {site.sized(1_000_000), site.sized(12_000)}) {
            cliffs.add(new Cliff(
                    "expiring counter at " + Units.whole(increments) + " increments",
                    "no time to live",
                    "us",
                    microsOfCounting(increments, Duration.ofDays(1)),
                    microsOfCounting(increments, null),
                    COUNTER_LIMIT));
        }
        return cliffs;
    }

    private double nanosOfOldGet(Colom db, int overwrites) {
        db.put(KEY, ONE);
        try (Snapshot old = db.snapshot()) {
            for (int i = 0; i < overwrites; i++) {
                db.put(KEY, number(i + 2L));
            }
            return 1000
                    * Site.microsEach(
                            site.sized(1_000_000),
                            _ -> Site.check(number(old.get(KEY)) == 1, "a snapshot has changed"));
        }
    }

    private static double millisOfSlowComputeWithRival(Colom db) throws InterruptedException, ExecutionException {
        AtomicBoolean done = new AtomicBoolean();
        long start = System.nanoTime();
        Future<Long> rival = Site.start(() -> {
            long count = 0;
            for (; !done.get() && Units.secondsSince(start) < LONGEST_RIVALRY_SECONDS; count++) {
                db.compute(KEY, value -> number(number(value) + 1));
            }
            return count;
        });
        while (db.get(KEY) == null && !rival.isDone()) {
            Thread.onSpinWait();
        }
        double millis = millisOfSlowCompute(db);
        done.set(true);
        Site.check(rival.get() + SLOW_COMPUTES == number(db.get(KEY)), "an update was lost");
        return millis;
    }

    private static double millisOfSlowCompute(Colom db) {
        long start = System.nanoTime();
        for (int i = 0; i < SLOW_COMPUTES; i++) {
            db.compute(KEY, value -> {
                for (long end = System.nanoTime() + SLOW_FUNCTION_NANOS; end - System.nanoTime() > 0; ) {
                    LockSupport.parkNanos(end - System.nanoTime());
                }
                return number(number(value) + 1);
            });
        }
        return Units.secondsSince(start) * 1e3 / SLOW_COMPUTES;
    }

    /** The time of an increment and a get, once there have been so many increments. None expires meanwhile. */
    private @Nullable Double microsOfCounting(int increments, @Nullable Duration timeToLive)
            throws InterruptedException {
        AtomicLong millis = new AtomicLong(System.currentTimeMillis());
        Options options = Options.builder()
                .mergeOperator("default", MergeOperator.add())
                .clock(() -> Instant.ofEpochMilli(millis.get()))
                .build();
        return site.median(options, (db, _) -> {
            db.keyspace("default").setTimeToLive(timeToLive);
            Runnable increment = () -> {
                millis.addAndGet(MILLIS_PER_INCREMENT);
                db.merge(KEY, ONE);
            };
            for (int i = 0; i < increments; i++) {
                increment.run();
            }
            return Site.microsEach(Math.ceilDiv(increments, 5), i -> {
                increment.run();
                Site.check(number(Objects.requireNonNull(db.get(KEY))) == increments + i + 1L, "a count is wrong");
            });
        });
    }

    private static byte[] number(long number) {
        return ByteBuffer.allocate(Long.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(number)
                .array();
    }

    private static long number(byte @Nullable [] value) {
        return value == null
                ? 0
                : ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getLong();
    }
}
