package io.colom.engine.scan;

/**
 * Which entries of a block are live. Immutable. That follows from the table's history up to a sequence number, and not
 * from where merges have put the newer writes; so it holds for as long as the block exists.
 */
final class Mask {
    static final int HEAP_BYTES = 560;

    final long sequence;
    final long[] live;

    Mask(long sequence, long[] live) {
        this.sequence = sequence;
        this.live = live;
    }
}
