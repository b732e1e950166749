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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's own writes to one keyspace, as its reads see them. For one thread. They are numbered from one, so
 * that a cursor can leave out those that came after it.
 */
final class PendingWrites {
    private static final long DEAD_KEY_BYTES = 256 << 10;

    private final DeadKeys deadKeys = new DeadKeys(DEAD_KEY_BYTES);
    private final TreeMap<byte[], Write> newest = new TreeMap<>(Keys::compare);
    private @Nullable RangeDeletions deletions;
    private int count;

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

    void add(BatchReader write) {
        count++;
        deadKeys.noteWrite(count);
        switch (write.kind()) {
            case PUT, MERGE -> {
                byte[] key = addEntry(write);
                deadKeys.notePut(0, key, 0, key.length);
            }
            case DELETE -> addEntry(write);
            case DELETE_RANGE -> {
                deletions = deletions == null ? RangeDeletions.unmanaged() : deletions;
                deletions.add(new Fragment(write.rangeStart, write.rangeEnd, count), count);
            }
        }
    }

    /** Records a write of one key, and gives that key. */
    private byte[] addEntry(BatchReader write) {
        byte[] key = Arrays.copyOfRange(write.array, write.key, write.keyEnd);
        byte[] value = Arrays.copyOfRange(write.array, write.value, write.valueEnd);
        newest.put(key, new Write(count, write.kind(), write.millis, value, newest.get(key)));
        return key;
    }

    /**
     * Makes the walk over dead keys for a cursor that sees the writes so far. What lies beneath those is a snapshot,
     * and never changes.
     */
    DeadKeyWalk deadKeyWalk(Aging aging, long nowMillis, LongAdder totalSteps) {
        DeadKeys.Reader reader = new DeadKeys.Reader(0, count, aging, aging.cutoff(nowMillis));
        return new DeadKeyWalk(deadKeys, reader, action -> action.accept(count), totalSteps);
    }

    /** The nearest key that has a write: forwards from a bound, or backwards from before it. */
    byte @Nullable [] nearestKey(byte[] bound, boolean forwards) {
        return forwards ? newest.ceilingKey(bound) : newest.lowerKey(bound);
    }

    /** The range deletion over a key among the first {@code asOf} writes, or null if there is none. */
    @Nullable
    Fragment deletionAt(byte[] key, int asOf) {
        Fragment fragment = deletions == null ? Fragment.NONE : deletions.fragmentAt(key, asOf);
        return fragment.sequence == Fragment.NOT_DELETED ? null : fragment;
    }

    /** Returns a key's value after the first {@code asOf} writes. Asks for the {@code stored} value only if need be. */
    byte @Nullable [] get(byte[] key, int asOf, KeyspaceConfig config, Supplier<byte @Nullable []> stored) {
        Fragment deletion = deletionAt(key, asOf);
        long deletedAt = deletion == null ? 0 : deletion.sequence;
        List<byte[]> operands = new ArrayList<>(0);
        Write write = visible(key, asOf);
        for (; write != null && write.number > deletedAt && write.kind() == EntryKind.MERGE; write = write.older) {
            operands.add(write.value);
        }
        byte[] value;
        if (write != null && write.number > deletedAt) {
            value = write.kind() == EntryKind.PUT ? write.value.clone() : null;
        } else {
            value = deletion == null ? stored.get() : null;
        }
        return operands.isEmpty() ? value : config.operator().apply(key, value, operands.reversed());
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
        Write write = newest.get(key);
        while (write != null && write.number > asOf) {
            write = write.older;
        }
        return write;
    }
}
