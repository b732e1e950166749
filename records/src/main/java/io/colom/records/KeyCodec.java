package io.colom.records;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.column.StringColumn;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Composite keys as bytes that sort as their values do. Thread-safe.
 *
 * <p>A word is big-endian, in as many bytes as its kind needs, with the sign bit flipped. A string has each 00 written
 * as 00 FF, and ends with 00 00. No value's bytes begin another's, so the keys that share their first values are
 * exactly those that share a prefix of bytes.
 *
 * <pre>
 * ("a", 1) as STRING and INT is 61 00 00 | 80 00 00 01
 * </pre>
 */
public final class KeyCodec {
    private static final int ESCAPED_ZERO = 0xFF;

    private final Field[] fields;

    public KeyCodec(List<Field> key) {
        fields = key.toArray(new Field[0]);
    }

    public int size() {
        return fields.length;
    }

    /** The bytes of a key, or of the first {@code count} values of one. */
    public byte[] encode(int count, IntFunction<@Nullable Object> values) {
        return encode(count, values, new ByteSink());
    }

    byte[] encode(int count, IntFunction<@Nullable Object> values, ByteSink out) {
        out.clear();
        for (int i = 0; i < count; i++) {
            Field field = fields[i];
            Object value = values.apply(i);
            if (value == null) {
                throw Values.refusal(field, "is part of the key, and so cannot be null");
            } else if (field.kind().isString()) {
                byte[] string = Values.toBytes(field, value);
                int start = out.size();
                endString(start, out.put(string, 0, string.length));
            } else {
                putWord(field, Values.toWord(field, value), out);
            }
        }
        return out.toArray();
    }

    public Object[] decode(byte[] key) {
        Object[] values = new Object[fields.length];
        int at = 0;
        for (int i = 0; i < fields.length; i++) {
            Field field = fields[i];
            if (field.kind().isString()) {
                ByteSink string = new ByteSink();
                at = getString(key, at, key.length, string);
                values[i] = Values.fromBytes(field, string.toArray());
            } else {
                values[i] = Values.fromWord(field, getWord(field, key, at));
                at += field.kind().wordBytes;
            }
        }
        if (at != key.length) {
            throw new MalformedDataException("a key's fields do not add up to its length");
        }
        return values;
    }

    static void putWord(Field field, long word, ByteSink out) {
        int bytes = field.kind().wordBytes;
        out.putLong(Long.reverseBytes((word << (Long.SIZE - Byte.SIZE * bytes)) ^ Long.MIN_VALUE));
        out.truncate(out.size() - Long.BYTES + bytes);
    }

    /** Bytes beyond the array count as zeros. */
    static long getWord(Field field, byte[] key, int at) {
        return (Words.head(key, at, key.length) ^ Long.MIN_VALUE) >> (Long.SIZE - Byte.SIZE * field.kind().wordBytes);
    }

    static void putString(StringColumn column, int row, ByteSink out) {
        int start = out.size();
        column.appendTo(row, out);
        endString(start, out);
    }

    /** Escapes and ends the string that {@code out} holds from {@code start} on. */
    static void endString(int start, ByteSink out) {
        int zeros = 0;
        for (int at = start; at < out.size(); at++) {
            zeros += out.array()[at] == 0 ? 1 : 0;
        }
        int from = out.skip(zeros);
        for (byte[] array = out.array(); zeros > 0; array[from + zeros] = array[from]) {
            if (array[--from] == 0) {
                array[from + zeros--] = (byte) ESCAPED_ZERO;
            }
        }
        out.putShort(0);
    }

    /** Appends the string that begins at {@code key[from]}, and returns where it ends. */
    static int getString(byte[] key, int from, int limit, ByteSink out) {
        int start = from;
        for (int at = from; at + 1 < limit; at++) {
            if (key[at] == 0) {
                boolean ends = key[at + 1] == 0;
                out.put(key, start, (ends ? at : at + 1) - start);
                start = ++at + 1;
                if (ends) {
                    return start;
                }
            }
        }
        throw new MalformedDataException("a string in a key has no end");
    }

    /** Where the string that begins at {@code key[from]} ends. */
    static int endOfString(byte[] key, int from, int limit) {
        for (int at = from; at + 1 < limit; at++) {
            if (key[at] == 0 && key[++at] == 0) {
                return at + 1;
            }
        }
        throw new MalformedDataException("a string in a key has no end");
    }
}
