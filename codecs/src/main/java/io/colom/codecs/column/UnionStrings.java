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

    private final RankedBitmap[] members;
    private final Strings[] groups;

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

    private void keepInEach(Selection selection, BiConsumer<Strings, Selection> filter) {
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
                filter.accept(groups[i], part);
                part.giveBack(selection, among);
            }
        }
    }

    /** Names the encoding of the first group, which is the largest. */
    @Override
    public String toString() {
        return groups[0].toString();
    }
}
