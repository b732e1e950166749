package io.colom.query.exec.join;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.Outlet;
import io.colom.query.exec.operator.Worker;
import io.colom.query.exec.relay.FilterOperator;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Plan;
import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One thread's lookups in a {@link JoinTable}, and the rows of the join that follow from them. */
final class JoinProbe {
    /** What is known of a probe row's matches. A later outcome overrides an earlier one. */
    private static final byte UNKNOWN = 1;

    private static final byte MATCHED = 2;

    private final JoinShape shape;
    private final BuildSummary summary;
    private final Outlet outlet;
    private final boolean needsPairs;
    private int[] firsts = {};
    private long[] hashes = {};
    private int[] probeRows = {};
    private int[] buildRows = {};
    private byte[] ownOutcomes = {};

    private @Nullable JoinTable table;
    private @Nullable Frame batch;
    private byte[] outcomes = {};
    private int size;
    private int cursor;

    /** Which sides the current output has. The columns of the other are null. */
    private boolean hasProbe;

    private boolean hasBuild;

    /** Whether the current output has each probe row once and in order, so that probe columns need no copying. */
    private boolean isAligned;

    /** What a null-aware join must know of its whole build side. */
    record BuildSummary(boolean isEmpty, boolean hasNullKey) {}

    JoinProbe(JoinShape shape, BuildSummary summary, Worker worker) {
        this.shape = shape;
        this.summary = summary;
        outlet = new Outlet(shape.pairLayout, worker, this::fill);
        needsPairs = shape.kind().givesPairs() || !shape.residual.isEmpty() || shape.test != null;
    }

    /**
     * Joins probe rows with a table.
     *
     * @param carried if the build side has more tables than this, gives for each batch the outcomes that all share
     * @param isLast whether no other table follows, so that the probe rows' outcomes are final
     */
    Operator.Reader probe(
            JoinTable against, Operator.Reader input, @Nullable Supplier<byte[]> carried, boolean isLast) {
        table = against;
        return new Operator.Reader() {
            private @Nullable Frame open;

            @Override
            public @Nullable Frame next() {
                while (true) {
                    Frame frame = open;
                    if (frame == null) {
                        frame = input.next();
                        if (frame == null) {
                            return null;
                        }
                        lookUp(against, frame, carried);
                    }
                    Frame result = needsPairs ? nextPairs(against) : null;
                    open = result == null ? null : frame;
                    result = result == null && isLast && size > 0 && shape.tracksProbe()
                            ? probeRowsAlone(frame)
                            : result;
                    if (result != null) {
                        return result;
                    }
                }
            }
        };
    }

    private void lookUp(JoinTable against, Frame frame, @Nullable Supplier<byte[]> carried) {
        batch = frame;
        size = frame.size();
        cursor = 0;
        if (firsts.length < size) {
            firsts = new int[Vector.capacityFor(size)];
            hashes = new long[firsts.length];
            ownOutcomes = new byte[firsts.length];
        }
        against.find(frame.getAll(shape.probeKeys), size, hashes, firsts);
        if (shape.dropsUnmatchedProbe() && carried == null) {
            dropUnmatched(frame);
        }
        outcomes = carried == null ? ownOutcomes : carried.get();
        Arrays.fill(ownOutcomes, 0, size, (byte) 0);
        for (int i = 0; !needsPairs && i < size; i++) {
            outcomes[i] |= firsts[i] == JoinTable.NONE ? 0 : MATCHED;
            for (int row = firsts[i];
                    against.matched.length > 0 && row != JoinTable.NONE && !against.matched[row];
                    row = against.after(row)) {
                against.matched[row] = true;
            }
        }
    }

    /** Narrows the batch, so that no more of the rows without a match is decoded. */
    private void dropUnmatched(Frame frame) {
        int[] positions = frame.positions();
        int count = 0;
        for (int i = 0; i < size; i++) {
            int first = firsts[i];
            positions[count] = i;
            firsts[count] = first;
            count += ~first >>> 31;
        }
        size = count;
        if (count > 0) {
            frame.keep(positions, count);
        }
    }

    /** Goes on through the batch's pairs. Gives the next that are rows of the join, or null when none is left. */
    private @Nullable Frame nextPairs(JoinTable against) {
        while (cursor < size) {
            int count = pair(against);
            hasProbe = true;
            hasBuild = true;
            Frame pairs = count == 0 ? null : outlet.next(count);
            if (pairs != null && FilterOperator.keep(pairs, shape.residual)) {
                if (shape.kind() != Plan.JoinKind.INNER) {
                    noteMatches(against, pairs);
                }
                if (shape.kind().givesPairs()) {
                    return pairs;
                }
            }
        }
        return null;
    }

    /** Lists up to a batch of the pairs whose keys are equal. */
    private int pair(JoinTable against) {
        int[] next = against.next;
        reserve(next.length == 0 ? size : Selection.MAX_ROWS);
        int count = 0;
        if (next.length == 0) {
            for (int i = 0; i < size; i++) {
                probeRows[count] = i;
                buildRows[count] = firsts[i];
                count += ~firsts[i] >>> 31;
            }
            cursor = size;
            isAligned = count == size;
            return count;
        }
        isAligned = false;
        boolean oneMatchSuffices = !shape.kind().givesPairs() && !shape.buildsLeft;
        while (cursor < size && count < Selection.MAX_ROWS) {
            int row = oneMatchSuffices && outcomes[cursor] >= MATCHED ? JoinTable.NONE : firsts[cursor];
            for (; row != JoinTable.NONE && count < Selection.MAX_ROWS; row = next[row]) {
                probeRows[count] = cursor;
                buildRows[count++] = row;
            }
            firsts[cursor] = row;
            cursor += row == JoinTable.NONE ? 1 : 0;
        }
        return count;
    }

    private void reserve(int rows) {
        if (probeRows.length < rows) {
            probeRows = new int[Vector.capacityFor(rows)];
            buildRows = new int[probeRows.length];
        }
    }

    private void noteMatches(JoinTable against, Frame pairs) {
        int[] passing = pairs.rows().isAll() ? Vector.EVERY_ROW : pairs.rows().rows();
        Vector truth = shape.test == null ? null : pairs.get(shape.test);
        for (int i = 0; shape.tracksProbe() && i < pairs.size(); i++) {
            outcomes[probeRows[passing[i]]] |=
                    truth == null || truth.isTrue(i) ? MATCHED : truth.isNull(i) ? UNKNOWN : 0;
        }
        boolean[] matched = against.matched;
        for (int i = 0, count = matched.length == 0 ? 0 : pairs.size(); i < count; i++) {
            // Reading first keeps the cache lines that threads share from being written again and again.
            if (!matched[buildRows[passing[i]]]) {
                matched[buildRows[passing[i]]] = true;
            }
        }
    }

    /** Gives the probe rows that the join has without a build row, or null if there are none. */
    private @Nullable Frame probeRowsAlone(Frame frame) {
        hasProbe = true;
        hasBuild = false;
        isAligned = shape.kind() == Plan.JoinKind.MARK;
        if (isAligned) {
            return outlet.next(size);
        }
        reserve(size);
        int unwanted = shape.kind() == Plan.JoinKind.SEMI ? 0 : 1;
        int count = 0;
        for (int i = 0; i < size; i++) {
            probeRows[count] = i;
            count += outcomes[i] >> 1 ^ unwanted;
        }
        if (count == 0) {
            return null;
        } else if (shape.kind().givesPairs()) {
            return outlet.next(count);
        }
        frame.keep(probeRows, count);
        return frame;
    }

    /** Gives the build rows that the join has without a probe row. The readers of one table share {@code nextRow}. */
    Operator.Reader buildRowsAlone(JoinTable of, AtomicInteger nextRow) {
        boolean wanted = shape.kind() == Plan.JoinKind.SEMI;
        return () -> {
            table = of;
            hasProbe = false;
            hasBuild = true;
            reserve(Math.min(of.matched.length, Selection.MAX_ROWS));
            for (int from; (from = nextRow.getAndAdd(Selection.MAX_ROWS)) < of.matched.length; ) {
                int count = 0;
                for (int row = from; row < Math.min(of.matched.length, from + Selection.MAX_ROWS); row++) {
                    buildRows[count] = row;
                    count += of.matched[row] == wanted ? 1 : 0;
                }
                if (count > 0) {
                    return outlet.next(count);
                }
            }
            return null;
        };
    }

    private Vector fill(int index, Vector out) {
        int buildIndex = index - shape.probeColumns.size();
        if (buildIndex == shape.buildLayout.size()) {
            fillMarks(out);
        } else if (buildIndex < 0 ? !hasProbe : !hasBuild) {
            out.fillWithNulls();
        } else if (buildIndex >= 0) {
            out.gather(Objects.requireNonNull(table).rows.columns[buildIndex], buildRows);
        } else {
            Vector values = Objects.requireNonNull(batch).get(shape.probeColumns.get(index));
            if (isAligned) {
                return values;
            }
            out.gather(values, probeRows);
        }
        return out;
    }

    private void fillMarks(Vector out) {
        Vector key = shape.isNullAware && !summary.isEmpty
                ? Objects.requireNonNull(batch).get(shape.probeKeys.getFirst())
                : null;
        for (int i = 0; i < out.size; i++) {
            out.words[i] = outcomes[i] >> 1;
            if (outcomes[i] < MATCHED
                    && (outcomes[i] == UNKNOWN || (key != null && (summary.hasNullKey || key.isNull(i))))) {
                out.setNull(i);
            }
        }
        out.bound(0, 1);
    }
}
