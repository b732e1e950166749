package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.kernel.Scratch;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.function.LongPredicate;

/**
 * Each run of equal values once; or as ramps, each run of values that are one step apart.
 *
 * <pre>
 * signed varint  step    ramps only
 * varint         runs
 * column         starts  the index at which each run but the first begins
 * column         firsts  the first value of each run
 *
 * {7, 7, 7, 9} is 2 runs, starts {3}, firsts {7, 9}; {22, 23, 0, 1} is step 1, starts {2}, firsts {22, 0}
 * </pre>
 */
public final class RunLengthColumn extends IntColumn {
    private static final int SHORT_RUN = 8;
    private static final int LONG_RUN = 32;

    /** About how many runs are decoded together in the time that it takes to search for one row's. */
    private static final int RUNS_PER_GET = 128;

    private final IntEncoding encoding;
    private final long step;
    private final IntColumn starts;
    private final IntColumn firsts;

    RunLengthColumn(IntEncoding encoding, ByteScanner in, int size) {
        super(size);
        this.encoding = encoding;
        step = encoding == IntEncoding.RAMPS ? in.getSignedVarint() : 0;
        int runs = in.getCount(size);
        if (runs == 0 && size > 0) {
            throw new MalformedDataException("a column has values but no runs");
        }
        starts = IntColumn.readPositions(in, Math.max(0, runs - 1));
        firsts = IntColumn.read(in, runs);
    }

    public static int countRuns(long[] values, int size, long step) {
        long runs = Math.min(1, size);
        for (int i = 1; i < size; i++) {
            long deviation = values[i] - values[i - 1] - step;
            runs += (deviation | -deviation) >>> 63;
        }
        return (int) runs;
    }

    public static IntPlan plan(long[] values, int size, boolean doubles, PartChooser parts) {
        return IntPlan.of(IntEncoding.RUN_LENGTH, planRuns(values, size, 0, doubles, parts));
    }

    public static IntPlan planRamps(long[] values, int size, long step, PartChooser parts) {
        return IntPlan.of(IntEncoding.RAMPS, EncodingPlan.signed(step), planRuns(values, size, step, false, parts));
    }

    private static EncodingPlan planRuns(long[] values, int size, long step, boolean doubles, PartChooser parts) {
        int runs = countRuns(values, size, step);
        long[] starts = new long[runs];
        long[] firsts = Arrays.copyOf(values, runs);
        for (int i = 1, run = 1; i < size; i++) {
            if (values[i] - values[i - 1] != step) {
                starts[run - 1] = i;
                firsts[run++] = values[i];
            }
        }
        return EncodingPlan.of(
                EncodingPlan.varint(runs),
                parts.positions(starts, Math.max(0, runs - 1)),
                parts.plan(firsts, runs, doubles));
    }

    @Override
    public IntEncoding encoding() {
        return encoding;
    }

    @Override
    public long get(int index) {
        int run = starts.upperBound(index);
        return firsts.get(run) + (step == 0 ? 0 : step * (index - start(run)));
    }

    @Override
    public void decode(int from, int count, long[] out) {
        int run = starts.upperBound(from);
        long start = (long) start(run) - from;
        for (int done = 0; done < count; run++) {
            int end = run >= starts.size ? count : Math.clamp(starts.get(run) - from, done, count);
            fill(out, done, end, firsts.get(run) + step * (done - start));
            start = end;
            done = end;
        }
    }

    @Override
    void decodeAll(long[] out, Scratch scratch) {
        long[] values = scratch.entries();
        firsts.decodeAll(values, scratch.inner());
        long[] ends = decodeEnds(scratch.inner());
        if (firsts.size > size / LONG_RUN) {
            addUpSteps(values, ends, out);
            return;
        }
        for (int run = 0, start = 0; run < firsts.size; run++) {
            int end = Math.clamp(ends[run], start, size);
            fill(out, start, end, values[run]);
            start = end;
        }
    }

    /** Decodes short runs as a running sum, which has no branch to mispredict: each run begins with a jump. */
    private void addUpSteps(long[] values, long[] ends, long[] out) {
        Arrays.fill(out, 0, size, step);
        long last = 0;
        for (int run = 0, start = 0; run < firsts.size; run++) {
            out[start] = values[run] - last;
            last = values[run] + step * (ends[run] - 1 - start);
            start = (int) ends[run];
        }
        long sum = 0;
        for (int i = 0; i < size; i++) {
            sum += out[i];
            out[i] = sum;
        }
    }

    /** Decodes the runs once and finds each row's among them, unless the rows are very few or many. */
    @Override
    void gather(Selection selection, long[] out) {
        int count = selection.count();
        if (step != 0 || count * RUNS_PER_GET < firsts.size || count > size / SHORT_RUN) {
            super.gather(selection, out);
            return;
        }
        long[] values = selection.scratch().entries();
        firsts.decodeAll(values, selection.scratch().inner());
        long[] ends = decodeEnds(selection.scratch().inner());
        int[] rows = selection.rows();
        for (int i = 0, run = 0; i < count; i++) {
            while (ends[run] <= rows[i]) {
                run++;
            }
            out[i] = values[run];
        }
    }

    /** Whether each run repeats one value, so that a test is needed only once for each. */
    boolean repeats() {
        return step == 0;
    }

    private long[] decodeEnds(Scratch scratch) {
        long[] ends = scratch.values();
        starts.decodeAll(ends, scratch);
        ends[starts.size] = size;
        return ends;
    }

    private void fill(long[] out, int from, int to, long first) {
        if (step == 0) {
            Arrays.fill(out, from, to, first);
        } else {
            for (int i = from; i < to; i++) {
                out[i] = first + step * (i - from);
            }
        }
    }

    @Override
    void keepBetween(long low, long high, Selection selection) {
        if (step == 0) {
            Selection runs = allRuns(selection);
            firsts.keepBetween(low, high, runs);
            keepRuns(runs, selection);
        } else {
            super.keepBetween(low, high, selection);
        }
    }

    /** Filters by a test, which is applied once for each run of equal values. */
    @Override
    void keepWhere(LongPredicate test, Selection selection) {
        if (step == 0) {
            Selection runs = allRuns(selection);
            firsts.keepWhere(test, runs);
            keepRuns(runs, selection);
        } else {
            super.keepWhere(test, selection);
        }
    }

    private Selection allRuns(Selection selection) {
        Selection runs = selection.scratch().part();
        runs.selectAll(firsts.size);
        return runs;
    }

    private void keepRuns(Selection runs, Selection selection) {
        long[] ends = decodeEnds(runs.scratch());
        int[] kept = runs.rows();
        int from = 0;
        for (int i = 0; i < runs.count(); i++) {
            int start = kept[i] == 0 ? 0 : Math.clamp(ends[kept[i] - 1], from, size);
            selection.removeRange(from, start);
            from = Math.clamp(ends[kept[i]], start, size);
        }
        selection.removeRange(from, size);
    }

    @Override
    public int lowerBound(long value, byte[] scratch) {
        int run = Math.min(firsts.size, firsts.lowerBound(value, scratch)) - 1;
        if (run < 0) {
            return 0;
        }
        int end = run == starts.size ? size : start(run + 1);
        if (step == 0) {
            return end;
        }
        int start = start(run);
        long stepsBelow = Long.divideUnsigned(value - firsts.get(run) - 1, step);
        return Long.compareUnsigned(stepsBelow, (long) end - start) < 0 ? start + (int) stepsBelow + 1 : end;
    }

    private int start(int run) {
        return run == 0 ? 0 : (int) starts.get(run - 1);
    }
}
