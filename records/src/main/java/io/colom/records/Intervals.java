package io.colom.records;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/**
 * What precedes a row that has coarse values: for each, the interval in which the written value lies. It goes wherever
 * the row's bytes go, so no update, repair or copy can take a coarse value for an exact one.
 *
 * <pre>
 * u8      0, with which no other row begins
 * for each coarse value, by ascending id:  varint of the field's id plus one; i64 low, i64 high, as words
 * u8      0
 * </pre>
 */
public final class Intervals {
    /** The words of the least and the greatest that was written for a value. */
    record Interval(long low, long high) {}

    private Intervals() {}

    /** Whether a row has any. */
    public static boolean precede(byte[] row) {
        return row.length > 0 && row[0] == 0;
    }

    /** The bytes that they take of the row that has a place and a length in an array. */
    public static int lengthAt(byte[] array, int from, int length) {
        if (length == 0 || array[from] != 0) {
            return 0;
        }
        ByteScanner in = new ByteScanner(array, from + 1, length - 1);
        while (in.getVarint() != 0) {
            in.skip(2 * Long.BYTES);
        }
        return (int) in.position() - from;
    }

    /** Gives a scanner that stands at a row's version. */
    static ByteScanner skip(byte[] row) {
        int length = lengthAt(row, 0, row.length);
        return new ByteScanner(row, length, row.length - length);
    }

    /** A row's intervals by the ids of their fields. */
    static SortedMap<Integer, Interval> of(Layout layout, byte[] row) {
        SortedMap<Integer, Interval> intervals = new TreeMap<>();
        if (precede(row)) {
            ByteScanner in = new ByteScanner(row, 1, row.length - 1);
            for (int code; (code = in.getCount(layout.fields().size())) != 0; ) {
                if (layout.field(code - 1).kind() != Kind.DOUBLE) {
                    throw new MalformedDataException("a value that is no double has an interval");
                }
                intervals.put(code - 1, new Interval(in.getLong(), in.getLong()));
            }
        }
        return intervals;
    }

    /** Appends one interval, to a sink that is empty or has only those of lower ids. {@link #end} them afterwards. */
    static void put(int id, long low, long high, ByteSink out) {
        if (out.size() == 0) {
            out.putByte(0);
        }
        out.putVarint(id + 1L).putLong(low).putLong(high);
    }

    static ByteSink end(ByteSink out) {
        return out.size() == 0 ? out : out.putByte(0);
    }

    static ByteSink encode(SortedMap<Integer, Interval> intervals) {
        ByteSink out = new ByteSink();
        intervals.forEach((id, interval) -> put(id, interval.low, interval.high, out));
        return end(out);
    }

    /** Gives a row that replaces an {@code old} one the intervals of the coarse values that it leaves as they were. */
    public static byte[] keep(Layout layout, byte[] old, byte[] row) {
        return precede(old) ? carry(layout, old, layout, row, id -> id) : row;
    }

    /** Does what {@link #keep} does between two tables, given the other's id for each field, or a negative one. */
    public static byte[] carry(Layout oldLayout, byte[] old, Layout layout, byte[] row, IntUnaryOperator newIds) {
        SortedMap<Integer, Interval> kept = new TreeMap<>();
        for (Map.Entry<Integer, Interval> entry : of(oldLayout, old).entrySet()) {
            int id = newIds.applyAsInt(entry.getKey());
            ByteScanner was = Cells.find(oldLayout, old, entry.getKey());
            ByteScanner is = id < 0 ? null : Cells.find(layout, row, id);
            if (was != null && is != null && was.getLong() == is.getLong()) {
                kept.put(id, entry.getValue());
            }
        }
        return encode(kept).put(row, 0, row.length).toArray();
    }
}
