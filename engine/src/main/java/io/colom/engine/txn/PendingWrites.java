package io.colom.engine.txn;

import io.colom.engine.base.Lifetimes;
import io.colom.engine.log.BatchReader;
import io.colom.engine.read.DeadKeyWalk;
import io.colom.engine.read.Visibility;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.memtable.DeadKeys;
import io.colom.memtable.RangeDeletions;
import io.colom.records.Keys;
import io.colom.run.Aging;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import io.colom.run.Fragment;
import io.colom.run.MergeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's own writes to one keyspace, as its reads see them. They are numbered from one, so that a
 * cursor or a query can leave out those that came after it. One thread adds and gets; any may read what {@link #sorted}
 * has given.
 */
final class PendingWrites {
    private static final long DEAD_KEY_BYTES = 256 << 10;

    private final Map<Slot, Slot> byKey = new HashMap<>();

    /** The keys in the order of their first writes. Only cursors need them sorted, so that waits for the first. */
    private final List<Slot> slots = new ArrayList<>();

    private @Nullable NavigableMap<byte[], Slot> sorted;
    private int sortedCount;
    private @Nullable DeadKeys deadKeys;
    private volatile @Nullable RangeDeletions deletions;
    private int count;

    /** A key and its writes. */
    static final class Slot {
        final byte[] key;
        private final int hash;
        private volatile @Nullable Write newest;

        private Slot(byte[] key) {
            this.key = key;
            hash = (int) Keys.hash(key, 0, key.length);
        }

        /** Whether one of the first {@code asOf} writes is to this key. */
        boolean isWritten(int asOf) {
            return visible(asOf) != null;
        }

        /** The lifetime of the last of those writes. */
        long lifetime(int asOf) {
            return Objects.requireNonNull(visible(asOf)).lifetime;
        }

        private @Nullable Write visible(int asOf) {
            Write write = newest;
            while (write != null && write.number > asOf) {
                write = write.older;
            }
            return write;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Slot slot && Arrays.equals(key, slot.key);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Writes are never compared.
    private record Write(
            int number,
            EntryKind kind,
            long lifetime,
            byte[] value,
            @Nullable Write older) {}

    int count() {
        return count;
    }

    List<Slot> slots() {
        return slots;
    }

    NavigableMap<byte[], Slot> sorted() {
        sorted = sorted == null ? new ConcurrentSkipListMap<>(Keys::compare) : sorted;
        for (Slot slot : slots.subList(sortedCount, slots.size())) {
            sorted.put(slot.key, slot);
        }
        sortedCount = slots.size();
        return sorted;
    }

    void add(BatchReader write) {
        count++;
        if (deadKeys != null) {
            deadKeys.noteWrite(count);
        }
        if (write.kind() == EntryKind.DELETE_RANGE) {
            RangeDeletions ranges = Objects.requireNonNullElseGet(deletions, RangeDeletions::unmanaged);
            ranges.add(new Fragment(write.rangeStart, write.rangeEnd, count), count);
            deletions = ranges;
            return;
        }
        Slot fresh = new Slot(Arrays.copyOfRange(write.array, write.key, write.keyEnd));
        Slot slot = Objects.requireNonNullElse(byKey.putIfAbsent(fresh, fresh), fresh);
        Write older = slot.newest;
        if (older == null) {
            slots.add(slot);
        }
        byte[] value = Arrays.copyOfRange(write.array, write.value, write.valueEnd);
        slot.newest = new Write(count, write.kind(), write.millis, value, older);
        if (deadKeys != null && write.kind().hasValue()) {
            deadKeys.notePut(0, slot.key, 0, slot.key.length);
        }
    }

    /** The ranges between two bounds that the first {@code asOf} writes delete, in key order. */
    List<Fragment> deletedRanges(byte[] start, byte[] end, int asOf) {
        RangeDeletions ranges = deletions;
        if (ranges == null) {
            return List.of();
        }
        List<Fragment> deleted = new ArrayList<>();
        for (byte[] from = start; Keys.compare(from, end) < 0; ) {
            Fragment fragment = ranges.fragmentAt(from, asOf);
            if (fragment.sequence != Fragment.NOT_DELETED) {
                deleted.add(fragment.within(from, end));
            }
            from = fragment.end;
        }
        return deleted;
    }

    /**
     * Makes the walk over dead keys for a cursor that sees the writes so far. What lies beneath those is a snapshot,
     * and never changes.
     */
    DeadKeyWalk deadKeyWalk(Aging aging, long nowMillis, LongAdder totalSteps) {
        if (deadKeys == null) {
            deadKeys = new DeadKeys(DEAD_KEY_BYTES);
            deadKeys.noteWrite(count);
        }
        DeadKeys.Reader reader = new DeadKeys.Reader(0, count, aging, aging.cutoff(nowMillis));
        return new DeadKeyWalk(deadKeys, reader, action -> action.accept(count), totalSteps);
    }

    /** The nearest key that has a write: forwards from a bound, or backwards from before it. */
    byte @Nullable [] nearestKey(byte[] bound, boolean forwards) {
        return forwards ? sorted().ceilingKey(bound) : sorted().lowerKey(bound);
    }

    /** The range deletion over a key among the first {@code asOf} writes, or null if there is none. */
    @Nullable
    Fragment deletionAt(byte[] key, int asOf) {
        RangeDeletions ranges = deletions;
        Fragment fragment = ranges == null ? Fragment.NONE : ranges.fragmentAt(key, asOf);
        return fragment.sequence == Fragment.NOT_DELETED ? null : fragment;
    }

    /** Returns a key's value after the first {@code asOf} writes. Asks for the {@code stored} value only if need be. */
    byte @Nullable [] get(byte[] key, int asOf, KeyspaceConfig config, Supplier<byte @Nullable []> stored) {
        Slot absent = new Slot(key);
        return get(byKey.getOrDefault(absent, absent), asOf, config::operator, stored);
    }

    byte @Nullable [] get(Slot slot, int asOf, Supplier<MergeFunction> operator, Supplier<byte @Nullable []> stored) {
        byte[] key = slot.key;
        Fragment deletion = deletionAt(key, asOf);
        long deletedAt = deletion == null ? 0 : deletion.sequence;
        List<byte[]> operands = new ArrayList<>(0);
        Write write = slot.visible(asOf);
        for (; write != null && write.number > deletedAt && write.kind() == EntryKind.MERGE; write = write.older) {
            operands.add(write.value);
        }
        byte[] value;
        if (write != null && write.number > deletedAt) {
            value = write.kind() == EntryKind.PUT ? write.value.clone() : null;
        } else {
            value = deletion == null ? stored.get() : null;
        }
        return operands.isEmpty() ? value : operator.get().apply(key, value, operands.reversed());
    }

    /**
     * When the last part of a key's value expires, or {@link Lifetimes#ABSENT}. It asks for the {@code stored} expiry
     * only if it must.
     */
    long expiry(byte[] key, LongUnaryOperator expiryOfLifetime, LongSupplier stored) {
        Fragment deletion = deletionAt(key, count);
        long deletedAt = deletion == null ? 0 : deletion.sequence;
        long latest = Lifetimes.ABSENT;
        for (Write write = visible(key, count); write != null && write.number > deletedAt; write = write.older) {
            if (write.kind() != EntryKind.DELETE) {
                long expiry = expiryOfLifetime.applyAsLong(write.lifetime);
                latest = Math.max(latest, expiry == Entry.NEVER ? Aging.FOREVER : expiry);
            }
            if (write.kind() != EntryKind.MERGE) {
                return latest;
            }
        }
        return deletion == null ? Math.max(latest, stored.getAsLong()) : latest;
    }

    /** Whether one of the first {@code asOf} writes is to this very key. Range deletions do not count. */
    boolean wrote(byte[] key, int asOf) {
        return visible(key, asOf) != null;
    }

    /** Whether the first {@code asOf} writes leave a key with a value. One of them must be to this very key. */
    boolean isLive(byte[] key, int asOf) {
        Write write = Objects.requireNonNull(visible(key, asOf));
        Fragment deletion = deletionAt(key, asOf);
        return Visibility.isLive(write.kind(), write.number, deletion == null ? 0 : deletion.sequence);
    }

    private @Nullable Write visible(byte[] key, int asOf) {
        Slot slot = byKey.get(new Slot(key));
        return slot == null ? null : slot.visible(asOf);
    }
}
