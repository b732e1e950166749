package io.colom.records;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.bytes.MalformedDataException;
import java.util.Arrays;
import java.util.List;

/**
 * The entries of a secondary index, one for each row. Thread-safe.
 *
 * <pre>
 * columns  for each: 00 if it is null; or 01 and its word in 8 bytes, or its string, as in a key
 * entry    the columns and the row's key, with an empty value
 *          or, in a unique index if no column is null: the columns, with the row's key as the value
 * </pre>
 *
 * The second form is <em>exclusive</em>: one get tells whether some row has those values.
 */
public final class IndexCodec {
    /** The first byte that no entry begins with. */
    public static final byte AFTER_ENTRIES = 2;

    private static final byte NULL = 0;
    private static final byte PRESENT = 1;
    private static final int EXPECTED_COLUMN_BYTES = 16;

    private final Layout layout;
    private final int[] ids;
    private final boolean unique;

    public IndexCodec(Layout layout, List<Integer> fieldIds, boolean unique) {
        this.layout = layout;
        this.unique = unique;
        ids = fieldIds.stream().mapToInt(Integer::intValue).toArray();
    }

    /** The key of a row's entry. */
    public byte[] entryKey(byte[] key, byte[] row) {
        ByteSink out = new ByteSink(ids.length * EXPECTED_COLUMN_BYTES + key.length);
        boolean exclusive = unique;
        for (int id : ids) {
            Field field = layout.field(id);
            if (field.isKey()) {
                putFromKey(field, key, out);
            } else {
                exclusive &= putFromRow(id, row, out);
            }
        }
        return (exclusive ? out : out.put(key, 0, key.length)).toArray();
    }

    private void putFromKey(Field field, byte[] key, ByteSink out) {
        int at = layout.startInKey(field.keyRank(), key, key.length);
        if (field.kind().isString()) {
            out.putByte(PRESENT).put(key, at, KeyCodec.endOfString(key, at, key.length) - at);
        } else {
            putWord(KeyCodec.getWord(field, key, at), out);
        }
    }

    /** Appends a column outside the key, and gives whether it has a value. */
    private boolean putFromRow(int id, byte[] row, ByteSink out) {
        ByteScanner cell = Cells.find(layout, row, id);
        Kind kind = layout.field(id).kind();
        if (cell == null) {
            out.putByte(NULL);
        } else if (kind.isString()) {
            int length = cell.getCount(cell.remaining());
            putString(row, (int) cell.position(), length, out);
        } else {
            putWord(kind == Kind.DOUBLE ? canonical(cell.getLong()) : cell.getSignedVarint(), out);
        }
        return cell != null;
    }

    /** Gives one word to the doubles that SQL deems equal: both zeros, and all NaNs. */
    private static long canonical(long word) {
        return Doubles.leastEqual(Doubles.fromWord(word));
    }

    private static void putWord(long word, ByteSink out) {
        out.putByte(PRESENT).putLong(Long.reverseBytes(word ^ Long.MIN_VALUE));
    }

    private static void putString(byte[] source, int from, int length, ByteSink out) {
        int start = out.putByte(PRESENT).size();
        KeyCodec.endString(start, out.put(source, from, length));
    }

    public boolean isExclusive(byte[] entryKey) {
        return unique && endOfColumns(entryKey) == entryKey.length;
    }

    /** The key of the row that an entry stands for. */
    public byte[] rowKey(byte[] entryKey, byte[] entryValue) {
        return entryValue.length > 0
                ? entryValue
                : Arrays.copyOfRange(entryKey, endOfColumns(entryKey), entryKey.length);
    }

    private int endOfColumns(byte[] entryKey) {
        int at = 0;
        for (int id : ids) {
            if (at < entryKey.length && entryKey[at++] != NULL) {
                at = layout.field(id).kind().isString()
                        ? KeyCodec.endOfString(entryKey, at, entryKey.length)
                        : at + Long.BYTES;
            }
        }
        if (at > entryKey.length) {
            throw new MalformedDataException("an entry is too short for its index");
        }
        return at;
    }

    /** The bytes that begin the entries of the rows with these values, none null, in the index's first columns. */
    public byte[] prefix(Object[] values) {
        ByteSink out = new ByteSink(values.length * EXPECTED_COLUMN_BYTES);
        for (int rank = 0; rank < values.length; rank++) {
            Field field = layout.field(ids[rank]);
            if (field.kind().isString()) {
                byte[] string = Values.toBytes(field, values[rank]);
                putString(string, 0, string.length, out);
            } else {
                long word = Values.toWord(field, values[rank]);
                putWord(field.kind() == Kind.DOUBLE ? canonical(word) : word, out);
            }
        }
        return out.toArray();
    }

    /** Extends a prefix by a word in the next column. */
    public static byte[] withWord(byte[] prefix, long word) {
        ByteSink out = new ByteSink().put(prefix, 0, prefix.length);
        putWord(word, out);
        return out.toArray();
    }

    /** Extends a prefix by a string in the next column. */
    public static byte[] withString(byte[] prefix, byte[] string) {
        ByteSink out = new ByteSink().put(prefix, 0, prefix.length);
        putString(string, 0, string.length, out);
        return out.toArray();
    }

    /** Extends a prefix by null in the next column. */
    public static byte[] withNull(byte[] prefix) {
        return Arrays.copyOf(prefix, prefix.length + 1);
    }

    /** The bound after all entries that begin with a prefix. */
    public static byte[] endOf(byte[] prefix) {
        return Keys.min(Keys.prefixEnd(prefix), new byte[] {AFTER_ENTRIES});
    }

    /** Spells a row's values in the index's columns, for a message. */
    public String describe(byte[] key, byte[] row) {
        return Values.describe(layout, ids, new RowCodec(layout).decode(key, row));
    }
}
