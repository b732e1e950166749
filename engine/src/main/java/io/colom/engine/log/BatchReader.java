package io.colom.engine.log;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;
import io.colom.memtable.Memtable;
import io.colom.records.Keys;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import java.util.function.IntConsumer;

/** Steps through the writes of an encoded {@link Batch}, in place. Reusable, by one thread. */
public final class BatchReader {
    private static final byte[] NONE = {};

    public byte[] array = NONE;

    /** Where the current write begins. */
    int start;

    public int keyspace;
    public int key;
    public int keyEnd;
    public int value;

    /** Where the value ends, or the bounds of a range deletion do. */
    public int valueEnd;

    /** The current write's lifetime or expiry (see {@link Batch}), or zero if it has none. */
    public long millis;

    public byte[] rangeStart = NONE;
    public byte[] rangeEnd = NONE;
    /** The current write's first byte. Storing a reference to its kind instead would cost a GC write barrier. */
    private int tag;

    private int at;
    private int limit;

    /** Starts reading {@code batch[from, to)}. The reader lets go of a large array when it comes to the end. */
    @SuppressWarnings("ReferenceEquality") // Skipping the assignment skips a GC write barrier.
    public BatchReader over(byte[] batch, int from, int to) {
        if (array != batch) {
            array = batch;
        }
        at = from;
        limit = to;
        return this;
    }

    public boolean next() {
        if (at >= limit) {
            if (array.length > Keys.MAX_BYTES) {
                array = NONE;
            }
            return false;
        }
        start = at;
        tag = array[at++];
        require((tag & ~(EntryKind.MASK | Batch.HAS_TIME)) == 0);
        keyspace = varint();
        millis = 0;
        boolean hasTime = (tag & Batch.HAS_TIME) != 0;
        if (kind() == EntryKind.DELETE_RANGE) {
            require(!hasTime);
            readRange();
        } else {
            readEntry(hasTime);
        }
        return true;
    }

    public EntryKind kind() {
        return EntryKind.ofTag(tag);
    }

    /** Makes the current write, a put that has already expired, count as a tombstone for its key. */
    public void takeAsDeletion() {
        tag = EntryKind.DELETE.code();
    }

    private void readRange() {
        ByteScanner in = new ByteScanner(array, at, limit - at);
        rangeStart = Keys.getBound(in);
        rangeEnd = Keys.getBound(in);
        require(Keys.compare(rangeStart, rangeEnd) < 0);
        at = (int) in.position();
        valueEnd = at;
    }

    private void readEntry(boolean hasTime) {
        int keyLength = varint();
        require(keyLength <= Keys.MAX_BYTES);
        key = at;
        at += keyLength;
        keyEnd = at;
        int valueLength = varint();
        require(valueLength <= Math.min(Entry.MAX_VALUE_BYTES, limit - at - (hasTime ? Long.BYTES : 0)));
        value = at;
        at += valueLength;
        valueEnd = at;
        if (hasTime) {
            millis = Words.getLong(array, at);
            at += Long.BYTES;
        }
    }

    /** Adds the writes in {@code batch[0, length)} to a memtable, and tells {@code written} the keyspace of each. */
    public void apply(byte[] batch, int length, long firstSequence, Memtable memtable, IntConsumer written) {
        over(batch, 0, length);
        for (long sequence = firstSequence; next(); sequence++) {
            written.accept(keyspace);
            EntryKind kind = kind();
            if (kind == EntryKind.DELETE_RANGE) {
                memtable.deleteRange(keyspace, firstSequence, sequence, rangeStart, rangeEnd);
            } else {
                memtable.add(keyspace, sequence, kind, millis, batch, key, keyEnd, value, valueEnd);
            }
        }
    }

    private int varint() {
        int number = 0;
        for (int shift = 0; ; shift += 7) {
            int next = array[at++];
            number |= (next & 0x7F) << shift;
            if (next >= 0) {
                require(number >= 0 && shift < Integer.SIZE);
                return number;
            }
        }
    }

    private static void require(boolean wellFormed) {
        if (!wellFormed) {
            throw new MalformedDataException("a logged write is malformed");
        }
    }
}
