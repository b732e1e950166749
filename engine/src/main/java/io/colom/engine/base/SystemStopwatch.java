package io.colom.engine.base;

import io.colom.cost.LevelFormat;
import io.colom.cost.Part;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/** The machine's own clocks. There is one for the JVM, since all its stores run the same compiled code. */
public final class SystemStopwatch implements Stopwatch {
    public static final Stopwatch INSTANCE = new SystemStopwatch();

    // How much work in one format runs on cold code. What the formats share takes longer to be compiled.
    private static final int COLD_ENTRIES = 1 << 14;
    private static final int COLD_READS = 48;
    private static final int COLD_SCANS = 24;
    private static final int COLD_IN_BOTH_FORMATS = 768;

    /** For so many samples, scans also wait until the compilers are calm. */
    private static final int MAX_COLD_SCANS = 2048;

    /** The compilers are busy if they take this share of a span of {@link #COMPILER_SPAN_NANOS} or more. */
    private static final double BUSY_SHARE = 0.2;

    private static final long COMPILER_SPAN_NANOS = 250_000_000;

    private final AtomicLongArray done = new AtomicLongArray(Part.values().length * LevelFormat.values().length);

    // The compilers' time at the last look, and what it said. Guarded by this.
    private long lookedAt = System.nanoTime();
    private long compilerMillis;
    private boolean compilersBusy = true;

    private SystemStopwatch() {}

    /** Holds the JVM's clocks, which are loaded on first use so that a short program does not wait for them. */
    private static final class Clocks {
        static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
        static final @Nullable CompilationMXBean COMPILERS = ManagementFactory.getCompilationMXBean();
    }

    @Override
    public long processorNanos() {
        return Clocks.THREADS.isCurrentThreadCpuTimeSupported() ? Clocks.THREADS.getCurrentThreadCpuTime() : UNKNOWN;
    }

    @Override
    public long nanosSince(long start) {
        return System.nanoTime() - start;
    }

    @Override
    public boolean isWarm(Part part, LevelFormat format, long amount) {
        long own = done.getAndAdd(index(part, format), amount);
        long both = own + done.get(index(part, format.other()));
        return both >= COLD_IN_BOTH_FORMATS
                && own
                        >= switch (part) {
                            case MERGES, SPACE -> COLD_ENTRIES;
                            case LOOKUPS, RANGES, WRITES -> COLD_READS;
                            case SCANS -> both < MAX_COLD_SCANS && areCompilersBusy() ? Long.MAX_VALUE : COLD_SCANS;
                        };
    }

    /** Whether much is being compiled. The vector code of scans is very slow until it has been. */
    private synchronized boolean areCompilersBusy() {
        CompilationMXBean compilers = Clocks.COMPILERS;
        long spanNanos = System.nanoTime() - lookedAt;
        if (spanNanos >= COMPILER_SPAN_NANOS) {
            long millis = compilers != null && compilers.isCompilationTimeMonitoringSupported()
                    ? compilers.getTotalCompilationTime()
                    : 0;
            compilersBusy = (millis - compilerMillis) * 1e6 >= BUSY_SHARE * spanNanos;
            compilerMillis = millis;
            lookedAt += spanNanos;
        }
        return compilersBusy;
    }

    @SuppressWarnings("EnumOrdinal") // The index is never stored.
    private static int index(Part part, LevelFormat format) {
        return part.ordinal() * LevelFormat.values().length + format.ordinal();
    }
}
