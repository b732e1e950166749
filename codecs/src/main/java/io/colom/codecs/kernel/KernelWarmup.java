package io.colom.codecs.kernel;

import java.util.Arrays;

/** Dummy work for some of the kernels, with which {@link WarmKernels} has them compiled. For one thread. */
sealed interface KernelWarmup {
    /** Makes many short calls, which reach the compiler's threshold soonest. */
    void practise(Kernels kernels);

    /** Does a fixed piece of work, whose time shows whether the compiler has finished. */
    void perform(Kernels kernels);

    default long nanosOf(Kernels kernels) {
        long start = System.nanoTime();
        perform(kernels);
        return System.nanoTime() - start;
    }

    /** The kernels that search a node. */
    final class Searches implements KernelWarmup {
        private static final int CALLS = 200;

        private final byte[] node = new byte[Kernels.NODE_LANES * Long.BYTES];

        @Override
        public void practise(Kernels kernels) {
            for (int bound = 0; bound < CALLS; bound++) {
                // The answers go into the node, or the compiler would drop the calls.
                node[node.length - 1] +=
                        (byte) (kernels.countIntsBelow(node, bound) + kernels.countLongsBelow(node, bound));
            }
        }

        @Override
        public void perform(Kernels kernels) {
            practise(kernels);
        }
    }

    /** The kernels that take whole batches. */
    final class Batches implements KernelWarmup {
        private static final int SHORT_CALLS = 100;

        private final byte[] packed = new byte[Selection.MAX_ROWS * Long.BYTES];
        private final long[] words = new long[Selection.MAX_ROWS];
        private final int[] ints = new int[Selection.MAX_ROWS];
        private final long[] bits = new long[Selection.WORDS];

        @Override
        public void practise(Kernels kernels) {
            run(kernels, SHORT_CALLS, 2 * Long.SIZE);
        }

        @Override
        public void perform(Kernels kernels) {
            run(kernels, 2, Selection.MAX_ROWS);
        }

        /**
         * Calls every kernel on each of its paths, or compiled code would be thrown away when a real batch took
         * another.
         */
        private void run(Kernels kernels, int calls, int rows) {
            for (int call = 0; call < calls; call++) {
                int count = rows - call % 2;
                int width = 1 + call % 12;
                Arrays.fill(bits, ~(long) call);
                kernels.unpack(packed, width, count, call, words);
                kernels.unpackSelected(packed, width, count, call, bits, words);
                kernels.unpackSums(packed, width, count, call, call, words);
                kernels.toDoubles(words, count, width);
                kernels.compact(words, count, bits);
                kernels.sumBytes(packed, count, bits);
                kernels.sumWords(words, count, bits);
                kernels.keepPacked(packed, width, count, 0, 1, bits);
                kernels.keepPacked(packed, 12 + width, count, 0, 1, bits);
                kernels.keepDifferences(packed, width, packed, 12, count, 0, 1, bits);
                kernels.splitBytes(packed, count, 0, 2, 1, 2, bits, words);
                kernels.keepWords(words, count, 0, 1, bits);
                kernels.keepInts(ints, count, 0, 1, bits);
            }
        }
    }
}
