package io.colom.codecs.column;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Placements;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.kernel.Selections;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RankedBitmapTest {
    private final Random random = new Random(5);

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 1", "0.5, 1", "0.002, 1", "0.998, 1", "0.5, 200", "0.1, 30"})
    void everyRowHasItsPlaceAmongItsKind(double share, int stretch) {
        for (int size : new int[] {1, 63, 64, 65, 512, 513, 3000, Selection.MAX_ROWS}) {
            boolean[] on = {false};
            Selection marked = Selections.of(
                    size, _ -> on[0] = random.nextInt(stretch) == 0 ? random.nextDouble() < share : on[0]);
            ByteSink out = new ByteSink();
            EncodingPlan plan = RankedBitmap.plan(marked.bits(), size, PartChooser.PACKED);
            plan.writeTo(out);
            assertEquals(plan.sizeBytes(), out.size());
            Placements.of(out).forEach(in -> check(new RankedBitmap(in, size), marked));
        }
    }

    private static void check(RankedBitmap marks, Selection marked) {
        int rank = 0;
        for (int row = 0; row < marked.size(); row++) {
            assertEquals(rank, marks.rank(row));
            assertEquals(marked.contains(row), marks.contains(row));
            assertEquals(marked.bits()[row / Long.SIZE], marks.word(row / Long.SIZE));
            assertEquals(marked.contains(row) ? rank++ : ~(row - rank), marks.locate(row));
        }
        assertEquals(rank, marks.rank(marked.size()));
        Selection selected = new Selection();
        marks.select(selected);
        assertArrayEquals(marked.bits(), selected.bits());
    }

    @Test
    void bitmapThatBeliesItsCountIsRefused() {
        ByteSink out = new ByteSink();
        RankedBitmap.plan(new long[] {0x5555}, 16, PartChooser.PACKED).writeTo(out);
        out.array()[2] ^= 2;

        RankedBitmap marks = new RankedBitmap(Placements.of(out).getFirst(), 16);
        assertThrows(MalformedDataException.class, () -> marks.select(new Selection()));
    }
}
