package io.colom.memtable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.records.Keys;
import io.colom.run.Fragment;
import io.colom.run.memory.MemoryBudget;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class RangeDeletionsTest {
    private static final int KEYS = 40;

    private final RangeDeletions deletions = RangeDeletions.unmanaged();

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
                deletions.add(
                        new Fragment(key(ranges[sequence][0]), to == KEYS ? Keys.END : key(to), sequence), sequence);
                published.set(sequence);
            }
        });
        for (int reads = 0; reads < 5000 || !writer.isDone(); reads++) {
            int snapshot = Math.max(0, published.get() - random.nextInt(3) * random.nextInt(100));
            int asked = random.nextInt(KEYS);
            Fragment fragment = deletions.fragmentAt(key(asked), snapshot);
            assertEquals(expected[snapshot][asked], deletions.newestAt(key(asked), snapshot));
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
            deletions.add(new Fragment(Keys.START, key(i), i), i);
        }

        assertThat(deletions.fragmentAt(key(3), Long.MAX_VALUE).end).isEqualTo(key(100_000));
        assertEquals(7, deletions.newestAt(key(3), 7));
        for (int key = 0; key < 100_000; key++) {
            assertEquals(key < 7 ? 7 : 0, deletions.newestAt(key(key), 7));
        }
        assertEquals(8, deletions.newestAt(key(7), 8));
    }

    @Test
    void rangesAmongManyBoundsAnswerForEveryBatch() {
        int keys = 3000;
        Random random = new Random(2);
        long[][] expected = new long[100][keys];
        int batchSize = 30;
        for (int batch = 1; batch < expected.length; batch++) {
            expected[batch] = expected[batch - 1].clone();
            long first = (batch - 1L) * batchSize + 1;
            for (long sequence = first; sequence < first + batchSize; sequence++) {
                int from = random.nextInt(keys);
                int to = Math.min(keys, from + 1 + random.nextInt(random.nextInt(20) == 0 ? keys / 4 : 5));
                deletions.add(new Fragment(key(from), key(to), sequence), first);
                Arrays.fill(expected[batch], from, to, sequence);
            }
        }
        for (int batch = 0; batch < expected.length; batch++) {
            long snapshot = (long) batch * batchSize;
            Fragment fragment = Fragment.NONE;
            for (int key = 0; key < keys; key++) {
                fragment =
                        Keys.compare(key(key), fragment.end) < 0 ? fragment : deletions.fragmentAt(key(key), snapshot);
                assertEquals(expected[batch][key], fragment.sequence);
                assertEquals(expected[batch][key], deletions.newestAt(key(key), snapshot));
            }
        }
    }

    @Test
    void aWideDeletionOverManySmallOnesIsCrossedInFewSteps() {
        int count = 50_000;
        for (int i = 1; i <= count; i++) {
            deletions.add(new Fragment(key(2 * i), key(2 * i + 1), i), i);
        }
        deletions.add(new Fragment(key(5), key(2 * count), count + 1), count + 1);
        deletions.add(new Fragment(key(0), key(1), count + 2), count + 2);

        int steps = 0;
        for (byte[] at = Keys.START; !Keys.isEnd(at); at = deletions.fragmentAt(at, Long.MAX_VALUE).end) {
            steps++;
        }
        assertThat(steps).isLessThan(300);
    }

    @Test
    void aBatchTakesMemoryInProportionToItsSizeHoweverItsRangesOverlap() {
        int count = 50_000;
        Random random = new Random(3);
        try (Memtable memtable = new Memtable(new MemoryBudget(1 << 20))) {
            for (int i = 1; i <= count; i++) {
                memtable.deleteRange(0, 1, i, key(random.nextInt(1 << 29)), key(random.nextInt(1 << 29, 1 << 30)));
            }
            assertThat(memtable.sizeBytes()).isLessThan(110L * count);
        }
    }

    private static byte[] key(int number) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
    }
}
