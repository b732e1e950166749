package io.colom.codecs.column;

import io.colom.codecs.bytes.MalformedDataException;

/** A table's aim: what its encodings are chosen for. The numbers are stored in files and never change. */
public enum Tradeoff {
    /** One encoding deep, and only those that are quick to read. */
    SPEED(1, 1, 0.06),
    /** Cascades too, but any value is still read without its neighbours. */
    BALANCE(0, 3, 0.03),
    /** The smallest, even if a page must be decoded for one value. */
    SIZE(2, 3, 0.002);

    /** How many encodings may be cascaded above plain bit-packing. */
    public final int depth;

    private final int number;
    private final double pricePerSlowness;

    Tradeoff(int number, int depth, double pricePerSlowness) {
        this.number = number;
        this.depth = depth;
        this.pricePerSlowness = pricePerSlowness;
    }

    public static Tradeoff withNumber(int number) {
        for (Tradeoff tradeoff : values()) {
            if (tradeoff.number == number) {
                return tradeoff;
            }
        }
        throw new MalformedDataException("there is no aim " + number);
    }

    public int number() {
        return number;
    }

    /** What a codec must save to be worth its slower reads, as the logarithm to base two of a ratio. */
    public double handicap(Codec codec) {
        return codec.slowness * pricePerSlowness;
    }

    public boolean allows(Codec codec) {
        return switch (codec) {
            case DEFLATE -> this == SIZE;
            case POLYNOMIAL, FREQUENT, OUTLIERS, ALP, BIT_SPLIT, PATTERN, DIGIT_PATTERN, NUMBER_LIST -> this != SPEED;
            default -> true;
        };
    }
}
