package io.colom.records;

import io.colom.codecs.ByteScanner;
import io.colom.codecs.ByteSink;
import io.colom.codecs.MalformedDataException;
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
        ByteSink out = new ByteSink();
        for (int i = 0; i < count; i++) {
            Field field = fields[i];
            Object value = values.apply(i);
            if (value == null) {
                throw Values.refusal(field, "is part of the key, and so cannot be null");
            } else if (field.kind().isString()) {
                putString(Values.toBytes(field, value), out);
            } else {
                long word = Values.toWord(field, value) + signBit(field);
                for (int shift = Byte.SIZE * (field.kind().wordBytes - 1); shift >= 0; shift -= Byte.SIZE) {
                    out.putByte((int) (word >>> shift));
                }
            }
        }
        return out.toArray();
    }

    public Object[] decode(byte[] key) {
        ByteScanner in = new ByteScanner(key, 0, key.length);
        Object[] values = new Object[fields.length];
        for (int i = 0; i < fields.length; i++) {
            Field field = fields[i];
            if (field.kind().isString()) {
                values[i] = Values.fromBytes(field, getString(in));
            } else {
                long word = 0;
                for (int left = field.kind().wordBytes; left > 0; left--) {
                    word = (word << Byte.SIZE) | in.getUnsignedByte();
                }
                values[i] = Values.fromWord(field, word - signBit(field));
            }
        }
        if (in.remaining() > 0) {
            throw new MalformedDataException("a key has bytes to spare");
        }
        return values;
    }

    private static long signBit(Field field) {
        return 1L << (Byte.SIZE * field.kind().wordBytes - 1);
    }

    private static void putString(byte[] string, ByteSink out) {
        for (byte next : string) {
            out.putByte(next);
            if (next == 0) {
                out.putByte(ESCAPED_ZERO);
            }
        }
        out.putShort(0);
    }

    private static byte[] getString(ByteScanner in) {
        ByteSink string = new ByteSink();
        for (int next = in.getUnsignedByte(); next != 0 || in.getUnsignedByte() != 0; next = in.getUnsignedByte()) {
            string.putByte(next);
        }
        return string.toArray();
    }
}
