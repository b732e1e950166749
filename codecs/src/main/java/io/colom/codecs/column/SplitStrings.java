package io.colom.codecs.column;

import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Strings that are stored as sub-columns, to which comparisons are pushed down, from left to right. */
abstract sealed class SplitStrings extends Strings permits PatternStrings, Numerals {
    SplitStrings(int size) {
        super(size);
    }

    /** Keeps exactly the rows that hold this string. */
    abstract void keepOnly(byte[] value, Selection selection);

    /** Removes as many of the rows that do not begin with {@code bytes[0, length)} as is cheap. */
    void narrowToPrefix(byte[] bytes, int length, Selection selection) {}

    /**
     * Removes from {@code selection} the rows that are less than a bound.
     *
     * @param tied a copy of the selection, for the rows that have equalled the bound so far
     */
    abstract void removeBelow(byte[] bound, Selection tied, Selection selection);

    /** Keeps exactly the rows that hold a literal. */
    abstract void keepHolding(TextPattern.Literal literal, Selection selection);

    /**
     * Seeks the literals in the fields, and puts together only the rows that are left, if the pattern has more to it.
     */
    @Override
    final void keepMatching(TextPattern pattern, Selection selection) {
        for (TextPattern.Literal literal : pattern.literals) {
            // A single byte is in too many rows to repay a search, if the test has to follow anyway.
            if (!selection.isEmpty() && (pattern.isExact || literal.atEnd() || literal.bytes().length > 1)) {
                keepHolding(literal, selection);
            }
        }
        if (!pattern.isExact && !selection.isEmpty()) {
            keepWhere(pattern.test, selection);
        }
    }

    @Override
    final void keepBetween(byte[] low, byte @Nullable [] high, Selection selection) {
        if (high != null) {
            if (isOneString(low, high)) {
                keepOnly(low, selection);
                return;
            }
            narrowToPrefix(low, Math.max(0, Arrays.mismatch(low, high)), selection);
            Selection beyond = selection.scratch().passed;
            Selection tied = selection.scratch().undecided;
            beyond.copyFrom(selection);
            tied.copyFrom(selection);
            removeBelow(high, tied, beyond);
            selection.andNot(beyond);
        }
        if (low.length > 0) {
            Selection tied = selection.scratch().undecided;
            tied.copyFrom(selection);
            removeBelow(low, tied, selection);
        }
    }

    /** Copies some rows into the scratch selection for parts, where they can be narrowed without harm. */
    static Selection copyOf(Selection tied) {
        Selection copy = tied.scratch().part();
        copy.copyFrom(tied);
        return copy;
    }
}
