package io.colom.query.exec.sort;

import io.colom.query.syntax.Direction;
import io.colom.query.value.Vector;
import java.util.List;

/** Compares rows by their first columns, each in its own direction. Doubles must be canonical. Immutable. */
final class RowOrder {
    static final RowOrder ASCENDING = new RowOrder(List.of(Direction.ASCENDING));

    final Direction[] directions;

    RowOrder(List<Direction> directions) {
        this.directions = directions.toArray(new Direction[0]);
    }

    /** Compares two rows by the keys from {@code firstKey} on. */
    int compare(Vector[] left, int leftRow, Vector[] right, int rightRow, int firstKey) {
        for (int key = firstKey; key < directions.length; key++) {
            boolean leftIsNull = left[key].isNull(leftRow);
            boolean rightIsNull = right[key].isNull(rightRow);
            if (leftIsNull != rightIsNull) {
                return leftIsNull == directions[key].nullsFirst() ? -1 : 1;
            }
            int order = leftIsNull ? 0 : left[key].compare(leftRow, right[key], rightRow);
            if (order != 0) {
                return directions[key].descending() ? -order : order;
            }
        }
        return 0;
    }

    /** Gives a word of a row's first key. Of two rows whose words differ, the one with the lesser comes first. */
    long prefix(Vector first, int row) {
        if (first.isNull(row)) {
            return directions[0].nullsFirst() ? Long.MIN_VALUE : Long.MAX_VALUE;
        }
        long word = first.words[row];
        if (first.type.isString()) {
            word = first.strings.head((int) word) ^ Long.MIN_VALUE;
        } else if (first.isBig(row)) {
            word = first.unscaled(row).signum() < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
        }
        return directions[0].descending() ? ~word : word;
    }
}
