package io.colom.codecs;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The kernels for whole batches. Vector code is a hundred times slower than plain code until the JIT has compiled it,
 * which would cost a first query seconds. So scans begin on the portable form. Once they have done some work, a thread
 * runs the vector form on dummy data, and hands it over when it has become the quicker; if ever.
 */
final class BatchKernels {
    private static final int CALLS_BEFORE_WARM_UP = 256;
    private static final long GIVE_UP_NANOS = TimeUnit.SECONDS.toNanos(20);
    private static final int CALLS_PER_ROUND = 100;
    private static final Kernels PORTABLE = new PortableKernels();
    private static final AtomicInteger CALLS = new AtomicInteger();

    private static volatile boolean warm = Kernels.ACTIVE instanceof PortableKernels || KernelChoice.isForced("vector");

    private final byte[] packed = new byte[Selection.MAX_ROWS * Long.BYTES];
    private final long[] words = new long[Selection.MAX_ROWS];
    private final int[] ints = new int[Selection.MAX_ROWS];
    private final long[] bits = new long[Selection.WORDS];

    private BatchKernels() {}

    static Kernels get() {
        return warm ? Kernels.ACTIVE : whileCold();
    }

    private static Kernels whileCold() {
        if (CALLS.get() < CALLS_BEFORE_WARM_UP && CALLS.incrementAndGet() == CALLS_BEFORE_WARM_UP) {
            Thread.ofPlatform()
                    .name("colom-warm-up")
                    .daemon()
                    .inheritInheritableThreadLocals(false)
                    .start(() -> warm = new BatchKernels().overtakesPortable(Kernels.ACTIVE));
        }
        return PORTABLE;
    }

    private boolean overtakesPortable(Kernels vector) {
        for (long start = System.nanoTime(); System.nanoTime() - start < GIVE_UP_NANOS; ) {
            // Short calls reach the compiler's threshold soonest, and long ones show whether it has finished.
            nanosOf(vector, CALLS_PER_ROUND, 2 * Long.SIZE);
            if (nanosOf(vector, 2, Selection.MAX_ROWS) < nanosOf(PORTABLE, 2, Selection.MAX_ROWS)) {
                return true;
            }
        }
        return false;
    }

    /** It takes every path, or the compiled code would be thrown away when a real batch took another. */
    private long nanosOf(Kernels kernels, int calls, int rows) {
        long start = System.nanoTime();
        for (int call = 0; call < calls; call++) {
            int count = rows - call % 2;
            int width = 1 + call % 12;
            Arrays.fill(bits, ~(long) call);
            kernels.unpack(packed, width, count, call, words);
            kernels.unpackSelected(packed, width, count, call, bits, words);
            kernels.compact(words, count, bits);
            kernels.sumBytes(packed, count, bits);
            kernels.sumWords(words, count, bits);
            kernels.keepPacked(packed, width, count, 0, 1, bits);
            kernels.keepPacked(packed, 12 + width, count, 0, 1, bits);
            kernels.keepWords(words, count, 0, 1, bits);
            kernels.keepInts(ints, count, 0, 1, bits);
        }
        return System.nanoTime() - start;
    }
}
