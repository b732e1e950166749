package io.colom.run;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class SortedBoundsTest {
    @Test
    void findsTheFloorAmongKeysThatShareMuchOrNothing() {
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            int shared = random.nextInt(12);
            TreeSet<byte[]> set = new TreeSet<>(Keys::compare);
            set.add(Keys.START);
            for (int size = random.nextInt(2, 40); set.size() < size; ) {
                set.add(key(random, shared));
            }
            byte[][] bounds = set.toArray(byte[][]::new);
            SortedBounds sorted = new SortedBounds(bounds);

            for (int i = 0; i < 100; i++) {
                byte[] key =
                        i == 0 ? Keys.END : i < bounds.length ? bounds[i] : key(random, random.nextInt(shared + 1));
                assertEquals(set.headSet(key, true).size() - 1, sorted.floor(key));
            }
        }
    }

    /** Mostly zeros after the shared part, so that heads tie. */
    private static byte[] key(Random random, int shared) {
        byte[] key = new byte[shared + random.nextInt(14)];
        Arrays.fill(key, 0, shared, (byte) 7);
        for (int at = shared; at < key.length; at++) {
            key[at] = (byte) (random.nextInt(6) == 0 ? random.nextInt(-2, 9) : 0);
        }
        return key;
    }
}
