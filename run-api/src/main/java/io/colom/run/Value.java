package io.colom.run;

import io.colom.records.StoredRow;
import org.jspecify.annotations.Nullable;

/** The value of the entry that a cursor stands on. It is not touched, or decoded, until it is asked for. */
public interface Value {
    /** What {@link #separatedId} gives for a value that lies with its key. */
    long NOT_SEPARATED = 0;

    int valueLength();

    void copyValue(byte[] target, int at);

    /** Fills all of {@code target} with the value's bytes from {@code from} on, of which there must be enough. */
    default void copyPart(int from, byte[] target) {
        System.arraycopy(value(), from, target, 0, target.length);
    }

    /** Up to {@code length} of the value's bytes from {@code from} on, in a new array. */
    default byte[] part(int from, int length) {
        byte[] part = new byte[Math.clamp((long) valueLength() - from, 0, length)];
        if (part.length > 0) {
            copyPart(from, part);
        }
        return part;
    }

    /** The {@linkplain ValueRefs id} of a value that lies in a value file. */
    default long separatedId() {
        return NOT_SEPARATED;
    }

    /** The bytes that the value takes in a value file, or zero if it lies with its key. */
    default int separatedBytes() {
        return 0;
    }

    /** Where the value lies, if it is a row of a section that has coarse values. It is valid until the next move. */
    default @Nullable StoredRow storedRow() {
        return null;
    }

    /** The value in a new array. */
    default byte[] value() {
        byte[] value = new byte[valueLength()];
        copyValue(value, 0);
        return value;
    }

    /** Gives the value's length, and copies it to a buffer if there is room for all of it. */
    default int copyIfItFits(byte[] buffer, int offset) {
        int length = valueLength();
        if (length <= buffer.length - offset) {
            copyValue(buffer, offset);
        }
        return length;
    }
}
