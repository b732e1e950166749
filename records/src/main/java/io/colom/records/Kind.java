package io.colom.records;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.column.Codec;

/**
 * The kinds of value that a field can hold. Their numbers are stored in files and never change.
 *
 * <p>Underneath there are only two: byte strings, and 64-bit words, which all the others are.
 */
public enum Kind {
    BOOLEAN(0, 1),
    INT(1, Integer.BYTES),
    LONG(2, Long.BYTES),
    DOUBLE(3, Long.BYTES),
    DECIMAL(4, Long.BYTES),
    STRING(5, 0),
    BYTES(6, 0),
    DATE(7, Integer.BYTES),
    TIMESTAMP(8, Long.BYTES),
    TIMESTAMP_NANOS(9, Long.BYTES);

    final int number;

    /** How many bytes of its word matter, or zero for a string. */
    final int wordBytes;

    Kind(int number, int wordBytes) {
        this.number = number;
        this.wordBytes = wordBytes;
    }

    static Kind withNumber(int number) {
        for (Kind kind : values()) {
            if (kind.number == number) {
                return kind;
            }
        }
        throw new MalformedDataException("there is no column type " + number);
    }

    public boolean fits(Codec codec) {
        return isString() ? codec.holdsStrings() : codec.holdsWords(this == DOUBLE);
    }

    public boolean isString() {
        return wordBytes == 0;
    }
}
