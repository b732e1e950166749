package io.colom.codecs;

import java.util.Arrays;
import java.util.function.LongPredicate;

/**
 * Each run of equal values once.
 *
 * <pre>
 * varint  runs
 * column  ends    the index after each run
 * column  values
 *
 * {7, 7, 7, 9} is 2 runs, ends {3, 4}, values {7, 9}
 * </pre>
 */
final class RunLengthColumn extends IntColumn {
    private final PackedColumn ends;
    private final PackedColumn values;

    RunLengthColumn(ByteScanner in, int size) {
        super(size);
        int runs = in.getCount(size);
        ends = PackedColumn.readPart(in, runs);
        values = PackedColumn.readPart(in, runs);
        if ((runs == 0 ? 0 : ends.get(runs - 1)) != size) {
            throw new MalformedDataException("the runs of a column do not add up to its size");
        }
    }

    static IntPlan plan(long[] values, int size) {
        int runs = Math.min(1, size);
        for (int i = 1; i < size; i++) {
            runs += values[i] == values[i - 1] ? 0 : 1;
        }
        long[] ends = new long[runs];
        long[] distinct = new long[runs];
        int run = 0;
        for (int i = 0; i < size; i++) {
            if (i + 1 == size || values[i + 1] != values[i]) {
                ends[run] = i + 1L;
                distinct[run++] = values[i];
            }
        }
        IntPlan endPlan = PackedColumn.planPart(ends, runs);
        IntPlan valuePlan = PackedColumn.planPart(distinct, runs);
        return new IntPlan(IntEncoding.RUN_LENGTH, 5 + endPlan.sizeBytes() + valuePlan.sizeBytes(), out -> {
            endPlan.writeTo(out.putVarint(ends.length));
            valuePlan.writeTo(out);
        });
    }

    @Override
    public IntEncoding encoding() {
        return IntEncoding.RUN_LENGTH;
    }

    @Override
    public long get(int index) {
        return values.get(runOf(index));
    }

    @Override
    public void decode(int from, int count, long[] out) {
        int done = 0;
        for (int run = runOf(from); done < count; run++) {
            int end = Math.clamp(ends.get(run) - from, done, count);
            Arrays.fill(out, done, end, values.get(run));
            done = end;
        }
    }

    @Override
    void keepBetween(long low, long high, Selection selection) {
        keepWhere(value -> value >= low && value <= high, selection);
    }

    /** Tests each run once. */
    @Override
    void keepWhere(LongPredicate test, Selection selection) {
        int start = 0;
        for (int run = 0; run < ends.size; run++) {
            int end = (int) ends.get(run);
            if (!test.test(values.get(run))) {
                selection.removeRange(start, end);
            }
            start = end;
        }
    }

    @Override
    public int lowerBound(long value, byte[] scratch) {
        int run = values.lowerBound(value, scratch);
        return run == 0 ? 0 : (int) ends.get(run - 1);
    }

    private int runOf(int index) {
        return ends.bisect(index + 1L, 0, ends.size);
    }
}
