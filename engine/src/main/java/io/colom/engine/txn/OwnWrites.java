package io.colom.engine.txn;

import io.colom.compaction.Tree;
import io.colom.engine.base.Lifetimes;
import io.colom.records.Keys;
import io.colom.run.Entry;
import io.colom.run.FileCursor;
import io.colom.run.MergeFunction;
import io.colom.run.MergingCursor;
import io.colom.run.RunCursor;
import io.colom.run.RunFile;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The writes of a {@link WriteSet} to one keyspace, as they were at one moment. Thread-safe. */
public final class OwnWrites implements AutoCloseable {
    private static final int KEYS_PER_PART = 2048;
    private static final int BLOCKS_PER_PART = 64;

    private final Supplier<MergeFunction> operator;
    private final PendingWrites pending;
    private final NavigableMap<byte[], PendingWrites.Slot> slots;
    private final int asOf;
    private final List<SpilledRuns.Layer> layers;
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Takes over a hold on each layer. */
    OwnWrites(Supplier<MergeFunction> operator, PendingWrites pending, List<SpilledRuns.Layer> layers) {
        this.operator = operator;
        this.pending = pending;
        this.layers = layers;
        slots = pending.sorted();
        asOf = pending.count();
    }

    /** Estimates how many keys have been written. */
    public long estimateKeys() {
        return asOf
                + layers.stream()
                        .mapToLong(layer -> Tree.entries(layer.run.files()))
                        .sum();
    }

    /** Shows a visitor the start and the end of each deleted range between two bounds, in key order. */
    public void forEachDeletedRange(byte[] start, byte[] end, BiConsumer<byte[], byte[]> visitor) {
        pending.deletedRanges(start, end, asOf).forEach(range -> visitor.accept(range.start, range.end));
    }

    /** Keys that cut a range into parts that a scan can hold. They ascend, and lie strictly between the bounds. */
    public List<byte[]> cuts(byte[] start, byte[] end) {
        NavigableSet<byte[]> cuts = new TreeSet<>(Keys::compare);
        int count = 0;
        for (byte[] key : slots.subMap(start, end).keySet()) {
            if (++count % KEYS_PER_PART == 0) {
                cuts.add(key);
            }
        }
        FileCursor cursor = new FileCursor(new Entry());
        for (SpilledRuns.Layer layer : layers) {
            for (RunFile file : layer.run.overlapping(start, end)) {
                cursor.open(file);
                int block = Keys.compare(start, file.start()) > 0 ? file.blockFor(start) : 0;
                for (;
                        block < file.summary().blocks()
                                && cursor.firstOf(block)
                                && cursor.entry().compareKey(end) < 0;
                        block += BLOCKS_PER_PART) {
                    cuts.add(cursor.entry().copyKey());
                }
            }
        }
        return List.copyOf(cuts.subSet(start, false, end, false));
    }

    /** Opens a cursor before the first key from a bound on. */
    public Cursor from(byte[] start) {
        return new Cursor(start);
    }

    void writeTo(SpilledRuns.Output out) throws IOException {
        for (Cursor cursor = from(Keys.START); cursor.next(); ) {
            out.add(cursor.key(), cursor.value(_ -> null), cursor.expiry());
        }
    }

    /** Steps forwards through the keys that have a put, an operand or a deletion of their own. For one thread. */
    public final class Cursor {
        private final Iterator<PendingWrites.Slot> later;
        private final MergingCursor spilled = new MergingCursor(
                layers.stream().map(layer -> RunCursor.inPlace(layer.run)).toList());
        private PendingWrites.@Nullable Slot slot;
        private boolean hasSpilled;

        /** Negative if the cursor stands on the slot alone, positive if on the spilled entry alone, zero if on both. */
        private int order;

        private boolean begun;

        private Cursor(byte[] start) {
            later = slots.tailMap(start, true).values().iterator();
            slot = nextSlot();
            hasSpilled = spilled.seek(start);
        }

        private PendingWrites.@Nullable Slot nextSlot() {
            while (later.hasNext()) {
                PendingWrites.Slot next = later.next();
                if (next.isWritten(asOf)) {
                    return next;
                }
            }
            return null;
        }

        public boolean next() {
            slot = begun && order <= 0 ? nextSlot() : slot;
            hasSpilled = hasSpilled && (!begun || order < 0 || spilled.advance());
            begun = true;
            order = slot == null ? 1 : hasSpilled ? -spilled.current().entry.compareKey(slot.key) : -1;
            return slot != null || hasSpilled;
        }

        public byte[] key() {
            return slot != null && order <= 0
                    ? slot.key
                    : spilled.current().entry.copyKey();
        }

        /** The key's value, or null if it is deleted. An operand is applied to the {@code stored} value. */
        public byte @Nullable [] value(Function<byte[], byte @Nullable []> stored) {
            byte[] key = key();
            if (slot != null && order <= 0) {
                return pending.get(slot, asOf, operator, () -> stored.apply(key));
            }
            return pending.deletionAt(key, asOf) == null ? SpilledRuns.valueOf(spilled.current()) : null;
        }

        private long expiry() {
            return slot != null && order <= 0
                    ? Lifetimes.toExpiry(slot.lifetime(asOf), 0)
                    : spilled.current().entry.expiry;
        }
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            layers.forEach(SpilledRuns.Layer::release);
        }
    }
}
