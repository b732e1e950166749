package io.colom.memtable;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A fixed sequence of nodes. It begins on the heap, and leaves it if its memtable is spilled. Any thread may read. */
final class NodeArray {
    final int length;

    /**
     * The nodes while they are on the heap, each in the low half of a long. Cleared only after {@link #offHeap} is set.
     */
    private volatile long @Nullable [] onHeap;

    private volatile MemorySegment offHeap = MemorySegment.NULL;

    NodeArray(long[] nodes) {
        onHeap = nodes;
        length = nodes.length;
    }

    int get(int index) {
        long[] nodes = onHeap;
        return (int) (nodes != null ? nodes[index] : offHeap.getAtIndex(ValueLayout.JAVA_LONG, index));
    }

    /** Moves the nodes among the slabs if they are still on the heap, and from there to where {@code move} says. */
    void relocate(Slabs slabs, UnaryOperator<MemorySegment> move) {
        long[] nodes = onHeap;
        if (nodes != null) {
            MemorySegment copy = slabs.allocateWhole((long) length * Long.BYTES);
            MemorySegment.copy(nodes, 0, copy, ValueLayout.JAVA_LONG, 0, length);
            offHeap = copy;
            onHeap = null;
        }
        offHeap = move.apply(offHeap);
    }
}
