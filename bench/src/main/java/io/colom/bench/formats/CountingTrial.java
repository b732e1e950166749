package io.colom.bench.formats;

import io.colom.bench.CpuClock;
import io.colom.bench.Trial;
import io.colom.bench.Workspace;
import io.colom.cost.Figures;
import io.colom.engine.base.UsageMeter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.DoubleStream;

/** Times the counting of operations by itself, since a store has no switch for it and its noise would hide it. */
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
            return "Counting takes " + Figures.figure(update) + " ns an update, " + Figures.figure(get) + " a get and "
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
        UsageMeter meter = new UsageMeter(() -> {});
        Runnable sampledGets = () -> meter.gets(0, UsageMeter.SAMPLE, UsageMeter.SAMPLE);
        Runnable cursor = () -> meter.ranges(0, 1, STEPS);
        double update = nanos(() -> meter.update(0));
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
