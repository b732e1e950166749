package io.colom.codecs.column;

/**
 * A reader of an {@link IntColumn}, for one thread. The first reads after {@link #bind} fetch single values, as a point
 * lookup wants; if reads go on, they are a scan, and are decoded a batch at a time in their direction.
 */
public final class IntReader {
    private static final int BATCH = 64;
    private static final int SINGLE_READS = 4;
    private static final long[] NO_BATCH = {};
    private static final IntColumn NO_COLUMN = new LinearColumn(0, 0, 0);

    private IntColumn column = NO_COLUMN;
    private boolean linear;
    private long first;
    private long step;
    private long[] batch = NO_BATCH;
    private int batchStart;
    private int batchSize;
    private int singleReads;

    /** Starts on a column, or starts afresh after a jump within it. */
    public void bind(IntColumn newColumn) {
        if (newColumn instanceof LinearColumn line) {
            linear = true;
            first = line.first;
            step = line.step;
        } else {
            linear = false;
            column = newColumn;
            batchSize = 0;
            singleReads = 0;
        }
    }

    public long get(int index) {
        if (linear) {
            return first + index * step;
        }
        int position = index - batchStart;
        return position >= 0 && position < batchSize ? batch[position] : fetch(index);
    }

    private long fetch(int index) {
        if (singleReads < SINGLE_READS) {
            singleReads++;
            return column.get(index);
        }
        if (batch.length == 0) {
            batch = new long[BATCH];
        }
        // Going backwards, keep the following value too: offsets are read in pairs.
        boolean backwards = batchSize > 0 && index < batchStart;
        batchStart = Math.max(0, backwards ? index + 2 - BATCH : index - 1);
        batchSize = 0;
        int count = Math.min(BATCH, column.size - batchStart);
        column.decode(batchStart, count, batch);
        batchSize = count;
        return batch[index - batchStart];
    }
}
