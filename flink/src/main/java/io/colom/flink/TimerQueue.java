package io.colom.flink;

import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Keyspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.runtime.state.InternalPriorityQueue;
import org.apache.flink.runtime.state.KeyExtractorFunction;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupedInternalPriorityQueue;
import org.apache.flink.runtime.state.Keyed;
import org.apache.flink.runtime.state.PriorityComparable;
import org.apache.flink.runtime.state.PriorityComparator;
import org.apache.flink.runtime.state.heap.AbstractHeapPriorityQueueElement;
import org.apache.flink.runtime.state.heap.KeyGroupPartitionedPriorityQueue;
import org.apache.flink.util.CloseableIterator;
import org.jspecify.annotations.Nullable;

/**
 * The timers of one key group. Each is a stored key with no value: the group and the serialized timer, which begins
 * with its time. For one thread.
 *
 * <p>The earliest timers are also kept on the heap: {@code head} holds exactly the waiting timers below {@code unread},
 * so a cursor is needed only when it runs empty, and starts from there instead of stepping over timers that have fired.
 *
 * <p>Every change is written to the store at once, except that fired timers are {@linkplain #deleteFired deleted}
 * together. They are the least keys of the group, so one range deletion does for them all.
 */
final class TimerQueue<T> extends AbstractHeapPriorityQueueElement implements InternalPriorityQueue<T> {
    /** How many timers the queues of all key groups keep on the heap together, for one kind of timer. */
    private static final int CACHED_TIMERS = 16 << 10;

    /**
     * Fewer fired timers than this are deleted one by one, since each range deletion costs reads and merges some time.
     */
    private static final int WORTH_A_RANGE = 16;

    private static final byte[] NO_VALUE = {};

    private final Keyspace keyspace;
    private final TypeSerializer<T> serializer;
    private final OutputBuffer out;
    private final byte[] groupStart;
    private final byte[] groupEnd;
    private final int capacity;
    private final NavigableSet<byte[]> head = new TreeSet<>(Arrays::compareUnsigned);

    /** The timers that have fired and are still stored, in order. No waiting timer lies before or between them. */
    private final List<byte[]> fired = new ArrayList<>();

    /** A bound at or below all the waiting timers that {@code head} lacks, or null if it lacks none. */
    private byte @Nullable [] unread;

    /** The first of {@code head}, once it has been deserialized. */
    private @Nullable T first;

    private TimerQueue(
            Keyspace keyspace,
            TypeSerializer<T> serializer,
            OutputBuffer out,
            KeyGroups groups,
            int group,
            int capacity) {
        this.keyspace = keyspace;
        this.serializer = serializer;
        this.out = out;
        this.capacity = capacity;
        groupStart = groups.start(group);
        groupEnd = groups.start(group + 1);
        unread = groupStart;
    }

    /** One queue over the timers of a range of key groups. The queue of each group is added to {@code parts}. */
    static <T extends PriorityComparable<? super T> & Keyed<?>> KeyGroupedInternalPriorityQueue<T> forRange(
            Keyspace keyspace,
            TypeSerializer<T> serializer,
            KeyGroupRange range,
            int numberOfKeyGroups,
            List<TimerQueue<?>> parts) {
        OutputBuffer out = new OutputBuffer();
        KeyGroups groups = KeyGroups.of(numberOfKeyGroups);
        int capacity = Math.clamp(CACHED_TIMERS / range.getNumberOfKeyGroups(), 8, 1024);
        return new KeyGroupPartitionedPriorityQueue<T, TimerQueue<T>>(
                KeyExtractorFunction.forKeyedObjects(),
                PriorityComparator.forPriorityComparableObjects(),
                (group, _, _, _) -> {
                    TimerQueue<T> part = new TimerQueue<>(keyspace, serializer, out, groups, group, capacity);
                    parts.add(part);
                    return part;
                },
                range,
                numberOfKeyGroups);
    }

    @Override
    public @Nullable T peek() {
        if (first == null && !isEmpty()) {
            first = deserialize(head.first());
        }
        return first;
    }

    @Override
    public @Nullable T poll() {
        T timer = peek();
        if (timer != null) {
            fired.add(head.removeFirst());
            first = null;
            if (fired.size() == capacity) {
                deleteFired();
            }
        }
        return timer;
    }

    /** Makes the store hold just the waiting timers, as it must before anything else reads it. */
    void deleteFired() {
        if (fired.size() < WORTH_A_RANGE) {
            fired.forEach(keyspace::delete);
        } else {
            byte[] last = fired.getLast();
            keyspace.deleteRange(KeyRange.of(fired.getFirst(), Arrays.copyOf(last, last.length + 1)));
        }
        fired.clear();
    }

    /** Adds a timer unless it is there, and gives true if that changed the first one. */
    @Override
    public boolean add(T timer) {
        refillIfEmpty();
        byte[] key = serialize(timer);
        if (!fired.isEmpty() && Arrays.compareUnsigned(key, fired.getLast()) <= 0) {
            deleteFired();
        }
        if (unread != null && Arrays.compareUnsigned(key, unread) >= 0) {
            keyspace.put(key, NO_VALUE);
            return false;
        } else if (head.contains(key)) {
            return false;
        }
        keyspace.put(key, NO_VALUE);
        head.add(key.clone());
        if (head.size() > capacity) {
            unread = head.removeLast();
        }
        return forgetIfFirst(key);
    }

    /** Removes a timer if it is there, and gives true if it was the first one. */
    @Override
    public boolean remove(T timer) {
        if (isEmpty()) {
            return false;
        }
        byte[] key = serialize(timer);
        boolean wasFirst = forgetIfFirst(key);
        if (head.remove(key) || (unread != null && Arrays.compareUnsigned(key, unread) >= 0)) {
            keyspace.delete(key);
        }
        return wasFirst;
    }

    private boolean forgetIfFirst(byte[] key) {
        boolean isFirst = Arrays.equals(key, head.first());
        first = isFirst ? null : first;
        return isFirst;
    }

    @Override
    public void addAll(@Nullable Collection<? extends T> timers) {
        if (timers != null) {
            timers.forEach(this::add);
        }
    }

    @Override
    public boolean isEmpty() {
        refillIfEmpty();
        return head.isEmpty();
    }

    private void refillIfEmpty() {
        if (!head.isEmpty() || unread == null) {
            return;
        }
        try (Cursor cursor = keyspace.cursor(KeyRange.of(unread, groupEnd))) {
            boolean hasMore = cursor.next();
            for (; hasMore && head.size() < capacity; hasMore = cursor.next()) {
                head.add(cursor.key());
            }
            unread = hasMore ? cursor.key() : null;
        }
    }

    @Override
    public int size() {
        int size = head.size();
        if (unread != null) {
            try (Cursor cursor = keyspace.cursor(KeyRange.of(unread, groupEnd))) {
                while (cursor.next()) {
                    size++;
                }
            }
        }
        return size;
    }

    @Override
    public CloseableIterator<T> iterator() {
        deleteFired();
        Stream<T> timers =
                Cursors.keys(keyspace, KeyRange.of(groupStart, groupEnd)).map(this::deserialize);
        return CloseableIterator.adapterForIterator(timers.iterator(), timers);
    }

    private byte[] serialize(T timer) {
        try {
            out.clear();
            out.write(groupStart);
            serializer.serialize(timer, out);
            return out.bytes();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot serialize a timer", e);
        }
    }

    private T deserialize(byte[] key) {
        try {
            return serializer.deserialize(
                    new DataInputDeserializer(key, groupStart.length, key.length - groupStart.length));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot deserialize a timer", e);
        }
    }
}
