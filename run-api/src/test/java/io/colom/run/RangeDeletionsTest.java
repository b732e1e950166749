package io.colom.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class RangeDeletionsTest {
    private static final int KEYS = 40;

    private final RangeDeletions deletions = new RangeDeletions();

    @Test
    void everySnapshotSeesItsOwnDeletionsWhileMoreArrive() {
        int count = 20_000;
        Random random = new Random(1);
        int[][] ranges = new int[count + 1][];
        long[][] expected = new long[count + 1][KEYS];
        for (int sequence = 1; sequence <= count; sequence++) {
            int from = random.nextInt(KEYS);
            ranges[sequence] = new int[] {from, from + 1 + random.nextInt(Math.min(KEYS - from, 12))};
            expected[sequence] = expected[sequence - 1].clone();
            Arrays.fill(expected[sequence], from, ranges[sequence][1], sequence);
        }
        AtomicInteger published = new AtomicInteger();
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (int sequence = 1; sequence <= count; sequence++) {
                int to = ranges[sequence][1];
                deletions.add(new Fragment(key(ranges[sequence][0]), to == KEYS ? Keys.END : key(to), sequence));
                published.set(sequence);
            }
        });
        for (int reads = 0; reads < 5000 || !writer.isDone(); reads++) {
            int snapshot = Math.max(0, published.get() - random.nextInt(3) * random.nextInt(100));
            int asked = random.nextInt(KEYS);
            Fragment fragment = deletions.fragmentAt(key(asked), snapshot);
            for (int key = 0; key < KEYS; key++) {
                boolean inside =
                        Keys.compare(fragment.start, key(key)) <= 0 && Keys.compare(key(key), fragment.end) < 0;
                if (inside || key == asked) {
                    assertEquals(expected[snapshot][key], inside ? fragment.sequence : -1);
                }
            }
        }
        writer.join();
    }

    /**
     * Keeping a history for each fragment would take five billion entries here, and digging for each key as many steps.
     */
    @Test
    void nestedRangesAreNotQuadratic() {
        for (int i = 1; i <= 100_000; i++) {
            deletions.add(new Fragment(Keys.START, key(i), i));
        }

        assertThat(deletions.newest()).hasSize(1);
        assertEquals(7, deletions.newestAt(key(3), 7));
        for (int key = 0; key < 100_000; key++) {
            assertEquals(key < 7 ? 7 : 0, deletions.newestAt(key(key), 7));
        }
        assertEquals(8, deletions.newestAt(key(7), 8));
    }

    private static byte[] key(int number) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
    }
}
