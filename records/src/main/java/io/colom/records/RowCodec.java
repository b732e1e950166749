package io.colom.records;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Rows as a key and a value. It writes the layout's latest version, and reads any. Thread-safe.
 *
 * <p>The value holds the columns that are no part of the key, as of its version, in groups of eight:
 *
 * <pre>
 * varint  version
 * u8      for each of the next eight columns, lowest bit first, whether it is null
 * ...     those that are not: the word of a double in 8 bytes, any other as a signed varint, a string with its length
 * </pre>
 *
 * A row that has coarse values begins with their {@link Intervals}.
 */
public final class RowCodec {
    private static final int DROPPED = -1;
    private static final int EXPECTED_STRING_BYTES = 24;

    private final int version;
    private final int width;
    private final int expectedBytes;
    private final KeyCodec keys;
    private final int[] keyPositions;
    private final Field[] fields;

    /** Where in a row each of the fields stands now. */
    private final int[] positions;

    public RowCodec(Layout layout) {
        List<Field> live = layout.live();
        List<Field> others =
                layout.fields().stream().filter(field -> !field.isKey()).toList();
        Map<Field, Integer> places = new HashMap<>();
        live.forEach(field -> places.put(field, places.size()));
        version = layout.version();
        width = live.size();
        expectedBytes = live.stream()
                .mapToInt(field -> field.kind().isString() ? EXPECTED_STRING_BYTES : Long.BYTES)
                .sum();
        keys = new KeyCodec(layout.key());
        keyPositions = layout.key().stream()
                .mapToInt(field -> places.getOrDefault(field, DROPPED))
                .toArray();
        fields = others.toArray(new Field[0]);
        positions = others.stream()
                .mapToInt(field -> places.getOrDefault(field, DROPPED))
                .toArray();
    }

    public KeyCodec keys() {
        return keys;
    }

    /** A buffer in which to encode one row after another. */
    public ByteSink newScratch() {
        return new ByteSink(expectedBytes);
    }

    /** The key of a row, given its values by position. */
    public byte[] key(IntFunction<@Nullable Object> row, ByteSink scratch) {
        return keys.encode(keyPositions.length, rank -> row.apply(keyPositions[rank]), scratch);
    }

    /** The value of a row, given its values by position. Staged fields are null in it. */
    public byte[] value(IntFunction<@Nullable Object> row, ByteSink out) {
        return value(row, _ -> null, out);
    }

    /** The same, with a value for each staged field: {@code staged} takes its index among those outside the key. */
    public byte[] value(IntFunction<@Nullable Object> row, IntFunction<@Nullable Object> staged, ByteSink out) {
        out.clear();
        out.putVarint(version);
        int nulls = 0;
        int written = 0;
        for (int i = 0; i < fields.length; i++) {
            if (positions[i] == DROPPED && !fields[i].staged()) {
                continue;
            }
            int bit = written++ % Byte.SIZE;
            if (bit == 0) {
                nulls = out.putByte(0).size() - 1;
            }
            Object value = positions[i] == DROPPED ? staged.apply(i) : row.apply(positions[i]);
            if (value == null) {
                out.array()[nulls] |= (byte) (1 << bit);
            } else {
                put(fields[i], value, out);
            }
        }
        return out.toArray();
    }

    /**
     * The row as the layout has it now: without dropped columns, and with null in those added since.
     *
     * @throws MalformedDataException if the bytes are no row of this layout
     */
    public @Nullable Object[] decode(byte[] key, byte[] value) {
        try {
            return read(key, value);
        } catch (IndexOutOfBoundsException e) {
            throw new MalformedDataException("a row does not fit its table: " + e.getMessage());
        }
    }

    private @Nullable Object[] read(byte[] key, byte[] value) {
        @Nullable Object[] row = new @Nullable Object[width];
        Object[] keyValues = keys.decode(key);
        for (int rank = 0; rank < keyValues.length; rank++) {
            row[keyPositions[rank]] = keyValues[rank];
        }
        ByteScanner in = Intervals.skip(value);
        int rowVersion = in.getCount(version);
        if (rowVersion < Layout.FIRST_VERSION) {
            throw new MalformedDataException("a row has no version");
        }
        int nulls = 0;
        int read = 0;
        for (int i = 0; i < fields.length; i++) {
            if (fields[i].isIn(rowVersion)) {
                nulls = read++ % Byte.SIZE == 0 ? in.getUnsignedByte() : nulls >>> 1;
                Object found = (nulls & 1) == 0 ? get(fields[i], in) : null;
                if (positions[i] != DROPPED) {
                    row[positions[i]] = found;
                }
            }
        }
        if (in.remaining() > 0) {
            throw new MalformedDataException("a row has bytes to spare");
        }
        return row;
    }

    static void put(Field field, Object value, ByteSink out) {
        if (!field.kind().isString()) {
            putWord(field, Values.toWord(field, value), out);
        } else if (field.kind() != Kind.STRING || !(value instanceof String text) || !tryPutAscii(text, out)) {
            out.putString(Values.toBytes(field, value));
        }
    }

    /** Most text is short and plain, and needs no array of its own. */
    private static boolean tryPutAscii(String text, ByteSink out) {
        int length = text.length();
        if (length > Byte.MAX_VALUE) {
            return false;
        }
        int start = out.skip(1 + length);
        byte[] array = out.array();
        array[start] = (byte) length;
        int allBits = 0;
        for (int i = 0; i < length; i++) {
            allBits |= text.charAt(i);
            array[start + 1 + i] = (byte) text.charAt(i);
        }
        if (allBits > Byte.MAX_VALUE) {
            out.truncate(start);
        }
        return allBits <= Byte.MAX_VALUE;
    }

    static void putWord(Field field, long word, ByteSink out) {
        if (field.kind() == Kind.DOUBLE) {
            out.putLong(word);
        } else {
            out.putSignedVarint(word);
        }
    }

    private static Object get(Field field, ByteScanner in) {
        if (field.kind().isString()) {
            return Values.fromBytes(field, in.getString());
        }
        return Values.fromWord(field, field.kind() == Kind.DOUBLE ? in.getLong() : in.getSignedVarint());
    }
}
