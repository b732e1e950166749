package io.colom.engine.scan;

import io.colom.memtable.Memtable;
import io.colom.run.EntryCursor;
import io.colom.run.memory.Cached;
import java.util.List;
import java.util.function.Supplier;

/**
 * The sequence number at which scans split a memtable's rows of a table that is being written. What scans have worked
 * out about the rows up to the mark still holds, and only the few after it are read each time. The mark moves up when
 * those are no longer few, and when a scan finds that writing has paused. Thread-safe.
 */
final class Watermark extends Cached {
    private static final int HEAP_BYTES = 64;
    private static final int MAX_WRITES_ABOVE = 1024;

    private final int keyspace;
    private final long sequence;

    /**
     * The greatest sequence number that a scan has read at. Scans race to set it, which at worst moves the mark early
     * or late.
     */
    private volatile long lastSeen;

    private Watermark(int keyspace, long sequence, long lastSeen) {
        super(HEAP_BYTES);
        this.keyspace = keyspace;
        this.sequence = sequence;
        this.lastSeen = lastSeen;
    }

    /** Returns a memtable's rows as of a published sequence number: as one source, or as two with the newer first. */
    static List<ScanSource> split(Memtable memtable, int keyspace, long upTo) {
        long mark = markFor(memtable, keyspace, upTo);
        // A range deletion would concern the rows on both sides of the mark.
        Supplier<EntryCursor> recent =
                mark < upTo && memtable.deletions(keyspace).deletesNothing()
                        ? memtable.writtenBetween(keyspace, mark, upTo)
                        : null;
        return recent == null
                ? List.of(new ScanSource.InMemory(memtable, keyspace, upTo, null))
                : List.of(
                        new ScanSource.InMemory(memtable, keyspace, upTo, recent),
                        new ScanSource.InMemory(memtable, keyspace, mark, null));
    }

    private static long markFor(Memtable memtable, int keyspace, long upTo) {
        int slot = ScanSource.InMemory.slot(keyspace, -1);
        long moved = upTo;
        if (memtable.scanSlots().get(slot) instanceof Watermark mark && mark.keyspace == keyspace) {
            long seen = mark.lastSeen;
            mark.lastSeen = Math.max(seen, upTo);
            if (upTo <= mark.sequence || (upTo != seen && upTo - mark.sequence <= MAX_WRITES_ABOVE)) {
                return mark.sequence;
            }
            // Move the mark only as far as the last scan read. The masks are up to date as of that scan, and with a
            // higher mark they would have to consult all the rows below it.
            moved = seen <= upTo && upTo - seen <= MAX_WRITES_ABOVE ? seen : upTo;
        }
        memtable.scanSlots().offer(slot, new Watermark(keyspace, moved, upTo));
        return moved;
    }
}
