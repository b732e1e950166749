package io.colom.bench.keys;

import io.colom.bench.Engine;
import io.colom.bench.Pace;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.HdrHistogram.Histogram;

/**
 * One thread overwrites random keys and another gets them, both at a fixed rate. A slow call also counts for the calls
 * that should have been made meanwhile.
 */
final class Latencies {
    private static final int PUTS_PER_SECOND = 80_000;
    private static final int GETS_PER_SECOND = 20_000;
    private static final double KEYS_PER_SECOND = 500_000;
    private static final int HISTOGRAM_DIGITS = 3;

    private final Engine engine;
    private final KeyShape shape;
    private final long[] ids;
    private final AtomicLong seeds = new AtomicLong();

    Latencies(Engine engine, KeyShape shape, long[] ids) {
        this.engine = engine;
        this.shape = shape;
        this.ids = ids;
    }

    void warmUpAndMeasure(ObjDoubleConsumer<String> figures) {
        new ClientThreads(engine, 1).checkAll(ids.length);
        measure((_, _) -> {});
        measure(figures);
    }

    private void measure(ObjDoubleConsumer<String> figures) {
        Histogram puts = new Histogram(HISTOGRAM_DIGITS);
        Histogram gets = new Histogram(HISTOGRAM_DIGITS);
        double seconds = new ClientThreads(engine, 2)
                .time(thread -> thread == 0
                        ? table -> repeat(PUTS_PER_SECOND, key -> Entries.put(table, key), puts)
                        : table ->
                                repeat(GETS_PER_SECOND, key -> Entries.checkValue(key, Entries.get(table, key)), gets));
        engine.awaitMerges();
        figures.accept("sustained writes made/s", ids.length / KEYS_PER_SECOND * PUTS_PER_SECOND / seconds);
        report("get", gets, figures);
        report("put", puts, figures);
    }

    private void repeat(int perSecond, Consumer<byte[]> call, Histogram nanos) {
        SplittableRandom random = new SplittableRandom(seeds.incrementAndGet());
        Pace pace = new Pace(perSecond);
        for (long left = Math.round(ids.length / KEYS_PER_SECOND * perSecond); left > 0; left--) {
            byte[] key = shape.key(ids[random.nextInt(ids.length)]);
            pace.awaitStep();
            long start = System.nanoTime();
            call.accept(key);
            nanos.recordValueWithExpectedInterval(System.nanoTime() - start, pace.intervalNanos());
        }
    }

    private static void report(String call, Histogram nanos, ObjDoubleConsumer<String> figures) {
        figures.accept("p99 of " + call + " among writes, µs", nanos.getValueAtPercentile(99) / 1e3);
        figures.accept("p99.9 of " + call + " among writes, µs", nanos.getValueAtPercentile(99.9) / 1e3);
    }
}
