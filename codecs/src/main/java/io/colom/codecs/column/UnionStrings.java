package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.kernel.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Strings in groups of rows, each group in an encoding of its own. The largest comes first, so most rows are found
 * after one or two bitmap lookups.
 *
 * <pre>
 * varint  n
 * n times:
 *   marks    members  among the rows that no earlier group has
 *   strings  group
 * strings  outliers   the rows that remain
 * </pre>
 */
public final class UnionStrings extends Strings {
    public static final int MAX_GROUPS = 48;

    /** The group of a row that belongs to none. */
    public static final int OUTLIER = -1;

    private static final int LEAST_GROUP_ROWS = 3;

    /** The compression ratio, about that of a code for free text, that a group of under half the rows must beat. */
    private static final double LEAST_GROUP_RATIO = 0.6;

    /** About how many rows are read one by one in the time that it takes to find a group's selected rows. */
    private static final int ROWS_PER_VISIT = 4;

    private final RankedBitmap[] members;
    private final Strings[] groups;

    private interface Visitor {
        /** Takes a group, its selected rows as it numbers them, and all its rows as the union does. */
        void visit(Strings group, Selection part, Selection among);
    }

    UnionStrings(ByteScanner in, int size) {
        super(size);
        members = new RankedBitmap[in.getCount(MAX_GROUPS)];
        groups = new Strings[members.length + 1];
        int left = size;
        for (int i = 0; i < members.length; i++) {
            members[i] = new RankedBitmap(in, left);
            groups[i] = Strings.read(in, members[i].count);
            left -= members[i].count;
        }
        groups[members.length] = Strings.read(in, left);
    }

    /**
     * Plans the groups that are worth it, and all other rows as outliers. One group of all rows needs no union.
     *
     * @param groupOfRow from zero up to the number of rows, or {@link #OUTLIER}
     * @return null if no group is worth it, or the planner refuses the largest that is not of empty strings
     */
    public static @Nullable EncodingPlan tryPlan(
            StringList values,
            long[] groupOfRow,
            Function<StringList, @Nullable EncodingPlan> groupPlanner,
            Function<StringList, EncodingPlan> outlierPlanner,
            PartChooser ints) {
        int[] left = IntStream.range(0, values.size()).toArray();
        List<EncodingPlan> parts = new ArrayList<>();
        boolean found = false;
        for (int group : largestFirst(groupOfRow)) {
            int[] rows = left;
            long[] bits = new long[Math.ceilDiv(rows.length, Long.SIZE)];
            StringList strings = new StringList();
            for (int i = 0; i < rows.length; i++) {
                if (groupOfRow[rows[i]] == group) {
                    bits[i >>> 6] |= 1L << i;
                    strings.add(values.array(), values.start(rows[i]), values.length(rows[i]));
                }
            }
            EncodingPlan plan = groupPlanner.apply(strings);
            if (strings.size() == values.size() || (plan == null && !found)) {
                return plan;
            }
            found |= strings.totalBytes() > 0;
            boolean majority = 2 * strings.size() >= values.size();
            if (plan != null
                    && (majority || plan.sizeBytes() < strings.totalBytes() * LEAST_GROUP_RATIO + strings.size())) {
                parts.add(EncodingPlan.of(RankedBitmap.plan(bits, rows.length, ints), plan));
                left = Arrays.stream(rows)
                        .filter(row -> groupOfRow[row] != group)
                        .toArray();
            }
        }
        if (parts.isEmpty()) {
            return null;
        }
        StringList outliers = new StringList();
        for (int row : left) {
            outliers.add(values.array(), values.start(row), values.length(row));
        }
        return EncodingPlan.of(
                EncodingPlan.varint(UNION),
                EncodingPlan.varint(parts.size()),
                EncodingPlan.of(parts),
                outlierPlanner.apply(outliers));
    }

    private static List<Integer> largestFirst(long[] groupOfRow) {
        int[] counts = new int[(int) Arrays.stream(groupOfRow).max().orElse(OUTLIER) + 1];
        Arrays.stream(groupOfRow).filter(group -> group != OUTLIER).forEach(group -> counts[(int) group]++);
        return IntStream.range(0, counts.length)
                .filter(group -> counts[group] >= Math.min(LEAST_GROUP_ROWS, groupOfRow.length))
                .boxed()
                .sorted(Comparator.comparingInt(group -> -counts[group]))
                .limit(MAX_GROUPS)
                .toList();
    }

    @Override
    void appendTo(int index, ByteSink out) {
        int row = index;
        for (int i = 0; i < members.length; i++) {
            int place = members[i].locate(row);
            if (place >= 0) {
                groups[i].appendTo(place, out);
                return;
            }
            row = ~place;
        }
        groups[members.length].appendTo(row, out);
    }

    @Override
    void keepBetween(byte[] low, byte @Nullable [] high, Selection selection) {
        keepInEach(selection, (group, part) -> group.keepBetween(low, high, part));
    }

    @Override
    void keepWhere(StringColumn.Test test, Selection selection) {
        keepInEach(selection, (group, part) -> group.keepWhere(test, part));
    }

    @Override
    void keepMatching(TextPattern pattern, Selection selection) {
        keepInEach(selection, (group, part) -> group.keepMatching(pattern, part));
    }

    @Override
    void gather(Selection selection, StringList out) {
        if (selection.count() <= ROWS_PER_VISIT * groups.length) {
            super.gather(selection, out);
            return;
        }
        StringList pieces = selection.scratch().pieces;
        long[] placeOfRow = selection.scratch().values();
        pieces.clear();
        visitEach(selection, (group, part, among) -> {
            int first = pieces.size();
            group.gather(part, pieces);
            spread(i -> (long) first + i, selection, among, placeOfRow);
        });
        int[] rows = selection.rows();
        for (int i = 0; i < selection.count(); i++) {
            int place = (int) placeOfRow[rows[i]];
            out.add(pieces.array(), pieces.start(place), pieces.length(place));
        }
    }

    @Override
    void gatherAlike(Excerpt excerpt, Selection selection, StringList out, long[] places) {
        long[] inGroup = selection.scratch().entries();
        long[] placeOfRow = selection.scratch().values();
        visitEach(selection, (group, part, among) -> {
            group.gatherAlike(excerpt, part, out, inGroup);
            spread(i -> inGroup[i], selection, among, placeOfRow);
        });
        int[] rows = selection.rows();
        for (int i = 0; i < selection.count(); i++) {
            places[i] = placeOfRow[rows[i]];
        }
    }

    /** Gives the selected rows of a group their values, which {@code values} has by their order. */
    private static void spread(IntToLongFunction values, Selection selection, Selection among, long[] valueOfRow) {
        long[] selected = selection.bits();
        for (int word = 0, next = 0; word < selected.length; word++) {
            for (long left = selected[word] & among.bits()[word]; left != 0; left &= left - 1) {
                valueOfRow[word * Long.SIZE + Long.numberOfTrailingZeros(left)] = values.applyAsLong(next++);
            }
        }
    }

    private void keepInEach(Selection selection, BiConsumer<Strings, Selection> filter) {
        visitEach(selection, (group, part, among) -> {
            filter.accept(group, part);
            part.giveBack(selection, among);
        });
    }

    /** Visits the groups that have selected rows. */
    private void visitEach(Selection selection, Visitor visitor) {
        Selection left = selection.scratch().passed;
        Selection among = selection.scratch().undecided;
        Selection part = selection.scratch().part();
        left.selectAll(size);
        for (int i = 0; i < groups.length; i++) {
            among.copyFrom(left);
            if (i < members.length) {
                members[i].select(part);
                part.giveBack(among, left);
                left.andNot(among);
            }
            part.takeFrom(selection, among);
            if (!part.isEmpty()) {
                visitor.visit(groups[i], part, among);
            }
        }
    }

    /** Names the encoding of the first group, which is the largest. */
    @Override
    public String toString() {
        return groups[0].toString();
    }
}
