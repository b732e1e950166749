package io.colom.codecs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KernelsTest {
    private final List<Kernels> twins = List.of(new PortableKernels(), new VectorKernels());

    @Test
    void vectorKernelsAreChosenWhereTheModuleIsPresent() {
        assertInstanceOf(VectorKernels.class, Kernels.ACTIVE);
    }

    @Test
    void bothFormsCountAsAPlainLoopDoes() {
        Random random = new Random(5);
        for (int round = 0; round < 2000; round++) {
            int shift = random.nextInt(Long.SIZE);
            long[] lanes = random.longs(Kernels.NODE_LANES)
                    .map(lane -> (lane >> shift) ^ Long.MIN_VALUE)
                    .sorted()
                    .map(lane -> lane ^ Long.MIN_VALUE)
                    .toArray();
            ByteSink longs = new ByteSink();
            ByteSink ints = new ByteSink();
            for (long lane : lanes) {
                longs.putLong(lane);
                ints.putInt((int) (lane >>> 32));
            }
            long near = lanes[random.nextInt(lanes.length)];
            for (long bound : new long[] {0, -1, Long.MIN_VALUE, near, near + 1, near + (1L << 32)}) {
                long longsBelow = Arrays.stream(lanes)
                        .filter(lane -> Long.compareUnsigned(lane, bound) < 0)
                        .count();
                long intsBelow = Arrays.stream(lanes)
                        .filter(lane -> lane >>> 32 < bound >>> 32)
                        .count();
                for (Kernels kernels : twins) {
                    assertEquals(longsBelow, kernels.countLongsBelow(longs.array(), bound));
                    assertEquals(intsBelow, kernels.countIntsBelow(ints.array(), (int) (bound >>> 32)));
                }
            }
        }
    }
}
