package io.colom.query.exec.filter;

import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Condition;
import io.colom.query.value.Vector;
import io.colom.query.value.WordRanges;
import org.jspecify.annotations.Nullable;

/** Filters a column of words by a set of ranges. Those within a batch's bounds decide which kernel is used. */
final class WordFilter extends ColumnFilter {
    private static final int MAX_PASSES = 8;

    private final WordRanges ranges;
    private final long @Nullable [] members;
    private final long @Nullable [] outsiders;

    WordFilter(Condition.OnColumn condition) {
        super(condition);
        ranges = new WordRanges(condition.ranges());
        boolean several = ranges.count() > 1;
        members = several ? ranges.list() : null;
        outsiders = several ? new WordRanges(condition.ranges().complement()).list() : null;
    }

    @Override
    boolean mayHoldAny(TypedColumn column) {
        WordColumn words = (WordColumn) column;
        return ranges.firstReaching(words.min()) < ranges.firstAbove(words.max());
    }

    @Override
    void keepValues(TypedColumn column, Frame frame, Selection rows) {
        WordColumn words = (WordColumn) column;
        int first = ranges.firstReaching(words.min());
        int end = ranges.firstAbove(words.max());
        if (first >= end) {
            rows.selectNone(rows.size());
        } else if (end - first == 1) {
            words.keepBetween(ranges.low(first), ranges.high(first), rows);
        } else if (members != null) {
            words.keepAnyOf(members, rows);
        } else if (outsiders != null && end - first > 2) {
            Selection unwanted = frame.takeCopy(rows);
            words.keepAnyOf(outsiders, unwanted);
            words.dropNulls(rows);
            rows.andNot(unwanted);
            frame.releaseSelections(1);
        } else if (end - first <= MAX_PASSES) {
            dropGaps(words, first, end, frame, rows);
        } else {
            keepByDecoding(frame, rows);
        }
    }

    private void dropGaps(WordColumn words, int first, int end, Frame frame, Selection rows) {
        words.keepBetween(ranges.low(first), ranges.high(end - 1), rows);
        Selection gap = frame.takeSelection();
        for (int range = first + 1; range < end && !rows.isEmpty(); range++) {
            gap.copyFrom(rows);
            words.keepBetween(ranges.high(range - 1) + 1, ranges.low(range) - 1, gap);
            rows.andNot(gap);
        }
        frame.releaseSelections(1);
    }

    private void keepByDecoding(Frame frame, Selection rows) {
        Selection before = frame.takeCopy(rows);
        frame.focus(before);
        Vector values = frame.get(read);
        int[] indexes = before.rows();
        for (int i = 0; i < values.size; i++) {
            if (values.isNull(i) || !ranges.contains(values.words[i])) {
                rows.remove(indexes[i]);
            }
        }
        frame.releaseSelections(1);
    }
}
