package io.colom.codecs.column;

/**
 * Chooses the encodings of the integer columns that are parts of another column, such as a dictionary's codes or the
 * starts of runs. An encoding leaves that choice to its caller, and so knows nothing of how it is made.
 */
public interface PartChooser {
    /** The chooser that only packs bits. */
    PartChooser PACKED = (values, size, _) -> LinearColumn.fits(values, size)
            ? LinearColumn.planFitting(values, size)
            : PackedColumn.planPlain(values, size, MinMax.of(values, size));

    /** Plans the first {@code size} values, which are the words of doubles or else integers. */
    EncodingPlan plan(long[] values, int size, boolean doubles);

    default EncodingPlan integers(long[] values, int size) {
        return plan(values, size, false);
    }

    /** Plans ascending rows or offsets. Readers search them, so their encoding must have no search of its own. */
    default EncodingPlan positions(long[] values, int size) {
        return integers(values, size);
    }
}
