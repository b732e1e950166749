package io.colom.query.value;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** {@link Ranges} of words, in the form that loops and kernels want: both ends are included. Immutable. */
public final class WordRanges {
    private static final int LONGEST_LISTED_RANGE = 16;

    private final long[] lows;
    private final long[] highs;

    public WordRanges(Ranges ranges) {
        lows = new long[ranges.count()];
        highs = new long[ranges.count()];
        for (int i = 0; i < lows.length; i++) {
            byte[] end = ranges.end(i);
            lows[i] = Ranges.wordAt(ranges.start(i));
            highs[i] = end == null ? Long.MAX_VALUE : Ranges.wordAt(end) - 1;
        }
    }

    public int count() {
        return lows.length;
    }

    public long low(int range) {
        return lows[range];
    }

    public long high(int range) {
        return highs[range];
    }

    /** Finds the first range that does not lie wholly below a word, or gives {@link #count} if there is none. */
    public int firstReaching(long word) {
        int found = Arrays.binarySearch(highs, word);
        return found < 0 ? -found - 1 : found;
    }

    /** Finds the first range that lies wholly above a word, or gives {@link #count} if there is none. */
    public int firstAbove(long word) {
        int found = Arrays.binarySearch(lows, word);
        return found < 0 ? -found - 1 : found + 1;
    }

    public boolean contains(long word) {
        int range = firstReaching(word);
        return range < lows.length && lows[range] <= word;
    }

    /** Lists every word in the set, or gives null if a range is too long to be worth listing. */
    public long @Nullable [] list() {
        LongStream.Builder words = LongStream.builder();
        for (int i = 0; i < lows.length; i++) {
            if (Long.compareUnsigned(highs[i] - lows[i], LONGEST_LISTED_RANGE) >= 0) {
                return null;
            }
            for (int step = 0; step <= highs[i] - lows[i]; step++) {
                words.add(lows[i] + step);
            }
        }
        return words.build().toArray();
    }
}
