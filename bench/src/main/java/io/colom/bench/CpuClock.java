package io.colom.bench;

import com.google.common.math.Quantiles;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.DoubleStream;

/**
 * The processor time of this JVM's own threads, in the kernel too. It counts a store's background work, and leaves out
 * waiting for the disk, the compiler, the garbage collector and other processes. For one thread at a time.
 */
public final class CpuClock {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final CompilationMXBean COMPILER = ManagementFactory.getCompilationMXBean();
    private static final int SPELLS = 3;
    private static final int MAX_WARM_UP_SPELLS = 8;

    /** A thread that has ended keeps its last reading. */
    private final Map<Long, Long> nanosByThread = new HashMap<>();

    public long nanos() {
        for (long id : THREADS.getAllThreadIds()) {
            nanosByThread.merge(id, Math.max(0, THREADS.getThreadCpuTime(id)), Math::max);
        }
        return nanosByThread.values().stream().mapToLong(Long::longValue).sum();
    }

    /** The time of work that ends no thread. */
    public long time(Runnable work) {
        long start = nanos();
        work.run();
        return nanos() - start;
    }

    /** The time of one call: the median of three spells, after others to warm up. */
    public double perCall(Runnable call, int spellMillis) {
        long compiled = -1;
        // By the clock, since a call may outlast many spells.
        long deadline = System.nanoTime() + MAX_WARM_UP_SPELLS * 1_000_000L * spellMillis;
        while (compiled != compilerMillis() && System.nanoTime() - deadline < 0) {
            compiled = compilerMillis();
            var _ = spell(call, spellMillis, this::nanos);
        }
        return median(DoubleStream.generate(() -> spell(call, spellMillis, this::nanos))
                .limit(SPELLS));
    }

    /** The time of one call that this thread spends outside the kernel. */
    public static double inUserMode(Runnable call, int spellMillis) {
        return spell(call, spellMillis, THREADS::getCurrentThreadUserTime);
    }

    /** The time that the JIT compilers have taken so far. */
    public static long compilerMillis() {
        return COMPILER == null ? 0 : COMPILER.getTotalCompilationTime();
    }

    /** The time of one call, in one spell. */
    public double spell(Runnable call, int millis) {
        return spell(call, millis, this::nanos);
    }

    private static double spell(Runnable call, int millis, LongSupplier clock) {
        long start = clock.getAsLong();
        long calls = repeat(call, millis);
        return (double) (clock.getAsLong() - start) / calls;
    }

    /** Calls at least once, and on until the time is up. Returns how often. */
    public static long repeat(Runnable call, int millis) {
        long calls = 0;
        long deadline = System.nanoTime() + millis * 1_000_000L;
        do {
            // The clock is read ever less often, so that it does not weigh on quick calls.
            for (long batch = 1 + calls / 16; batch > 0; batch--, calls++) {
                call.run();
            }
        } while (System.nanoTime() - deadline < 0);
        return calls;
    }

    public static double median(DoubleStream figures) {
        return Quantiles.median().compute(figures.toArray());
    }
}
