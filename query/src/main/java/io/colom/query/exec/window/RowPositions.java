package io.colom.query.exec.window;

import io.colom.codecs.kernel.Selection;
import io.colom.query.value.Block;
import io.colom.query.value.Vector;

/** Where each row of a block stands: its position, and those at which its partition and its peers start and end. */
final class RowPositions {
    final long[] partitionStarts;
    final long[] partitionEnds;
    final long[] peerStarts;
    final long[] peerEnds;
    final long[] denseRanks;

    Vector[] columns = {};

    /** The position of the block's first row. */
    long first;

    private final SortedRows rows;
    private final SortedRows.Cursor partitions;
    private final SortedRows.Cursor peers;
    private long partitionStart;
    private long partitionEnd;
    private long peerStart;
    private long peerEnd;
    private long denseRank;

    RowPositions(SortedRows rows) {
        this.rows = rows;
        int most = (int) Math.min(rows.buffer.rows(), Selection.MAX_ROWS);
        partitionStarts = new long[most];
        partitionEnds = new long[most];
        peerStarts = new long[most];
        peerEnds = new long[most];
        denseRanks = new long[most];
        partitions = rows.newCursor();
        peers = rows.newCursor();
    }

    /** Turns to the next block, and gives its size. */
    int enter(int index) {
        Block block = rows.buffer.read(index);
        columns = block.columns;
        first = rows.startOf(index);
        for (int row = 0; row < block.size; row++) {
            long position = first + row;
            if (position == partitionEnd) {
                partitionStart = position;
                partitionEnd = partitions.endOfRun(position, rows.partitionColumn);
                denseRank = 0;
            }
            if (position == peerEnd) {
                peerStart = position;
                peerEnd = peers.endOfRun(position, rows.peersColumn);
                denseRank++;
            }
            partitionStarts[row] = partitionStart;
            partitionEnds[row] = partitionEnd;
            peerStarts[row] = peerStart;
            peerEnds[row] = peerEnd;
            denseRanks[row] = denseRank;
        }
        return block.size;
    }
}
