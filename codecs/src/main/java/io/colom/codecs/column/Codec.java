package io.colom.codecs.column;

import io.colom.codecs.bytes.MalformedDataException;

/**
 * The ways to encode a table's column, among which a writer chooses and to which a column can be pinned. Most stand for
 * one encoding on disk. The numbers are stored in layouts and never change.
 *
 * <p>The constants stand in the order of a {@code CodecModel}'s outputs, so a new one goes just before {@link #MOP}.
 */
public enum Codec {
    /** Bit-packed words, or strings as they are. */
    PLAIN(1, 0, Holds.ANYTHING),
    DICTIONARY(2, 3, Holds.ANYTHING),
    /** Pages under an entropy coder. */
    DEFLATE(3, 12, Holds.ANYTHING),
    RUN_LENGTH(4, 4, Holds.WORDS),
    RAMPS(5, 4, Holds.WORDS),
    DELTA(6, 7, Holds.WORDS),
    LECO(7, 4, Holds.WORDS),
    POLYNOMIAL(8, 6, Holds.WORDS),
    /** The commonest values in narrow codes, patched with the others. */
    FREQUENT(9, 7, Holds.WORDS),
    /** The values in a narrow span, patched with the others. */
    OUTLIERS(10, 6, Holds.WORDS),
    BUFF(11, 1, Holds.DOUBLES),
    ALP(12, 5, Holds.DOUBLES),
    BIT_SPLIT(13, 3, Holds.DOUBLES),
    /** Counts of a common step, for doubles that end in zero bits. Integers are always scaled where they can be. */
    SCALED(14, 1, Holds.DOUBLES),
    SYMBOLS(15, 4, Holds.STRINGS),
    LZ4(16, 8, Holds.STRINGS),
    /** Strings cut into words and what separates them. */
    PATTERN(17, 8, Holds.STRINGS),
    /** Strings cut into runs of digits and the text between them. */
    DIGIT_PATTERN(18, 8, Holds.STRINGS),
    NUMERALS(19, 3, Holds.STRINGS),
    NUMBER_LIST(20, 6, Holds.STRINGS),
    /** A dictionary that a file's batches share. No model ranks it, since no sample of one batch can tell. */
    MOP(21, 3, Holds.STRINGS);

    /** How slow this codec is to read, beside plain values. {@link Tradeoff} prices that. */
    final int slowness;

    private final int number;
    private final Holds holds;

    private enum Holds {
        ANYTHING,
        WORDS,
        DOUBLES,
        STRINGS
    }

    Codec(int number, int slowness, Holds holds) {
        this.number = number;
        this.slowness = slowness;
        this.holds = holds;
    }

    public static Codec withNumber(int number) {
        for (Codec codec : values()) {
            if (codec.number == number) {
                return codec;
            }
        }
        throw new MalformedDataException("there is no codec " + number);
    }

    public int number() {
        return number;
    }

    /** Gives this codec's index among a {@code CodecModel}'s outputs. */
    @SuppressWarnings("EnumOrdinal") // Models are not stored in a store's files.
    public int output() {
        return ordinal();
    }

    public boolean holdsStrings() {
        return holds == Holds.ANYTHING || holds == Holds.STRINGS;
    }

    public boolean holdsWords(boolean doubles) {
        return holds != Holds.STRINGS && (doubles || holds != Holds.DOUBLES);
    }

    /** Whether this codec counts as compression, and so is not tried where compression is turned off. */
    public boolean compresses() {
        return this == DEFLATE || (holds == Holds.STRINGS && this != MOP);
    }
}
