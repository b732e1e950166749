package io.colom.codecs.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SelectionTest {
    @Test
    void behavesAsABitSet() {
        Random random = new Random(1);
        Selection selection = new Selection();
        for (int round = 0; round < 2000; round++) {
            int size = round % 3 == 0 ? 64 * random.nextInt(1, 65) : random.nextInt(1, 300);
            BitSet model = new BitSet();
            model.set(0, size);
            selection.selectAll(size);
            for (int step = 0; step < 4; step++) {
                int from = random.nextInt(size + 1);
                int to = random.nextInt(from, size + 1);
                Selection other = Selections.of(size, row -> row >= from && row < to);
                switch (random.nextInt(5)) {
                    case 0 -> {
                        selection.removeRange(from, to);
                        model.clear(from, to);
                    }
                    case 1 -> {
                        selection.andNot(other);
                        model.clear(from, to);
                    }
                    case 2 -> {
                        selection.or(other);
                        model.set(from, to);
                    }
                    case 3 -> {
                        selection.and(other);
                        model.and(BitSet.valueOf(other.save()));
                    }
                    default -> {
                        selection.keepRange(from, to);
                        model.and(BitSet.valueOf(other.save()));
                    }
                }
                assertArrayEquals(model.stream().toArray(), Selections.rowsOf(selection));
            }
        }
    }
}
