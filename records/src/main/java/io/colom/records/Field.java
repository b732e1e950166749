package io.colom.records;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.column.Codec;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table, present or past. Its place in its {@link Layout} is its id, which is never reused.
 *
 * <pre>
 * string name in UTF-8; u8 kind, precision, scale; varint keyRank, addedIn, droppedIn; u8 pin, or zero
 * varint succeeds, only if the kind has 64 added; it has 128 added if the field is staged
 * traits, only if the kind has 32 added
 * </pre>
 *
 * @param precision of a decimal; zero for any other kind, as is the scale
 * @param keyRank its place in the key, from one; or zero if it is no part of the key
 * @param addedIn the first version of the layout that has it
 * @param droppedIn the first version that no longer has it, or zero
 * @param pin the codec that it is always written in, if any
 * @param succeeds the id of the field whose place it takes in the order of the columns, or {@link #NONE}
 * @param staged whether rows hold it, but it is no column yet: a load is filling it, or was doing so when it failed
 */
public record Field(
        String name,
        Kind kind,
        int precision,
        int scale,
        int keyRank,
        int addedIn,
        int droppedIn,
        @Nullable Codec pin,
        int succeeds,
        boolean staged,
        Traits traits) {
    public static final int MAX_PRECISION = 18;
    public static final int NONE = -1;

    private static final int HAS_TRAITS = 32;
    private static final int HAS_PREDECESSOR = 64;
    private static final int IS_STAGED = 128;

    public Field(
            String name,
            Kind kind,
            int precision,
            int scale,
            int keyRank,
            int addedIn,
            int droppedIn,
            @Nullable Codec pin) {
        this(name, kind, precision, scale, keyRank, addedIn, droppedIn, pin, NONE, false, Traits.NONE);
    }

    public Field(String name, Kind kind, int precision, int scale, int keyRank, int addedIn, int droppedIn) {
        this(name, kind, precision, scale, keyRank, addedIn, droppedIn, null);
    }

    public boolean isKey() {
        return keyRank > 0;
    }

    /** Whether it is one of the columns that users of its layout see. */
    public boolean isLive() {
        return droppedIn == 0 && !staged;
    }

    /** Whether the stored rows were given values for it as it was added. Such a field succeeds another, or itself. */
    public boolean wasFilled() {
        return succeeds != NONE;
    }

    /** The same field under a name, no longer staged, and dropped in a version unless that is zero. */
    Field with(String newName, int newDroppedIn) {
        return new Field(newName, kind, precision, scale, keyRank, addedIn, newDroppedIn, pin, succeeds, false, traits);
    }

    public Field with(Traits next) {
        return new Field(name, kind, precision, scale, keyRank, addedIn, droppedIn, pin, succeeds, staged, next);
    }

    boolean isIn(int version) {
        return addedIn <= version && (droppedIn == 0 || version < droppedIn);
    }

    String typeName() {
        return kind == Kind.DECIMAL ? "DECIMAL(" + precision + "," + scale + ")" : kind.name();
    }

    void encode(ByteSink out) {
        out.putString(name.getBytes(StandardCharsets.UTF_8))
                .putByte(kind.number
                        | (succeeds == NONE ? 0 : HAS_PREDECESSOR)
                        | (staged ? IS_STAGED : 0)
                        | (traits.equals(Traits.NONE) ? 0 : HAS_TRAITS))
                .putByte(precision)
                .putByte(scale);
        out.putVarint(keyRank).putVarint(addedIn).putVarint(droppedIn).putByte(pin == null ? 0 : pin.number());
        if (succeeds != NONE) {
            out.putVarint(succeeds);
        }
        if (!traits.equals(Traits.NONE)) {
            traits.encode(out);
        }
    }

    static Field decode(ByteScanner in, int version, int fields) {
        String name = new String(in.getString(), StandardCharsets.UTF_8);
        int kindAndFlags = in.getUnsignedByte();
        Field field = new Field(
                name,
                Kind.withNumber(kindAndFlags & ~(HAS_TRAITS | HAS_PREDECESSOR | IS_STAGED)),
                in.getCount(MAX_PRECISION),
                in.getCount(MAX_PRECISION),
                in.getCount(fields),
                in.getCount(version),
                in.getCount(version),
                decodePin(in.getUnsignedByte()),
                (kindAndFlags & HAS_PREDECESSOR) == 0 ? NONE : in.getCount(fields - 1),
                (kindAndFlags & IS_STAGED) != 0,
                (kindAndFlags & HAS_TRAITS) == 0 ? Traits.NONE : Traits.decode(in));
        if (field.kind != Kind.DECIMAL && field.precision + field.scale > 0) {
            throw new MalformedDataException("a column that is no decimal has a precision");
        }
        if (field.traits.isLossy() && (field.kind != Kind.DOUBLE || field.isKey())) {
            throw new MalformedDataException("a column that is no double is lossy");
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
