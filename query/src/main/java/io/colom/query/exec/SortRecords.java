package io.colom.query.exec;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Words;
import io.colom.query.expr.Term;
import io.colom.query.logical.QueryPlan;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import io.colom.records.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows as byte arrays that sort as ORDER BY asks.
 *
 * <pre>
 * key      for each sort term: a byte that places nulls, then the value, inverted if descending
 *            a word is 8 bytes, big-endian with the sign flipped; a wide decimal is two such
 *            a string has each 00 written as 00 FF, and ends with 00 00
 * values   for each: a byte that is 0 for null, then a signed varint, or a length and bytes
 * i32      the length of the key
 * </pre>
 */
final class SortRecords {
    private SortRecords() {}

    static void putKey(QueryPlan.SortTerm sort, Vector values, int row, ByteSink out) {
        out.putByte(values.isNull(row) == sort.nullsFirst() ? 0 : 1);
        if (values.isNull(row)) {
            return;
        }
        long flip = sort.descending() ? -1 : 0;
        if (values.type.isString()) {
            byte[] array = values.strings.array();
            for (int at = values.start(row); at < values.end(row); at++) {
                out.putByte(array[at] ^ (int) flip);
                if (array[at] == 0) {
                    out.putByte(~(int) flip);
                }
            }
            out.putShort((int) flip);
        } else if (values.type.isWide()) {
            BigInteger big = values.hasBigs() ? values.unscaled(row) : null;
            long high = big == null
                    ? values.words[row] >> 63
                    : big.shiftRight(Long.SIZE).longValue();
            out.putLong(Long.reverseBytes(high ^ Long.MIN_VALUE ^ flip));
            out.putLong(Long.reverseBytes((big == null ? values.words[row] : big.longValue()) ^ flip));
        } else {
            out.putLong(Long.reverseBytes(values.words[row] ^ Long.MIN_VALUE ^ flip));
        }
    }

    static byte[] encode(byte[] key, Vector[] columns, int row, ByteSink out) {
        out.clear();
        out.put(key, 0, key.length);
        for (Vector values : columns) {
            if (values.isNull(row)) {
                out.putByte(0);
            } else if (values.type.isString()) {
                int length = values.end(row) - values.start(row);
                out.putByte(1).putVarint(length).put(values.strings.array(), values.start(row), length);
            } else if (values.type.isWide()) {
                out.putByte(1).putString(values.unscaled(row).toByteArray());
            } else {
                out.putByte(1).putSignedVarint(values.words[row]);
            }
        }
        return out.putInt(key.length).toArray();
    }

    static int keyLength(byte[] record) {
        return Words.getInt(record, record.length - Integer.BYTES);
    }

    /** Decodes the first values of a record, one for each term. */
    static @Nullable Object[] decode(byte[] record, List<Term> terms) {
        ByteScanner in = new ByteScanner(record, keyLength(record), record.length - keyLength(record));
        @Nullable Object[] values = new Object[terms.size()];
        for (int i = 0; i < values.length; i++) {
            DataType type = terms.get(i).type;
            if (in.getUnsignedByte() == 0) {
                values[i] = null;
            } else if (type.isString()) {
                values[i] = Values.fromBytes(type.field(), in.getString());
            } else if (type.isWide()) {
                values[i] = new BigDecimal(new BigInteger(in.getString()), type.scale());
            } else {
                values[i] = Values.fromWord(type.field(), in.getSignedVarint());
            }
        }
        return values;
    }
}
