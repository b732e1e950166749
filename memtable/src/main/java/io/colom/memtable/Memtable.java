package io.colom.memtable;

import io.colom.codecs.bytes.Words;
import io.colom.records.Keys;
import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.EntryKind;
import io.colom.run.Fragment;
import io.colom.run.memory.Cache;
import io.colom.run.memory.MemoryBudget;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The memtable: the latest writes to all of a store's keyspaces, off the heap, with no object for each entry.
 *
 * <p>One thread at a time writes, with rising sequence numbers; any number read. A key has one node in the {@link
 * SkipList}, and from it hang its versions, newest first. They lie in slabs of their own, so that a search of the list
 * stays within the processor's cache. A version is known by its address, and never changes:
 *
 * <pre>
 * sequence (8) | older version (4) | value length and flags (4) | value | expiry (8), if it has one
 * </pre>
 *
 * One overwrite in eight, on average, is also a milestone in its key's {@link History}, through which a reader at an
 * old snapshot passes over any number of newer versions in logarithmic time.
 */
public final class Memtable implements AutoCloseable {
    /** The address that stands for no version of a key. */
    public static final int NO_VERSION = 0;

    public static final int SCAN_SLOTS = 2048;

    private static final int OLDER = 8;
    private static final int LENGTH_AND_FLAGS = 12;
    private static final int VALUE = 16;
    private static final int HAS_EXPIRY = EntryKind.MASK + 1;
    private static final int FLAG_BITS = 3;
    private static final RangeDeletions NO_DELETIONS = RangeDeletions.unmanaged();
    private static final long MAX_DEAD_KEY_BYTES = 1 << 20;
    private static final int VERSIONS_PER_MILESTONE = 8;

    private final MemoryBudget budget;
    private final Slabs slabs = new Slabs(Arena.ofShared());
    private final Slabs.Allocator versions = slabs.new Allocator(1);
    private final Slabs.Allocator rangeBounds = slabs.new Allocator(4);
    private final History history = new History(slabs);
    private final SkipList list = new SkipList(slabs);
    private final UnlinkedNodes unlinked = new UnlinkedNodes(list);
    private final NodeIndex index = new NodeIndex(list, slabs);
    private final RecentWrites recent = new RecentWrites();
    private final Cache.Slots scanSlots;
    private final DeadKeys deadKeys;
    private volatile AtomicLongArray lastSequences = new AtomicLongArray(1);
    /**
     * By keyspace, the greatest {@linkplain Words#head head} of any key. Publishing a write's sequence number publishes
     * it.
     */
    private volatile long[] greatestHeads = new long[1];

    private volatile RangeDeletions[] deletions = {};
    private volatile @Nullable NodeArray sorted;
    private Runnable onClose = () -> {};
    private long deadKeyBytes;
    private long lastSequence;
    private volatile long sizeBytes;

    public Memtable(MemoryBudget budget) {
        this(budget, new DeadKeys(Math.min(MAX_DEAD_KEY_BYTES, budget.limitBytes() / 128)));
    }

    private Memtable(MemoryBudget budget, DeadKeys deadKeys) {
        this.budget = budget;
        this.deadKeys = deadKeys;
        scanSlots = budget.cache().newSlots(SCAN_SLOTS);
    }

    /** Makes the empty memtable that takes the writes after this one's. The two share their {@link DeadKeys}. */
    public Memtable successor() {
        return new Memtable(budget, deadKeys);
    }

    /** Adds a version whose key and value are both parts of {@code data}. */
    public void add(
            int keyspace,
            long sequence,
            EntryKind kind,
            long expiry,
            byte[] data,
            int key,
            int keyEnd,
            int value,
            int valueEnd) {
        long hash = Keys.hash(data, key, keyEnd);
        int node = index.find(keyspace, data, key, keyEnd, hash);
        int older = node == 0 ? NO_VERSION : list.newestVersion(node);
        int version = newVersion(sequence, kind, expiry, older, data, value, valueEnd - value);
        if (node == 0) {
            node = unlinked.add(keyspace, data, key, keyEnd, version);
            index.add(keyspace, hash, node);
            noteHead(keyspace, Words.head(data, key, keyEnd));
        } else {
            list.setNewestVersion(node, version);
            if (ThreadLocalRandom.current().nextInt(VERSIONS_PER_MILESTONE) == 0) {
                list.setMilestones(node, history.push(list.milestones(node), sequence, version));
            }
        }
        recent.note(sequence, node);
        if (kind != EntryKind.DELETE) {
            deadKeys.notePut(keyspace, data, key, keyEnd);
        }
        wrote(keyspace, sequence);
    }

    private void noteHead(int keyspace, long head) {
        if (Long.compareUnsigned(head, greatestHead(keyspace)) > 0) {
            if (keyspace >= greatestHeads.length) {
                greatestHeads = Arrays.copyOf(greatestHeads, 2 * keyspace);
            }
            greatestHeads[keyspace] = head;
        }
    }

    /** No key of a keyspace has a greater {@linkplain Words#head head} than this, unsigned. */
    public long greatestHead(int keyspace) {
        long[] heads = greatestHeads;
        return keyspace < heads.length ? heads[keyspace] : 0;
    }

    /**
     * Allocates some of the memory that coming writes will fill, and gives false if enough is ready. Any thread may
     * call this at any time. The next write counts that memory in the memtable's size.
     */
    public boolean prepareSpace() {
        return versions.prepareSpare() || list.prepareSpace();
    }

    private int newVersion(long sequence, EntryKind kind, long expiry, int older, byte[] data, int value, int length) {
        boolean expires = expiry != Entry.NEVER;
        int version = versions.allocate(VALUE + length + (expires ? Long.BYTES : 0));
        MemorySegment slab = slabs.slab(version);
        long offset = Slabs.offset(version);
        slab.set(ValueLayout.JAVA_LONG_UNALIGNED, offset, sequence);
        slab.set(ValueLayout.JAVA_INT_UNALIGNED, offset + OLDER, older);
        int flags = kind.code() | (expires ? HAS_EXPIRY : 0);
        slab.set(ValueLayout.JAVA_INT_UNALIGNED, offset + LENGTH_AND_FLAGS, (length << FLAG_BITS) | flags);
        MemorySegment.copy(data, value, slab, ValueLayout.JAVA_BYTE, offset + VALUE, length);
        if (expires) {
            slab.set(ValueLayout.JAVA_LONG_UNALIGNED, offset + VALUE + length, expiry);
        }
        return version;
    }

    /**
     * Adds a put of the value that a merge operand makes, if {@code operand} is still the key's newest version. The put
     * has the same sequence number, so whoever would have seen the operand sees the put instead.
     */
    public void resolve(int keyspace, byte[] key, int operand, byte[] value) {
        int node = index.find(keyspace, key, 0, key.length, Keys.hash(key, 0, key.length));
        if (list.newestVersion(node) == operand) {
            list.setNewestVersion(
                    node, newVersion(sequence(operand), EntryKind.PUT, Entry.NEVER, operand, value, 0, value.length));
            reserveGrowth();
        }
    }

    /**
     * Adds a range deletion, of a batch whose first sequence number is {@code batchStart}. The bounds must not change.
     */
    public void deleteRange(int keyspace, long batchStart, long sequence, byte[] start, byte[] end) {
        RangeDeletions ranges = deletions(keyspace);
        if (ranges == NO_DELETIONS) {
            ranges = new RangeDeletions(slabs, rangeBounds, history);
            RangeDeletions[] grown = Arrays.copyOf(deletions, Math.max(deletions.length, keyspace + 1));
            grown[keyspace] = ranges;
            deletions = grown;
        }
        ranges.add(new Fragment(start, end, sequence), batchStart);
        wrote(keyspace, sequence);
    }

    private void wrote(int keyspace, long sequence) {
        if (keyspace >= lastSequences.length()) {
            lastSequences = new AtomicLongArray(IntStream.range(0, 2 * keyspace)
                    .mapToLong(this::lastSequence)
                    .toArray());
        }
        lastSequences.setRelease(keyspace, sequence);
        lastSequence = sequence;
        deadKeys.noteWrite(sequence);
        reserveGrowth();
    }

    private void reserveGrowth() {
        long sortingBytes = index.capacity() * Long.BYTES;
        long grown = slabs.sizeBytes() + sortingBytes;
        if (grown != sizeBytes) {
            budget.reserve(grown - sizeBytes);
            sizeBytes = grown;
            // These are not part of its size, since a flush does not free them.
            long known = deadKeys.heapBytes();
            budget.reserve(known - deadKeyBytes);
            deadKeyBytes = known;
        }
    }

    /** The memory that this memtable's writes take. Before its flush, that is zero only if it is empty. */
    public long sizeBytes() {
        return sizeBytes;
    }

    /** The number of keys, of all keyspaces. Any thread but the writer may see an older count. */
    public int keyCount() {
        return index.size();
    }

    /** The sequence number of the last write. Until writing has ended, only the writer may ask. */
    public long lastSequence() {
        return lastSequence;
    }

    /** The ids of the keyspaces that have writes here. Until writing has ended, only the writer may ask. */
    public int[] keyspaces() {
        return IntStream.range(0, lastSequences.length())
                .filter(keyspace -> lastSequence(keyspace) > 0)
                .toArray();
    }

    /** The sequence number of the last write to a keyspace, which may not be visible yet; or zero. */
    public long lastSequence(int keyspace) {
        AtomicLongArray all = lastSequences;
        return keyspace < all.length() ? all.get(keyspace) : 0;
    }

    /** Samples a keyspace's keys in ascending order, taking about one in 2^{@code log2Spacing}. */
    public List<byte[]> sampleKeys(int keyspace, int log2Spacing) {
        List<byte[]> keys = new ArrayList<>();
        IntConsumer addKey = node -> {
            int length = list.keyLength(node);
            byte[] padded = new byte[length + Long.BYTES];
            list.copyKey(node, length, padded);
            keys.add(Arrays.copyOf(padded, length));
        };
        NodeArray nodes = sorted;
        if (nodes == null) {
            unlinked.catchUp();
            list.sample(keyspace, log2Spacing, addKey);
        } else {
            new SortedNodes(list, slabs, nodes).sample(keyspace, log2Spacing, addKey);
        }
        return keys;
    }

    /** The {@link #SCAN_SLOTS} cache slots for the columns and masks that scans have made of this memtable's rows. */
    public Cache.Slots scanSlots() {
        return scanSlots;
    }

    /** The known stretches of dead keys, in this memtable and in all older data. Each put here cuts its key out. */
    public DeadKeys deadKeys() {
        return deadKeys;
    }

    public RangeDeletions deletions(int keyspace) {
        RangeDeletions[] all = deletions;
        return keyspace < all.length && all[keyspace] != null ? all[keyspace] : NO_DELETIONS;
    }

    public EntryCursor cursor(int keyspace) {
        NodeArray nodes = sorted;
        if (nodes == null) {
            unlinked.catchUp();
        }
        return new MemtableCursor(this, list, nodes == null ? list : new SortedNodes(list, slabs, nodes), keyspace);
    }

    /**
     * Returns a maker of cursors over just the keys that have a version with a sequence number in {@code (after,
     * upTo]}, or null if {@code after} is too long ago. {@code upTo} must have been published.
     */
    public @Nullable Supplier<EntryCursor> writtenBetween(int keyspace, long after, long upTo) {
        int[] candidates = recent.between(after, upTo);
        if (candidates == null) {
            return null;
        }
        long[] nodes = Arrays.stream(candidates)
                .filter(node -> {
                    int version = list.keyspace(node) == keyspace ? visibleVersion(node, upTo) : NO_VERSION;
                    return version != NO_VERSION && sequence(version) > after;
                })
                .mapToLong(Integer::toUnsignedLong)
                .toArray();
        new NodeSorter(list, nodes).sort();
        NodeArray inOrder = new NodeArray(nodes);
        return () -> new MemtableCursor(this, list, new SortedNodes(list, slabs, inOrder), keyspace);
    }

    /** Ends writing, and sorts the keys into an array unless a cursor has linked them. An array is quicker to read. */
    public void seal() {
        if (sorted == null) {
            long[] nodes = unlinked.sortedUnlessLinked();
            sorted = nodes == null ? null : new NodeArray(nodes);
        }
    }

    /** The newest version of a key, with its {@linkplain Keys#hash hash}, that a reader at {@code snapshot} sees. */
    public int find(int keyspace, byte[] key, long hash, long snapshot) {
        int node = index.find(keyspace, key, 0, key.length, hash);
        return node == 0 ? NO_VERSION : visibleVersion(node, snapshot);
    }

    /** The newest version of a node that a reader at {@code snapshot} sees. */
    int visibleVersion(int node, long snapshot) {
        int version = list.newestVersion(node);
        if (sequence(version) <= snapshot) {
            return version;
        }
        int milestone = history.oldestAfter(list.milestones(node), snapshot);
        version = milestone == History.EMPTY ? version : history.payload(milestone);
        while (version != NO_VERSION && sequence(version) > snapshot) {
            version = older(version);
        }
        return version;
    }

    public long sequence(int version) {
        return slabs.slab(version).get(ValueLayout.JAVA_LONG_UNALIGNED, Slabs.offset(version));
    }

    /** Copies a version's sequence number, kind and expiry into an entry, whose key stays as it is. */
    public void read(int version, Entry entry) {
        MemorySegment slab = slabs.slab(version);
        long offset = Slabs.offset(version);
        int lengthAndFlags = slab.get(ValueLayout.JAVA_INT_UNALIGNED, offset + LENGTH_AND_FLAGS);
        entry.sequence = slab.get(ValueLayout.JAVA_LONG_UNALIGNED, offset);
        entry.tag = lengthAndFlags & EntryKind.MASK;
        entry.expiry = (lengthAndFlags & HAS_EXPIRY) == 0
                ? Entry.NEVER
                : slab.get(ValueLayout.JAVA_LONG_UNALIGNED, offset + VALUE + (lengthAndFlags >>> FLAG_BITS));
    }

    public int valueLength(int version) {
        return field(version, LENGTH_AND_FLAGS) >>> FLAG_BITS;
    }

    public void copyValue(int version, byte[] target, int at) {
        long value = Slabs.offset(version) + VALUE;
        MemorySegment.copy(slabs.slab(version), ValueLayout.JAVA_BYTE, value, target, at, valueLength(version));
    }

    /** Fills all of {@code target} with a value's bytes from {@code from} on, of which there must be enough. */
    public void copyPart(int version, int from, byte[] target) {
        long part = Slabs.offset(version) + VALUE + from;
        MemorySegment.copy(slabs.slab(version), ValueLayout.JAVA_BYTE, part, target, 0, target.length);
    }

    public int older(int version) {
        return field(version, OLDER);
    }

    private int field(int version, int field) {
        return slabs.slab(version).get(ValueLayout.JAVA_INT_UNALIGNED, Slabs.offset(version) + field);
    }

    /**
     * Moves a flushed memtable to other memory, such as a mapped file. Each piece of its memory is handed to {@code
     * move}, always in the same order, and the copy that comes back is used from then on, for reading only. Reads that
     * are under way may finish in the old pieces.
     */
    public void relocate(UnaryOperator<MemorySegment> move) {
        NodeArray nodes = sorted;
        if (nodes == null) {
            unlinked.catchUp();
        } else {
            nodes.relocate(slabs, move);
        }
        slabs.relocate(move);
        index.relocate(move);
    }

    /**
     * Sets the action that {@link #close} runs to free the memory that this memtable was {@linkplain #relocate
     * relocated} to.
     */
    public synchronized void alsoOnClose(Runnable free) {
        onClose = free;
    }

    /**
     * Frees the memory that this memtable had before it was {@linkplain #relocate relocated}. No read may still be in
     * it.
     */
    public synchronized void freeOwnMemory() {
        slabs.close();
        budget.release(sizeBytes + deadKeyBytes);
        sizeBytes = 0;
        deadKeyBytes = 0;
    }

    /** Frees the memory. A thread that is still reading it gets an {@link IllegalStateException}. */
    @Override
    public synchronized void close() {
        freeOwnMemory();
        scanSlots.close();
        onClose.run();
    }
}
