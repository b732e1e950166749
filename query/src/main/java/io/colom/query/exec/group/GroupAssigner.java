package io.colom.query.exec.group;

import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.kernel.Selection;
import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Assigns each row of a batch to its group.
 *
 * <p>Where every key has a narrow span, as dictionary codes have, the keys are combined into one small code. The hash
 * table is then asked once for each code, and totals are gathered in a small array. Successive rows use different lanes
 * of it: otherwise each addition to a common group would wait for the one before to be stored. With very few codes,
 * each gets a bitmap of its rows instead, and is summed with SIMD.
 */
final class GroupAssigner {
    private static final int MAX_SLOTS = Selection.MAX_ROWS;
    private static final int LANES = 4;
    private static final int FEW_CODES = 6;

    /** A table that needs no hashing is quicker to ask for each row, unless each code has so many. */
    private static final int ROWS_PER_CODE = 16;

    private static final int[] LANE_OF_ROW =
            IntStream.range(0, Selection.MAX_ROWS).map(row -> row % LANES).toArray();

    int size;

    /** How many combined codes occur, numbered from zero; or 0 if the rows were looked up one by one. */
    int codes;

    int[] groupOfCode = new int[1];
    int[] rowsOfCode = new int[1];

    private int[] groups = {};
    private boolean groupsKnown;
    private int lanes;
    private boolean hasBitmaps;
    private Selection[] bitmapOfCode = {};
    private int[] slots = {};
    private int[] slotOfCode = {};
    private int[] exampleOfCode = {};

    /** Scratch space by slot. Like {@link #totals} and {@link #doubleTotals}, it is all zero between uses. */
    private int[] markOfSlot = {};

    private long[] totals = {};
    private double[] doubleTotals = {};

    boolean isSingle() {
        return codes == 1;
    }

    /** Puts all rows in group zero. */
    void placeTogether(int rows) {
        size = rows;
        codes = 1;
        groupOfCode[0] = 0;
        rowsOfCode[0] = rows;
        groupsKnown = false;
    }

    /** Puts each row in a group of its own. */
    void placeApart(int rows) {
        size = rows;
        codes = 0;
        groups = atLeast(groups, rows);
        System.arraycopy(Vector.EVERY_ROW, 0, groups, 0, rows);
        groupsKnown = true;
    }

    /** Assigns rows by their first columns, as many as the table has. */
    void place(Vector[] columns, KeyTable table) {
        Vector[] keys = columns.length == table.columns() ? columns : Arrays.copyOf(columns, table.columns());
        placeTogether(keys[0].size);
        long span = 1;
        for (int i = 0; i < keys.length && span <= MAX_SLOTS; i++) {
            span *= spanOf(keys[i]);
        }
        if (span == 1) {
            table.find(keys, Vector.EVERY_ROW, 1, groupOfCode);
        } else if (span <= (table.isDirect() && keys[0].codes == null ? size / ROWS_PER_CODE : size)) {
            combine(keys, (int) span);
            findCodes((int) span);
            table.find(keys, exampleOfCode, codes, groupOfCode);
        } else {
            codes = 0;
            groups = atLeast(groups, size);
            table.find(keys, Vector.EVERY_ROW, size, groups);
            groupsKnown = true;
        }
    }

    /** Counts the values that a key's bounds allow, null included; more than {@link #MAX_SLOTS} means too many. */
    private static int spanOf(Vector key) {
        Vector narrow = key.codes == null ? key : key.codes;
        if (narrow.hasBigs() || Long.compareUnsigned(narrow.max - narrow.min, MAX_SLOTS) >= 0) {
            return MAX_SLOTS + 1;
        }
        return (int) (narrow.max - narrow.min) + (narrow.hasNulls ? 2 : 1);
    }

    private void combine(Vector[] keys, int span) {
        lanes = span * LANES <= MAX_SLOTS / 4 ? LANES : 1;
        slots = atLeast(slots, size);
        if (totals.length < span * lanes) {
            totals = new long[2 * Integer.highestOneBit(span * lanes - 1)];
            doubleTotals = new double[totals.length];
            markOfSlot = new int[totals.length];
        }
        if (lanes == 1) {
            Arrays.fill(slots, 0, size, 0);
        } else {
            System.arraycopy(LANE_OF_ROW, 0, slots, 0, size);
        }
        int stride = lanes;
        for (Vector key : keys) {
            Vector narrow = key.codes == null ? key : key.codes;
            int values = spanOf(key);
            if (narrow.hasNulls) {
                for (int i = 0; i < size; i++) {
                    slots[i] += (narrow.nulls[i] ? values - 1 : (int) (narrow.words[i] - narrow.min)) * stride;
                }
            } else if (values > 1) {
                addCodes(narrow.words, (int) narrow.min, stride, slots, size);
            }
            stride *= values;
        }
    }

    private static void addCodes(long[] words, int base, int stride, int[] slots, int size) {
        for (int i = 0; i < size; i++) {
            slots[i] += ((int) words[i] - base) * stride;
        }
    }

    /** Lists the codes that occur, each with its number of rows and one of them. */
    private void findCodes(int span) {
        groupOfCode = atLeast(groupOfCode, span);
        rowsOfCode = atLeast(rowsOfCode, span);
        slotOfCode = atLeast(slotOfCode, span);
        exampleOfCode = atLeast(exampleOfCode, span);
        hasBitmaps = span <= FEW_CODES && slots.length == Selection.MAX_ROWS && Selection.hasVectors();
        if (hasBitmaps) {
            findCodesByBitmaps(span);
        } else {
            findCodesByCounting(span);
        }
    }

    private void findCodesByBitmaps(int span) {
        if (bitmapOfCode.length == 0) {
            bitmapOfCode = Stream.generate(Selection::new).limit(FEW_CODES).toArray(Selection[]::new);
        }
        codes = 0;
        for (int slot = 0; slot < span * lanes; slot += lanes) {
            Selection rows = bitmapOfCode[codes];
            rows.selectAll(size);
            rows.keepBetween(slots, slot, slot + lanes - 1);
            if (!rows.isEmpty()) {
                slotOfCode[codes] = slot;
                rowsOfCode[codes] = rows.count();
                exampleOfCode[codes++] = rows.first();
            }
        }
    }

    private void findCodesByCounting(int span) {
        count(slots, totals, size);
        codes = 0;
        for (int slot = 0; slot < span * lanes; slot += lanes) {
            slotOfCode[codes] = slot;
            rowsOfCode[codes] = (int) takeTotal(codes);
            if (rowsOfCode[codes] > 0) {
                markOfSlot[slot] = ++codes;
            }
        }
        for (int row = 0, missing = codes; missing > 0; row++) {
            int slot = slots[row] & -lanes;
            if (markOfSlot[slot] > 0) {
                exampleOfCode[markOfSlot[slot] - 1] = row;
                markOfSlot[slot] = 0;
                missing--;
            }
        }
    }

    /** Counts each slot's rows. The mask, here and in {@link #spread}, only spares the loop a bounds check. */
    private static void count(int[] slots, long[] totals, int size) {
        for (int i = 0; i < size; i++) {
            totals[slots[i] & (totals.length - 1)]++;
        }
    }

    /** Adds up words by code, if there are several codes. Call {@link #takeTotal} for every code afterwards. */
    void spread(long[] words) {
        if (hasBitmaps && words.length == Selection.MAX_ROWS) {
            for (int code = 0; code < codes; code++) {
                totals[slotOfCode[code]] = bitmapOfCode[code].sum(words);
            }
            return;
        }
        int[] into = slots;
        long[] sums = totals;
        for (int i = 0, rows = size; i < rows; i++) {
            sums[into[i] & (sums.length - 1)] += words[i];
        }
    }

    long takeTotal(int code) {
        long total = 0;
        for (int slot = slotOfCode[code]; slot < slotOfCode[code] + lanes; slot++) {
            total += totals[slot];
            totals[slot] = 0;
        }
        return total;
    }

    void spreadDoubles(long[] words) {
        int[] into = slots;
        double[] sums = doubleTotals;
        for (int i = 0, rows = size; i < rows; i++) {
            sums[into[i] & (sums.length - 1)] += Doubles.fromWord(words[i]);
        }
    }

    double takeDoubleTotal(int code) {
        double total = 0;
        for (int slot = slotOfCode[code]; slot < slotOfCode[code] + lanes; slot++) {
            total += doubleTotals[slot];
            doubleTotals[slot] = 0;
        }
        return total;
    }

    /** Gives the group of each row, worked out from the codes at the first call for a batch. */
    int[] groups() {
        if (groupsKnown) {
            return groups;
        }
        groupsKnown = true;
        groups = atLeast(groups, size);
        if (isSingle()) {
            Arrays.fill(groups, 0, size, groupOfCode[0]);
            return groups;
        }
        for (int code = 0; code < codes; code++) {
            markOfSlot[slotOfCode[code]] = groupOfCode[code];
        }
        for (int i = 0; i < size; i++) {
            groups[i] = markOfSlot[slots[i] & -lanes];
        }
        for (int code = 0; code < codes; code++) {
            markOfSlot[slotOfCode[code]] = 0;
        }
        return groups;
    }

    private static int[] atLeast(int[] array, int length) {
        return array.length >= length ? array : new int[Vector.capacityFor(length)];
    }
}
