package io.colom.codecs.choose;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.Alphabet;
import io.colom.codecs.column.Numerals;
import io.colom.codecs.column.Tokenizer;
import io.colom.codecs.column.UnionStrings;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds ids that a few sources issue in turn, as {@code eu1041}, {@code us77210}, {@code eu1042}. Those of one length
 * and with the same first two characters count as one series.
 */
final class IdSeries {
    private static final int HEAD_BYTES = 2;
    private static final int LEAST_BYTES = 5;
    private static final int LEAST_ROWS = 64;

    /** Series count as interleaved if the series changes at least once in this many rows. */
    private static final int ROWS_PER_TURN = 8;

    private IdSeries() {}

    /**
     * Gives each row's series, or {@link UnionStrings#OUTLIER}; null unless most rows are of a few interleaved ones.
     */
    static long @Nullable [] interleavedIn(StringList values) {
        if (values.size() < LEAST_ROWS) {
            return null;
        }
        long[] signatures = new long[UnionStrings.MAX_GROUPS];
        long[] series = new long[values.size()];
        int count = 0;
        int outliers = 0;
        int turns = 0;
        for (int row = 0; row < series.length; row++) {
            int found = UnionStrings.OUTLIER;
            if (isId(values, row)) {
                long signature = values.head(row) >>> (Long.SIZE - HEAD_BYTES * Byte.SIZE)
                        | (long) values.length(row) << Integer.SIZE;
                found = 0;
                while (found < count && signatures[found] != signature) {
                    found++;
                }
                if (found == signatures.length) {
                    return null;
                }
                signatures[found] = signature;
                count = Math.max(count, found + 1);
                turns += row > 0 && series[row - 1] >= 0 && series[row - 1] != found ? 1 : 0;
            } else if (++outliers > series.length / 2) {
                return null;
            }
            series[row] = found;
        }
        return turns * ROWS_PER_TURN >= series.length ? series : null;
    }

    private static boolean isId(StringList values, int row) {
        int length = values.length(row);
        return length >= LEAST_BYTES
                && length <= Numerals.MAX_WIDTH
                && Alphabet.smallestFor(values.array(), values.start(row), values.end(row)) >= 0;
    }

    /** Whether ids of one length all have the first one's letters, and then only digits. */
    static boolean hasLettersThenDigits(StringList ids) {
        byte[] array = ids.array();
        int letters = Tokenizer.DIGITS.tokenEnd(array, 0, ids.end(0));
        return !Tokenizer.DIGITS.inFirstClass(array[0])
                && letters < ids.end(0)
                && IntStream.range(0, ids.size())
                        .allMatch(row -> Arrays.equals(
                                        array, 0, letters, array, ids.start(row), ids.start(row) + letters)
                                && Alphabet.DECIMAL.spells(array, ids.start(row) + letters, ids.length(row) - letters));
    }
}
