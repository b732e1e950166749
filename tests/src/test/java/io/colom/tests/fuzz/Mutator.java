package io.colom.tests.fuzz;

import io.colom.codecs.bytes.ByteSink;
import java.util.Arrays;
import java.util.Random;

/** Alters inputs blindly, in the ways that decoders are most likely to trip over. */
final class Mutator {
    private static final byte[] EDGES = {0, 1, 2, 8, 64, 127, -128, -1};

    private Mutator() {}

    static byte[] mutate(byte[] sample, Random random) {
        byte[] input = sample.clone();
        do {
            // Headers lie at the start of a column, and at the end of a file.
            int near = random.nextInt(Math.min(input.length, 100));
            int at = switch (random.nextInt(4)) {
                case 0 -> near;
                case 1 -> input.length - 1 - near;
                default -> random.nextInt(input.length);
            };
            switch (random.nextInt(8)) {
                case 0, 1 -> input[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
                case 2, 3 -> input[at] = EDGES[random.nextInt(EDGES.length)];
                case 4 -> input[at] += (byte) random.nextInt(-3, 4);
                case 5 -> Arrays.fill(input, at, Math.min(input.length, at + random.nextInt(1, 9)), (byte) -1);
                case 6 -> input = withVarint(input, at, random.nextLong() >>> random.nextInt(Long.SIZE));
                default -> input[at] = (byte) random.nextInt();
            }
        } while (random.nextInt(3) == 0);
        return input;
    }

    private static byte[] withVarint(byte[] input, int at, long value) {
        ByteSink out = new ByteSink().put(input, 0, at).putVarint(value);
        return out.put(input, at + 1, input.length - at - 1).toArray();
    }
}
