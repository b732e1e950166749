package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.kernel.Selection;

/**
 * A stored set of marked rows with a rank index, like Lucene's {@code IndexedDISI}. It gives any row's place among the
 * marked rows or among the others, so that a column can store each kind densely. Nulls, patches and the groups of a
 * union are marked so. Immutable, and read in place. Byte layouts call it "marks".
 *
 * <p>If no row or every row is marked, only the count is stored. Runs of marked rows are listed if they number fewer
 * than an eighth of the rows and the bitmap would be over 1.25 times as large. Otherwise it is a bitmap, with a rank
 * for every 512 rows.
 *
 * <p>The bitmap is the worst case in size: a bit a row, and at most 538 bytes for 4,096 rows. Locating a row there
 * reads one rank and at most eight words; among runs, it takes a binary search.
 *
 * <pre>
 * varint  count   of marked rows; nothing follows if that is none or all
 * varint  runs    of marked rows, or zero for a bitmap
 * runs:    column starts, the first row of each; column ranks, the marked rows up to the end of each
 * bitmap:  a u64 for every 64 rows; column ranks, the marked rows before every 512th
 * </pre>
 */
public final class RankedBitmap {
    private static final int WORDS_PER_RANK = 8;
    private static final int ROWS_PER_RANK = WORDS_PER_RANK * Long.SIZE;

    /** A bitmap is the quicker to read, so runs must be this many times smaller. */
    private static final double RUNS_HANDICAP = 1.25;

    final int size;
    final int count;

    private final Bytes bytes;
    private final long bitmap;
    private final boolean inRuns;
    private final IntColumn starts;
    private final IntColumn ranks;

    RankedBitmap(ByteScanner in, int size) {
        this.size = size;
        bytes = in.bytes();
        count = in.getCount(size);
        boolean uniform = count == 0 || count == size;
        int runs = uniform ? Math.min(1, count) : in.getCount(count);
        inRuns = uniform || runs > 0;
        bitmap = inRuns ? 0 : in.skip((long) Math.ceilDiv(size, Long.SIZE) * Long.BYTES);
        starts = uniform || !inRuns ? new LinearColumn(runs, 0, 0) : IntColumn.readPositions(in, runs);
        if (uniform) {
            ranks = new LinearColumn(runs, count, 0);
        } else {
            ranks = inRuns ? IntColumn.readPositions(in, runs) : PackedColumn.readPart(in, rankCount(size));
        }
    }

    private static int rankCount(int size) {
        return Math.ceilDiv(size, ROWS_PER_RANK);
    }

    /** Plans the first {@code size} bits of a bitmap, beyond which it is clear. It keeps no hold of the bitmap. */
    public static EncodingPlan plan(long[] bits, int size, PartChooser parts) {
        int words = Math.ceilDiv(size, Long.SIZE);
        long[] ranks = new long[rankCount(size)];
        int count = 0;
        int runs = 0;
        for (int i = 0; i < words; i++) {
            if (i % WORDS_PER_RANK == 0) {
                ranks[i / WORDS_PER_RANK] = count;
            }
            count += Long.bitCount(bits[i]);
            runs += Long.bitCount(firstsOfRuns(bits, i));
        }
        if (count == 0 || count == size) {
            return EncodingPlan.varint(count);
        }
        ByteSink map = new ByteSink(words * Long.BYTES).putVarint(count).putVarint(0);
        for (int i = 0; i < words; i++) {
            map.putLong(bits[i]);
        }
        EncodingPlan best = EncodingPlan.of(EncodingPlan.of(map), PackedColumn.planPart(ranks, ranks.length));
        if (runs < size / 8) {
            EncodingPlan listed = planRuns(bits, words, count, runs, parts);
            best = listed.sizeBytes() * RUNS_HANDICAP < best.sizeBytes() ? listed : best;
        }
        return best;
    }

    private static long firstsOfRuns(long[] bits, int word) {
        return bits[word] & ~(bits[word] << 1 | (word == 0 ? 0 : bits[word - 1] >>> 63));
    }

    private static EncodingPlan planRuns(long[] bits, int words, int count, int runs, PartChooser parts) {
        long[] starts = new long[runs];
        long[] ranks = new long[runs];
        int run = 0;
        long before = 0;
        for (int i = 0; i < words; i++) {
            for (long firsts = firstsOfRuns(bits, i); firsts != 0; firsts &= firsts - 1) {
                if (run > 0) {
                    ranks[run - 1] = before + Long.bitCount(bits[i] & ((firsts & -firsts) - 1));
                }
                starts[run++] = (long) i * Long.SIZE + Long.numberOfTrailingZeros(firsts);
            }
            before += Long.bitCount(bits[i]);
        }
        ranks[runs - 1] = count;
        return EncodingPlan.of(
                EncodingPlan.varint(count),
                EncodingPlan.varint(runs),
                parts.positions(starts, runs),
                parts.positions(ranks, runs));
    }

    boolean contains(int row) {
        return inRuns ? locate(row) >= 0 : (word(row >>> 6) >>> row & 1) != 0;
    }

    /**
     * Gives a marked row's index among the marked rows; for any other, the complement of its index among the others.
     */
    int locate(int row) {
        if (inRuns) {
            int run = starts.upperBound(row) - 1;
            if (run < 0) {
                return ~row;
            }
            int rank = rankBefore(run) + row - (int) starts.get(run);
            int end = (int) ranks.get(run);
            return rank < end ? rank : ~(row - end);
        }
        int last = row >>> 6;
        int rank = (int) ranks.get(row / ROWS_PER_RANK);
        for (int i = last & -WORDS_PER_RANK; i < last; i++) {
            rank += Long.bitCount(word(i));
        }
        long word = word(last);
        rank += Long.bitCount(word & ((1L << row) - 1));
        return (word >>> row & 1) != 0 ? rank : ~(row - rank);
    }

    /** Counts the marked rows before {@code row}, which may equal the size. */
    int rank(int row) {
        int place = row == size ? count : locate(row);
        return place >= 0 ? place : row - ~place;
    }

    /** Gives a bit for each of the 64 rows from {@code 64 * index} on, set if the row is marked. */
    long word(int index) {
        if (!inRuns) {
            return bytes.getLong(bitmap + (long) index * Long.BYTES);
        }
        long first = (long) index * Long.SIZE;
        long word = 0;
        for (int run = Math.max(0, starts.upperBound(first) - 1); run < starts.size; run++) {
            long start = starts.get(run) - first;
            if (start >= Long.SIZE) {
                break;
            }
            word |= bitsBelow(start + ranks.get(run) - rankBefore(run)) & ~bitsBelow(start);
        }
        return word;
    }

    private static long bitsBelow(long bit) {
        return bit >= Long.SIZE ? -1 : (1L << Math.max(0, bit)) - 1;
    }

    private int rankBefore(int run) {
        return run == 0 ? 0 : (int) ranks.get(run - 1);
    }

    /** Makes a selection hold the marked rows, of a column no longer than a batch. */
    void select(Selection out) {
        out.selectAll(size);
        if (inRuns) {
            int end = 0;
            for (int run = 0, before = 0; run < starts.size; run++) {
                int start = Math.clamp(starts.get(run), end, size);
                int after = (int) ranks.get(run);
                out.removeRange(end, start);
                end = Math.clamp((long) start + after - before, start, size);
                before = after;
            }
            out.removeRange(end, size);
        } else {
            long[] bits = out.edit();
            for (int i = 0; i * Long.SIZE < size; i++) {
                bits[i] &= word(i);
            }
        }
        if (out.count() != count) {
            throw new MalformedDataException("the marked rows of a column do not add up to their count");
        }
    }
}
