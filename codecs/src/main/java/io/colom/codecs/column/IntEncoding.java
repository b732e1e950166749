package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.MalformedDataException;

/** The encodings of integer columns. Their numbers are stored in files and never change. */
public enum IntEncoding {
    /** A constant, or values a fixed step apart. Always chosen where it is exact. */
    LINEAR(0),
    /** Each value in as many bits as the greatest needs. For small numbers that are not negative. */
    BIT_PACKED(1),
    /** Bit-packed distances from the least value. For values in a narrow span. */
    FRAME_OF_REFERENCE(2),
    /** Bit-packed differences between neighbours. For values that move in small steps. */
    DELTA(3),
    /** Each run of equal values once. For long runs. */
    RUN_LENGTH(4),
    /** A line for each partition of a fixed size, and bit-packed errors. For offsets and dense keys. */
    LECO_FIXED(5),
    /** LeCo with partitions cut where the trend changes. Slower to write, so it is kept for indexes. */
    LECO_VARIABLE(6),
    /** Whole 32-bit or 64-bit lanes under a search tree. For sorted values that are searched with SIMD. */
    LANES(7),
    /** Each distinct value once, sorted, and bit-packed codes. For few values that lie far apart. */
    DICTIONARY(8),
    /** Decimal numbers in planes of bytes. For the words of doubles that have few digits. */
    BUFF(9),
    /** Counts of a common step, in another encoding. For values that are coarser than their unit. */
    SCALED(10),
    /** Each run of values that are one step apart, once. For counters and clocks that restart or skip. */
    RAMPS(11),
    /** A constant, line or parabola for each small partition. For series that wander or bend. */
    POLYNOMIAL(12),
    /** Two columns, and a bitmap that says which holds each row. For a few common values, or a few outliers. */
    PATCHED(13),
    /** Decimal numbers in another encoding. For the words of doubles that have a trend, or are slightly off. */
    ALP(14),
    /** High bits in another encoding, and low bits packed. For the words of doubles that use all their digits. */
    BIT_SPLIT(15),
    /** Planes of bytes under Deflate. Only under the aim of size, since a page is decoded for one value. */
    DEFLATED(16);

    private static final IntEncoding[] ALL = values();

    private final int number;

    IntEncoding(int number) {
        this.number = number;
    }

    static IntEncoding withNumber(int number) {
        for (IntEncoding encoding : ALL) {
            if (encoding.number == number) {
                return encoding;
            }
        }
        throw new MalformedDataException("there is no integer encoding " + number);
    }

    int number() {
        return number;
    }

    /** Plans to encode the first {@code size} values, with packed parts. Only {@link #LINEAR} can refuse them. */
    public IntPlan plan(long[] values, int size) {
        return switch (this) {
            case LINEAR -> LinearColumn.plan(values, size);
            case BIT_PACKED, FRAME_OF_REFERENCE -> PackedColumn.plan(this, values, size);
            case DELTA -> DeltaColumn.plan(values, size);
            case RUN_LENGTH -> RunLengthColumn.plan(values, size, false, PartChooser.PACKED);
            case RAMPS ->
                RunLengthColumn.planRamps(
                        values, size, WordSample.of(values, size).commonStep(), PartChooser.PACKED);
            case LECO_FIXED -> LecoPlanner.planFixed(values, size);
            case LECO_VARIABLE -> LecoPlanner.planVariable(values, size);
            case LANES -> LaneColumn.plan(values, size);
            case DICTIONARY -> DictionaryColumn.plan(values, size, false, PartChooser.PACKED);
            case BUFF -> BuffPlanner.plan(values, size);
            case SCALED -> ScaledColumn.plan(values, size);
            case POLYNOMIAL -> PolynomialPlanner.plan(values, size);
            case PATCHED ->
                PatchedColumn.planOutliers(
                        values, size, false, WordSample.of(values, size).narrowSpan(), PartChooser.PACKED);
            case ALP ->
                AlpColumn.plan(
                        values, size, WordSample.of(values, size).decimals().scale(), PartChooser.PACKED);
            case BIT_SPLIT ->
                BitSplitColumn.plan(
                        values, size, WordSample.of(values, size).split().parameter(), PartChooser.PACKED);
            case DEFLATED -> DeflatedColumn.plan(values, size);
        };
    }

    IntColumn read(ByteScanner in, int size) {
        return switch (this) {
            case LINEAR -> new LinearColumn(in, size);
            case BIT_PACKED, FRAME_OF_REFERENCE -> new PackedColumn(this, in, size);
            case DELTA -> new DeltaColumn(in, size);
            case RUN_LENGTH, RAMPS -> new RunLengthColumn(this, in, size);
            case LECO_FIXED, LECO_VARIABLE -> new LecoColumn(this, in, size);
            case LANES -> new LaneColumn(in, size);
            case DICTIONARY -> new DictionaryColumn(in, size);
            case BUFF -> new BuffColumn(in, size);
            case SCALED -> new ScaledColumn(in, size);
            case POLYNOMIAL -> new PolynomialColumn(in, size);
            case PATCHED -> PatchedColumn.open(in, size);
            case ALP -> new AlpColumn(in, size);
            case BIT_SPLIT -> new BitSplitColumn(in, size);
            case DEFLATED -> new DeflatedColumn(in, size);
        };
    }
}
