package io.colom.query.exec.window;

import io.colom.query.exec.operator.Sink;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.memory.QueryMemory;
import io.colom.query.memory.RowBuffer;
import io.colom.query.typing.Terms;
import io.colom.query.value.Block;
import io.colom.query.value.BlockBuilder;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a window operator, in order, which can be read at any position. After the terms of its layout each row
 * has the number of its partition and that of its group of peers. Both only ever rise.
 */
final class SortedRows implements Sink {
    final RowBuffer buffer;
    final int partitionColumn;
    final int peersColumn;

    private final List<Term> layout;
    private final int partitionKeys;
    private final int keys;
    private final BlockBuilder builder;
    private @Nullable Block previous;
    private long partition;
    private long peers;

    /** The position of each block's first row, and then the number of rows. */
    private long[] starts = {0};

    /**
     * Takes rows whose layout begins with {@code keys} keys, of which the first {@code partitionKeys} partition them.
     */
    SortedRows(List<Term> layout, int partitionKeys, int keys, QueryMemory memory) {
        this.layout = layout;
        this.partitionKeys = partitionKeys;
        this.keys = keys;
        partitionColumn = layout.size();
        peersColumn = partitionColumn + 1;
        buffer = new RowBuffer(Terms.concat(Terms.typesOf(layout), List.of(DataType.LONG, DataType.LONG)), memory);
        builder = buffer.newBuilder();
    }

    int indexOf(Term term) {
        return layout.indexOf(term);
    }

    @Override
    public void accept(Frame frame) {
        int size = frame.size();
        Vector[] columns = Arrays.copyOf(frame.getAll(layout), peersColumn + 1);
        columns[partitionColumn] = frame.take(DataType.LONG, size);
        columns[peersColumn] = frame.take(DataType.LONG, size);
        for (int row = 0; row < size; row++) {
            int same = row > 0
                    ? sameKeys(columns, row, columns, row - 1)
                    : previous == null ? keys : sameKeys(columns, 0, previous.columns, 0);
            partition += same < partitionKeys ? 1 : 0;
            peers += same < keys ? 1 : 0;
            columns[partitionColumn].words[row] = partition;
            columns[peersColumn].words[row] = peers;
        }
        previous = Block.copyOf(Arrays.copyOf(columns, keys), Vector.EVERY_ROW, size - 1, 1);
        builder.add(columns, size);
    }

    private int sameKeys(Vector[] columns, int row, Vector[] others, int otherRow) {
        int same = 0;
        while (same < keys && columns[same].isSame(row, others[same], otherRow)) {
            same++;
        }
        return same;
    }

    @Override
    public void finish() {
        builder.flush();
        starts = new long[buffer.blocks() + 1];
        for (int block = 0; block < buffer.blocks(); block++) {
            starts[block + 1] = starts[block] + buffer.rowsOf(block);
        }
    }

    long startOf(int block) {
        return starts[block];
    }

    Cursor newCursor() {
        return new Cursor();
    }

    /** A reader of rows near each other. It keeps the last two blocks, since either may have been read from disk. */
    final class Cursor {
        /** The columns of the block that the cursor is in. */
        Vector[] columns = {};

        private long start;
        private long end;
        private int block = -1;
        private Vector[] otherColumns = {};
        private int otherBlock = -1;

        /** Moves to a position, and gives its row within {@link #columns}. */
        int seek(long position) {
            if (position < start || position >= end) {
                int found = Arrays.binarySearch(starts, position);
                int wanted = found < 0 ? -found - 2 : found;
                Vector[] read = wanted == otherBlock ? otherColumns : buffer.read(wanted).columns;
                otherColumns = columns;
                otherBlock = block;
                columns = read;
                block = wanted;
                start = starts[wanted];
                end = starts[wanted + 1];
            }
            return (int) (position - start);
        }

        /** Finds the first position after one at which a column of rising numbers has another, or else the end. */
        long endOfRun(long position, int column) {
            int row = seek(position);
            long number = columns[column].words[row];
            while (columns[column].max == number) {
                if (end == starts[starts.length - 1]) {
                    return end;
                }
                row = seek(end);
            }
            while (columns[column].words[row] == number) {
                row++;
            }
            return start + row;
        }
    }
}
