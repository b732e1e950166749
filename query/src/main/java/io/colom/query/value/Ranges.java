package io.colom.query.value;

import io.colom.codecs.bytes.Words;
import io.colom.records.Keys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A set of strings or of words, as ranges. Immutable.
 *
 * <p>It is a list of ascending cuts, at which the set begins and ends in turn. A cut is a byte string, and null is the
 * cut after everything. A word's cut is its eight bytes in an order-preserving form, but the least word's is empty, as
 * the least string is.
 */
public final class Ranges {
    public static final Ranges NONE = new Ranges(new byte[0][]);
    public static final Ranges ALL = new Ranges(new byte[][] {Keys.START});

    private final byte[][] cuts;

    private Ranges(byte[][] cuts) {
        this.cuts = cuts;
    }

    /** Makes the range from {@code start} up to, but without, {@code end}. */
    public static Ranges of(byte @Nullable [] start, byte @Nullable [] end) {
        if (start == null || (end != null && Keys.compare(start, end) >= 0)) {
            return NONE;
        }
        return new Ranges(end == null ? new byte[][] {start} : new byte[][] {start, end});
    }

    public static Ranges withPrefix(byte[] prefix) {
        byte[] end = Keys.prefixEnd(prefix);
        return of(prefix, Keys.isEnd(end) ? null : end);
    }

    /** Makes the range of words from {@code low} to {@code high}, both included. */
    public static Ranges ofWords(long low, long high) {
        return of(cutBefore(low), cutAfter(high));
    }

    /** Makes the set of some words, which must ascend, and may repeat. */
    public static Ranges ofSortedWords(long[] words) {
        List<byte[]> cuts = new ArrayList<>();
        for (int i = 0; i < words.length; i++) {
            if (i == 0 || Long.compareUnsigned(words[i] - words[i - 1], 1) > 0) {
                cuts.add(cutBefore(words[i]));
            }
            boolean endsRange = i + 1 == words.length || Long.compareUnsigned(words[i + 1] - words[i], 1) > 0;
            if (endsRange && words[i] < Long.MAX_VALUE) {
                cuts.add(cutBefore(words[i] + 1));
            }
        }
        return new Ranges(cuts.toArray(new byte[0][]));
    }

    public static byte[] cutBefore(long word) {
        if (word == Long.MIN_VALUE) {
            return Keys.START;
        }
        byte[] cut = new byte[Long.BYTES];
        Words.putLong(cut, 0, Long.reverseBytes(word ^ Long.MIN_VALUE));
        return cut;
    }

    static byte @Nullable [] cutAfter(long word) {
        return word == Long.MAX_VALUE ? null : cutBefore(word + 1);
    }

    /** Gives the word that follows a cut. */
    public static long wordAt(byte[] cut) {
        return cut.length == 0 ? Long.MIN_VALUE : Long.reverseBytes(Words.getLong(cut, 0)) ^ Long.MIN_VALUE;
    }

    public static Ranges union(List<Ranges> sets) {
        if (sets.size() == 1) {
            return sets.getFirst();
        }
        List<Ranges> singles = new ArrayList<>();
        for (Ranges set : sets) {
            for (int i = 0; i < set.count(); i++) {
                singles.add(set.count() == 1 ? set : of(set.start(i), set.end(i)));
            }
        }
        singles.sort((a, b) -> Keys.compare(a.start(0), b.start(0)));
        List<byte[]> cuts = new ArrayList<>();
        for (Ranges single : singles) {
            byte[] reach = single.start(0);
            if (cuts.isEmpty() || Keys.compare(cuts.getLast(), reach) < 0) {
                cuts.add(reach);
            } else {
                reach = cuts.removeLast();
            }
            byte[] end = single.end(0);
            if (end == null) {
                break;
            }
            cuts.add(Keys.max(reach, end));
        }
        return new Ranges(cuts.toArray(new byte[0][]));
    }

    public static Ranges intersection(List<Ranges> sets) {
        List<Ranges> outsides = new ArrayList<>(sets.size());
        for (Ranges set : sets) {
            outsides.add(set.complement());
        }
        return union(outsides).complement();
    }

    public Ranges complement() {
        if (cuts.length > 0 && cuts[0].length == 0) {
            return new Ranges(Arrays.copyOfRange(cuts, 1, cuts.length));
        }
        byte[][] longer = new byte[cuts.length + 1][];
        longer[0] = Keys.START;
        System.arraycopy(cuts, 0, longer, 1, cuts.length);
        return new Ranges(longer);
    }

    /** Gives the smallest single range that covers this set. */
    public Ranges hull() {
        return count() <= 1 ? this : of(start(0), end(count() - 1));
    }

    public int count() {
        return (cuts.length + 1) / 2;
    }

    public byte[] start(int range) {
        return cuts[2 * range];
    }

    public byte @Nullable [] end(int range) {
        return 2 * range + 1 < cuts.length ? cuts[2 * range + 1] : null;
    }

    /** Whether this set, which must be one of strings, holds the bytes from {@code from} up to {@code to}. */
    public boolean contains(byte[] array, int from, int to) {
        int low = 0;
        int high = cuts.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (Arrays.compareUnsigned(cuts[middle], 0, cuts[middle].length, array, from, to) <= 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low % 2 == 1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ranges ranges && Arrays.deepEquals(cuts, ranges.cuts);
    }

    @Override
    public int hashCode() {
        // Arrays.deepHashCode would give neighbouring words too few values.
        long hash = 0;
        for (byte[] cut : cuts) {
            hash = 31 * hash + Keys.hash(cut, 0, cut.length);
        }
        return Long.hashCode(hash);
    }
}
