package io.colom.records;

import io.colom.codecs.ByteScanner;
import io.colom.codecs.ByteSink;
import io.colom.codecs.Codec;
import io.colom.codecs.MalformedDataException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table, present or past. Its place in its {@link Layout} is its id, which is never reused.
 *
 * <pre>
 * string name in UTF-8; u8 kind, precision, scale; varint keyRank, addedIn, droppedIn; u8 pin, or zero
 * </pre>
 *
 * @param precision of a decimal; zero for any other kind, as is the scale
 * @param keyRank its place in the key, from one; or zero if it is no part of the key
 * @param addedIn the first version of the layout that has it
 * @param droppedIn the first version that no longer has it, or zero
 * @param pin the codec that it is always written in, if any
 */
public record Field(
        String name,
        Kind kind,
        int precision,
        int scale,
        int keyRank,
        int addedIn,
        int droppedIn,
        @Nullable Codec pin) {
    public static final int MAX_PRECISION = 18;

    public Field(String name, Kind kind, int precision, int scale, int keyRank, int addedIn, int droppedIn) {
        this(name, kind, precision, scale, keyRank, addedIn, droppedIn, null);
    }

    public boolean isKey() {
        return keyRank > 0;
    }

    boolean isIn(int version) {
        return addedIn <= version && (droppedIn == 0 || version < droppedIn);
    }

    String typeName() {
        return kind == Kind.DECIMAL ? "DECIMAL(" + precision + "," + scale + ")" : kind.name();
    }

    void encode(ByteSink out) {
        out.putString(name.getBytes(StandardCharsets.UTF_8))
                .putByte(kind.number)
                .putByte(precision)
                .putByte(scale);
        out.putVarint(keyRank).putVarint(addedIn).putVarint(droppedIn).putByte(pin == null ? 0 : pin.number());
    }

    static Field decode(ByteScanner in, int version, int fields) {
        Field field = new Field(
                new String(in.getString(), StandardCharsets.UTF_8),
                Kind.withNumber(in.getUnsignedByte()),
                in.getCount(MAX_PRECISION),
                in.getCount(MAX_PRECISION),
                in.getCount(fields),
                in.getCount(version),
                in.getCount(version),
                decodePin(in.getUnsignedByte()));
        if (field.kind != Kind.DECIMAL && field.precision + field.scale > 0) {
            throw new MalformedDataException("a column that is no decimal has a precision");
        }
        if (field.pin != null && !field.kind.fits(field.pin)) {
            throw new MalformedDataException("a column is pinned to a codec that cannot hold it");
        }
        return field;
    }

    private static @Nullable Codec decodePin(int number) {
        return number == 0 ? null : Codec.withNumber(number);
    }
}
