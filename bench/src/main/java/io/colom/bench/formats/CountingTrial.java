package io.colom.bench.formats;

import io.colom.bench.CpuClock;
import io.colom.bench.Trial;
import io.colom.bench.Workspace;
import io.colom.cost.Figures;
import io.colom.cost.Part;
import io.colom.engine.base.Formats;
import io.colom.engine.base.OperationTimes;
import io.colom.engine.base.SystemStopwatch;
import io.colom.engine.base.UsageMeter;
import io.colom.run.RunFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.DoubleStream;

/**
 * Times the counting and timing of operations by itself, since a store has no switch for it and its noise would hide
 * it.
 */
public record CountingTrial(int spellMillis) implements Trial<CountingTrial.Costs> {
    private static final int SPELLS = 15;
    private static final int STEPS = 50;

    /**
     * Nanoseconds for each operation. Updates take turns under a lock, so they never contend.
     *
     * @param contendedGet with another thread that does nothing but count cursors of the same keyspace
     */
    public record Costs(double update, double get, double cursor, double contendedGet, double contendedCursor) {
        String describe() {
            return "Counting and timing take " + Figures.figure(update) + " ns an update, " + Figures.figure(get)
                    + " a get and "
                    + Figures.figure(cursor) + " a cursor; beside a thread that does nothing but count, "
                    + Figures.figure(contendedGet) + " a get and " + Figures.figure(contendedCursor) + " a cursor.";
        }
    }

    /** Runs it in a JVM of its own, and gives the result as a sentence. */
    public String describe(Workspace workspace) throws IOException, InterruptedException {
        return workspace.run("counting", this, Costs.class, List.of()).describe();
    }

    @Override
    public Costs run(Path dir) {
        OperationTimes times = new OperationTimes(SystemStopwatch.INSTANCE);
        UsageMeter meter = new UsageMeter(times, () -> {});
        RunFormat format = Formats.ALL.getFirst();
        Runnable sampledGets = () -> {
            times.end(times.start(), 0, Part.LOOKUPS, format, 1, false);
            meter.gets(0, UsageMeter.SAMPLE, UsageMeter.SAMPLE);
        };
        Runnable cursor = () -> {
            times.end(times.startSomeRanges(), 0, Part.RANGES, format, STEPS, false);
            meter.ranges(0, 1, STEPS);
        };
        double update = nanos(() -> {
            long start = meter.startCommit();
            meter.update(0);
            meter.endCommit(start, 1);
        });
        double get = nanos(sampledGets) / UsageMeter.SAMPLE;
        double alone = nanos(cursor);
        AtomicBoolean done = new AtomicBoolean();
        Thread.ofPlatform().daemon().start(() -> {
            while (!done.get()) {
                cursor.run();
            }
        });
        try {
            return new Costs(update, get, alone, nanos(sampledGets) / UsageMeter.SAMPLE, nanos(cursor));
        } finally {
            done.set(true);
        }
    }

    /** By the wall clock, which leaves the other thread's time out. */
    private double nanos(Runnable call) {
        return CpuClock.median(DoubleStream.generate(() -> {
                    long start = System.nanoTime();
                    long calls = CpuClock.repeat(call, spellMillis);
                    return (double) (System.nanoTime() - start) / calls;
                })
                .limit(SPELLS));
    }
}
