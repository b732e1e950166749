package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.kernel.Scratch;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.kernel.WarmKernels;
import java.util.Arrays;

/**
 * BUFF: the {@linkplain Doubles words of doubles} that have few decimal digits, as planes of bytes. A filter, minimum
 * or maximum reads a plane only for the rows that the planes before it left open, and a rough read stops early.
 *
 * <pre>
 * u8             digits      after the point, 0 to 18
 * signed varint  base
 * u8             width       of a code, 0 to 51 bits
 * column ...     planes      eight bits of every code each, highest first; the last holds what remains
 * varint         n
 * column         rows        of the n outliers, ascending; their codes are zero
 * column         outliers    their words
 *
 * value = (base + code) / 10^digits, rounded to the nearest double
 * {20.5, 23.75, NaN} is 2 digits, base 2050, width 9, planes {0, 162, 0} and {0, 1, 0}, and an outlier in row 2
 * </pre>
 *
 * An outlier is any value that this would not give back bit for bit, or that lies far from the rest.
 */
public final class BuffColumn extends IntColumn {
    static final int MAX_DIGITS = 18;

    /** The widest code, which stays well within the integers that doubles hold exactly. */
    public static final int MAX_WIDTH = 51;

    /** With at least so many rows for each that is tied, those are quicker to read one by one than plane by plane. */
    private static final int ROWS_PER_TIE = 48;

    private final double scale;
    private final long base;
    private final int width;
    private final PackedColumn[] planes;
    private final PackedColumn outlierRows;
    private final PackedColumn outliers;

    BuffColumn(ByteScanner in, int size) {
        super(size);
        scale = scaleOf(in.getCount(MAX_DIGITS));
        base = in.getSignedVarint();
        width = in.getCount(MAX_WIDTH);
        if (Math.abs((double) base) > 1L << MAX_WIDTH) {
            throw new MalformedDataException("the base of a BUFF column is too large");
        }
        planes = new PackedColumn[Math.ceilDiv(width, Byte.SIZE)];
        for (int plane = 0; plane < planes.length; plane++) {
            planes[plane] = PackedColumn.readPart(in, size);
        }
        outlierRows = PackedColumn.readPart(in, in.getCount(size));
        outliers = PackedColumn.readPart(in, outlierRows.size);
    }

    /** Gives ten to the power of {@code digits}. The result is exact, as every power of ten up to 10^22 is. */
    public static double scaleOf(int digits) {
        return (double) Math.powExact(10L, digits);
    }

    /** How many bits of a code lie below a plane. */
    static int shiftOf(int plane, int width) {
        return Math.max(0, width - Byte.SIZE * (plane + 1));
    }

    static long digitOf(long code, int plane, int width) {
        return (code & ((1L << (width - Byte.SIZE * plane)) - 1)) >>> shiftOf(plane, width);
    }

    @Override
    public IntEncoding encoding() {
        return IntEncoding.BUFF;
    }

    @Override
    public long get(int index) {
        int outlier = outlierRows.bisect(index, 0, outlierRows.size);
        return outlier < outlierRows.size && outlierRows.get(outlier) == index
                ? outliers.get(outlier)
                : wordOf(codeAt(index));
    }

    private long codeAt(int index) {
        long code = 0;
        for (int plane = 0; plane < planes.length; plane++) {
            code |= planes[plane].get(index) << shiftOf(plane, width);
        }
        return code;
    }

    private long wordOf(long code) {
        return Doubles.toWord((double) (base + code) / scale);
    }

    @Override
    void decodeAll(long[] out, Scratch scratch) {
        decodePlanes(planes.length, out, scratch);
    }

    @Override
    void gatherRoughly(Selection selection, double tolerance, long[] out) {
        int needed = planes.length;
        // The unread bits are taken to be half set. The bound is twice the error, which leaves room for rounding.
        while (needed > 0 && Math.scalb(1 / scale, width - Byte.SIZE * (needed - 1)) <= tolerance) {
            needed--;
        }
        decodePlanes(needed, out, selection.scratch());
        WarmKernels.FOR_BATCHES.get().compact(out, size, selection.bits());
    }

    /** Sets each row to the base plus its code, as far as some planes tell it. */
    private void joinPlanes(int count, long[] out, Scratch scratch) {
        Arrays.fill(out, 0, size, base + ((1L << Math.max(0, width - Byte.SIZE * count)) >>> 1));
        long[] digits = scratch.entries();
        for (int plane = 0; plane < count; plane++) {
            planes[plane].decodeAll(digits, scratch);
            addShifted(digits, shiftOf(plane, width), size, out);
        }
    }

    private static void addShifted(long[] digits, int shift, int size, long[] out) {
        for (int i = 0; i < size; i++) {
            out[i] += digits[i] << shift;
        }
    }

    private void decodePlanes(int count, long[] out, Scratch scratch) {
        joinPlanes(count, out, scratch);
        WarmKernels.FOR_BATCHES.get().toDoubles(out, size, scale);
        for (int outlier = 0; outlier < outliers.size; outlier++) {
            out[(int) outlierRows.get(outlier)] = outliers.get(outlier);
        }
    }

    @Override
    void keepBetween(long low, long high, Selection selection) {
        Selection passed = selection.scratch().passed;
        passed.selectNone(size);
        for (int outlier = 0; outlier < outliers.size; outlier++) {
            int row = (int) outlierRows.get(outlier);
            long word = outliers.get(outlier);
            if (selection.contains(row) && word >= low && word <= high) {
                passed.add(row);
            }
            selection.remove(row);
        }
        long lowCode = codesBelow(low);
        long highCode = (high == Long.MAX_VALUE ? 1L << width : codesBelow(high + 1)) - 1;
        if (lowCode > highCode) {
            selection.selectNone(size);
        } else if (width > 0) {
            keepCodes(lowCode, highCode, selection);
        }
        selection.or(passed);
    }

    /** Decides all rows by the first plane but those that tie with a bound there, which as a rule are few. */
    private void keepCodes(long low, long high, Selection selection) {
        int shift = shiftOf(0, width);
        int first = (int) (low >>> shift);
        int last = (int) (high >>> shift);
        boolean tiesFirst = Long.numberOfTrailingZeros(low) < shift;
        boolean tiesLast = Long.numberOfTrailingZeros(high + 1) < shift;
        if (!tiesFirst && !tiesLast) {
            planes[0].keepBetween(first, last, selection);
            return;
        }
        Selection tied = selection.scratch().undecided;
        if (planes[0].isBytes() && selection.count() > size / ROWS_PER_TIE) {
            planes[0].splitBytes(first, last, tiesFirst ? first : last, tiesLast ? last : first, selection, tied);
        } else {
            tied.copyFrom(selection);
            selection.selectNone(size);
        }
        if (tied.count() > size / ROWS_PER_TIE) {
            keepBeyond(low, 0, tied);
            keepBeyond(high, (1L << width) - 1, tied);
            selection.or(tied);
        } else if (!tied.isEmpty()) {
            addTies(low, high, tied, selection);
        }
    }

    /** Adds those of a few tied rows whose codes lie in a range. The second plane settles nearly all. */
    private void addTies(long low, long high, Selection tied, Selection selection) {
        long[] seconds = selection.scratch().values();
        planes[1].gather(tied, seconds);
        int shift = shiftOf(1, width);
        int[] rows = tied.rows();
        long[] bits = selection.edit();
        for (int i = 0; i < tied.count(); i++) {
            int row = rows[i];
            long code = planes[0].get(row) << shiftOf(0, width) | seconds[i] << shift;
            if (code >>> shift == low >>> shift || code >>> shift == high >>> shift) {
                code = codeAt(row);
            }
            bits[row >>> 6] |= (~((code - low) | (high - code)) >>> (Long.SIZE - 1)) << row;
        }
    }

    /** How many codes stand for words less than this one. */
    private long codesBelow(long word) {
        long codes = 1L << width;
        if (word <= wordOf(0) || word > wordOf(codes - 1)) {
            return word <= wordOf(0) ? 0 : codes;
        }
        long code = Math.clamp((long) (Doubles.fromWord(word) * scale) - base - 2, 0, codes);
        while (wordOf(code) < word) {
            code++;
        }
        return code;
    }

    /** Removes the rows whose codes lie beyond {@code bound} towards {@code end}, the least or the greatest code. */
    private void keepBeyond(long bound, long end, Selection selection) {
        if (bound == end) {
            return;
        }
        Selection tied = selection.scratch().undecided;
        tied.copyFrom(selection);
        for (int plane = 0; plane < planes.length && !tied.isEmpty(); plane++) {
            long digit = digitOf(bound, plane, width);
            selection.andNot(tied);
            planes[plane].keepBetween(end == 0 ? digit : 0, end == 0 ? Long.MAX_VALUE : digit, tied);
            selection.or(tied);
            planes[plane].keepBetween(digit, digit, tied);
        }
    }

    @Override
    long extreme(boolean greatest, Selection selection) {
        Selection tied = selection.scratch().undecided;
        tied.copyFrom(selection);
        long best = greatest ? Long.MIN_VALUE : Long.MAX_VALUE;
        for (int outlier = 0; outlier < outliers.size; outlier++) {
            int row = (int) outlierRows.get(outlier);
            best = tied.contains(row) ? better(greatest, best, outliers.get(outlier)) : best;
            tied.remove(row);
        }
        if (tied.isEmpty()) {
            return best;
        }
        for (PackedColumn plane : planes) {
            long digit = plane.extreme(greatest, tied);
            plane.keepBetween(digit, digit, tied);
        }
        return better(greatest, best, wordOf(codeAt(tied.rows()[0])));
    }

    @Override
    double gatherUnits(Selection selection, long[] out) {
        if (outliers.size > 0 || isCheaperOneByOne(selection.count())) {
            return 0;
        }
        joinPlanes(planes.length, out, selection.scratch());
        if (!selection.isAll()) {
            WarmKernels.FOR_BATCHES.get().compact(out, size, selection.bits());
        }
        return scale;
    }

    /** Sums the codes as integers, plane by plane, so that their sum is rounded only at the end. */
    @Override
    double sumOfDoubles(Selection selection) {
        double outlierSum = 0;
        long count = selection.count();
        for (int outlier = 0; outlier < outliers.size; outlier++) {
            if (selection.contains((int) outlierRows.get(outlier))) {
                outlierSum += Doubles.fromWord(outliers.get(outlier));
                count--;
            }
        }
        long sum = count * base;
        for (int plane = 0; plane < planes.length; plane++) {
            sum += planes[plane].sum(selection) << shiftOf(plane, width);
        }
        return (double) sum / scale + outlierSum;
    }

    @Override
    public String toString() {
        return "BUFF";
    }
}
