package io.colom.codecs.kernel;

import java.util.Arrays;

/**
 * Sorts some rows into classes that agree in every key given so far. The classes are numbered in the order of their
 * first rows. Reusable, by one thread.
 */
public final class RowClasses {
    private static final int SLOT_BITS = 12;
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    /** With fewer rows than this for each class, the classes save less than they cost. */
    private static final int ROWS_PER_CLASS = 3;

    private static final int MAX_CLASSES = Math.ceilDiv(Selection.MAX_ROWS, ROWS_PER_CLASS);

    /** The hash slots: a class plus one, or zero if empty. */
    private final short[] slots = new short[1 << SLOT_BITS];

    private final short[] classOfRow = new short[Selection.MAX_ROWS];
    private final short[] firstRows = new short[MAX_CLASSES];
    private final short[] parents = new short[MAX_CLASSES];
    private final long[] keys = new long[MAX_CLASSES];
    private int rows;
    private int count;

    /** Puts at least one row in a single class. */
    public void reset(int newRows) {
        rows = newRows;
        count = 1;
        Arrays.fill(classOfRow, 0, rows, (short) 0);
    }

    /** Splits the classes by a key for each row. Gives false, and leaves them useless, if they become too many. */
    public boolean split(long[] keyOfRow) {
        Arrays.fill(slots, (short) 0);
        count = 0;
        for (int row = 0; row < rows; row++) {
            short parent = classOfRow[row];
            long key = keyOfRow[row];
            int slot = (int) (((key + ((long) parent << Integer.SIZE)) * GOLDEN_RATIO) >>> (Long.SIZE - SLOT_BITS));
            int found = slots[slot] - 1;
            while (found >= 0 && (keys[found] != key || parents[found] != parent)) {
                slot = (slot + 1) & (slots.length - 1);
                found = slots[slot] - 1;
            }
            if (found < 0) {
                if (count * ROWS_PER_CLASS >= rows) {
                    return false;
                }
                found = count++;
                slots[slot] = (short) count;
                keys[found] = key;
                parents[found] = parent;
                firstRows[found] = (short) row;
            }
            classOfRow[row] = (short) found;
        }
        return true;
    }

    public int count() {
        return count;
    }

    public int classOf(int row) {
        return classOfRow[row];
    }

    public int firstRowOf(int number) {
        return firstRows[number];
    }
}
