package io.colom.run;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Words;
import io.colom.records.Keys;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongConsumer;

/**
 * Writes one run file, in any format. For one thread.
 *
 * <pre>
 * blocks | dictionaries | index | filter | range deletions | salt | summary | page checksums | footer
 * '-------------------------------- body ---------------------------------'
 * </pre>
 */
public final class RunFileWriter {
    /** The write buffer is small enough to stay in the processor's cache beside a compaction's other buffers. */
    private static final int MAX_BUFFER_BYTES = 128 << 10;

    private final WritableFile file;
    private final RunFormat format;
    private final WriteOptions options;
    private final BlockPipeline blocks;
    private final PageWriter pages;
    private final BlockIndex.Writer index = new BlockIndex.Writer();

    private final LongConsumer blockEnds = index::addEnd;

    private final Lifespan.Builder lifespan = new Lifespan.Builder();
    private final ValueRefs.Builder values = new ValueRefs.Builder();
    private final ArrayValue reference = ArrayValue.of(new byte[ValueRefs.REFERENCE_BYTES]);

    private final ByteSink deletions = new ByteSink();
    private int deletionCount;
    private byte[] deletedFrom = Keys.END;
    private byte[] deletedUpTo = Keys.START;
    private long[] hashes = new long[64];
    private int hashCount;
    private int keys;
    private byte[] firstKey = Keys.END;
    private byte[] lastKey = new byte[32];
    private int lastKeyLength;
    private long lastSequence;
    private long entries;
    private long tombstones;
    private long operands;
    private long greatestSequence;
    private boolean blockHasEntries;

    /** Whether the last finished block still lacks its limit in the index, which needs the key after it. */
    private boolean blockAwaitsIndex;

    public RunFileWriter(WritableFile file, RunFormat format, WriteOptions options) {
        this(file, format, options, new BlockPipeline(format, options, null));
    }

    /** Makes a writer with the caller's block writers, so that their buffers can be reused for the next file. */
    public RunFileWriter(WritableFile file, RunFormat format, WriteOptions options, BlockPipeline blocks) {
        this.file = file;
        this.format = format;
        this.options = options;
        this.blocks = blocks;
        pages = new PageWriter(file, Math.min(MAX_BUFFER_BYTES, options.maxBlockBytes()));
    }

    /** The bytes written so far, without the blocks that are still being filled or encoded. */
    public long sizeBytes() {
        return pages.position() + deletions.size();
    }

    /** The memory held for the filter, the index, dictionaries and range deletions, which grows until the file ends. */
    public long heapBytes() {
        return (long) hashCount * Long.BYTES
                + index.heapBytes()
                + blocks.dictionaries.heapBytes()
                + deletions.size()
                + values.heapBytes();
    }

    /** Whether the entry's key is greater than all so far. */
    public boolean isAfterLast(Entry entry) {
        return entries == 0 || Keys.compare(entry.key, entry.keyLength, lastKey, lastKeyLength) > 0;
    }

    /** The end of the least range that holds every key so far. */
    private byte[] keysEnd() {
        return entries == 0 ? Keys.START : Keys.successor(lastKey, lastKeyLength);
    }

    /** Adds an entry under {@code sequence}. Keys must ascend, and within a key sequence numbers must descend. */
    public void add(Entry entry, long sequence, Value value) throws IOException {
        add(entry, 0, sequence, value);
    }

    /** Adds a put whose value, of some length, takes {@code storedBytes} in a value file. */
    public void addReference(Entry entry, long sequence, long id, int length, int storedBytes) throws IOException {
        Words.putLong(reference.bytes, 0, id);
        Words.putInt(reference.bytes, Long.BYTES, length);
        Words.putInt(reference.bytes, Long.BYTES + Integer.BYTES, storedBytes);
        add(entry, Entry.SEPARATED, sequence, reference);
        values.addReference(id, storedBytes, index.blocks());
    }

    /** Adds a value to a value file, under the entry's key as its id. Gives the bytes that it takes there. */
    public int addLargeValue(Entry id, Value value) throws IOException {
        long start = pages.position();
        add(id, 0, value);
        finishBlock();
        return noteLargeValue(id, start);
    }

    /** Copies to a value file, as bytes, the value of another on which a cursor stands. Gives how many they are. */
    public int copyLargeValue(FileCursor source) throws IOException {
        long start = pages.position();
        copyBlock(source);
        return noteLargeValue(source.entry(), start);
    }

    private int noteLargeValue(Entry id, long start) {
        int storedBytes = Math.toIntExact(pages.position() - start);
        values.add(Words.head(id.key, 0, Long.BYTES), storedBytes);
        return storedBytes;
    }

    private void add(Entry entry, int flags, long sequence, Value value) throws IOException {
        int order = entries == 0 ? 1 : Keys.compare(entry.key, entry.keyLength, lastKey, lastKeyLength);
        if (order < 0 || (order == 0 && sequence >= lastSequence)) {
            throw new IllegalArgumentException("entries are out of order at " + Keys.show(entry.copyKey()));
        }
        if (order == 0) {
            blocks.current().markLastHasOlder();
        }
        if (blockHasEntries
                && (!blocks.current().hasRoomFor(entry.keyLength, value.valueLength())
                        || blocks.current().prefersNewBlock(value))) {
            finishBlock();
        }
        indexBlockBefore(entry.key, entry.keyLength);
        blocks.current().add(entry, entry.kind().code() | flags | (order == 0 ? Entry.HAS_NEWER : 0), sequence, value);
        blockHasEntries = true;
        if (order > 0) {
            noteKey(entry);
        }
        noteVersion(entry, sequence, value);
    }

    /**
     * Adds, as bytes, the whole block at whose start {@code source} stands, and leaves the source on its last entry.
     * The caller has made sure that it {@linkplain FileCursor#isCopyable can be copied}.
     *
     * @return false, with no entry added, if the block uses a shared dictionary that cannot go with it
     */
    public boolean tryCopyBlock(FileCursor source) throws IOException {
        if (!source.moveDictionariesInto(blocks.dictionaries)) {
            return false;
        }
        copyBlock(source);
        return true;
    }

    private void copyBlock(FileCursor source) throws IOException {
        Entry entry = source.entry();
        finishBlock();
        indexBlockBefore(entry.key, entry.keyLength);
        do {
            noteKey(entry);
            noteVersion(entry, entry.sequence, source);
        } while (source.nextInBlock());
        blocks.drain(pages, blockEnds);
        source.copyBlockTo(pages);
        index.addEnd(pages.position());
        blockAwaitsIndex = true;
    }

    /** Adds a range deletion, which must start no earlier than the one before. */
    public void addDeletion(Fragment deletion) {
        DeletionScanner.encode(deletion, deletions);
        deletionCount++;
        deletedFrom = Keys.min(deletedFrom, deletion.start);
        deletedUpTo = Keys.max(deletedUpTo, deletion.end);
        greatestSequence = Math.max(greatestSequence, deletion.sequence);
    }

    /** Ends and syncs the file. */
    public FileId finish(long number) throws IOException {
        finishBlock();
        indexBlockBefore(lastKey, lastKeyLength);
        blocks.drain(pages, blockEnds);
        DictionarySize dictionaries = writeDictionaries();
        long indexOffset = pages.position();
        ByteSink tail = new ByteSink();
        index.writeTo(tail);
        long filterOffset = indexOffset + tail.size();
        options.filter().write(hashes, hashCount, filterOffset, tail);
        long deletionsOffset = indexOffset + tail.size();
        pages.write(tail.putVarint(deletionCount));
        pages.write(deletions);
        tail.clear();
        // Without a salt, files that differ only in values which end in their own CRC32C would have one fingerprint.
        tail.putLong(ThreadLocalRandom.current().nextLong());
        int summaryStart = tail.size();
        summarize(dictionaries, indexOffset, filterOffset, deletionsOffset).encode(tail);
        pages.write(tail);

        long bodyBytes = pages.position();
        Footer footer =
                new Footer(bodyBytes, tail.size() - summaryStart, pages.finish(), format.version(), format.magic());
        file.append(footer.encode(), 0, Footer.BYTES);
        file.sync();
        return new FileId(number, footer.fileBytes(), footer.fingerprint(), 0);
    }

    private DictionarySize writeDictionaries() throws IOException {
        ByteSink bytes = new ByteSink();
        blocks.dictionaries.finishFile(bytes);
        pages.write(bytes);
        return DictionarySize.of(bytes);
    }

    private Summary summarize(DictionarySize dictionaries, long indexOffset, long filterOffset, long deletionsOffset) {
        return new Summary(
                Keys.min(firstKey, deletedFrom),
                Keys.max(keysEnd(), deletedUpTo),
                entries,
                tombstones,
                entries - keys,
                deletionCount,
                greatestSequence,
                index.blocks(),
                indexOffset,
                options.filter().number(),
                filterOffset,
                deletionsOffset,
                options.prefixBytes(),
                operands,
                lifespan.build(options.aging().basis()),
                dictionaries,
                options.origin(),
                values.build(),
                options.owner());
    }

    private void noteKey(Entry entry) {
        if (keys++ == 0) {
            firstKey = entry.copyKey();
        }
        addHash(Keys.hash(entry.key, 0, entry.keyLength));
        if (options.prefixBytes() > 0 && beginsNewPrefix(entry, options.prefixBytes())) {
            addHash(Keys.hash(entry.key, 0, options.prefixBytes()));
        }
        if (entry.keyLength > lastKey.length) {
            lastKey = new byte[2 * entry.keyLength];
        }
        System.arraycopy(entry.key, 0, lastKey, 0, entry.keyLength);
        lastKeyLength = entry.keyLength;
    }

    private boolean beginsNewPrefix(Entry entry, int length) {
        return entry.keyLength >= length
                && (lastKeyLength < length || !Arrays.equals(entry.key, 0, length, lastKey, 0, length));
    }

    private void addHash(long hash) {
        if (options.filter() == FilterKind.NONE) {
            return;
        }
        if (hashCount == hashes.length) {
            hashes = Arrays.copyOf(hashes, hashCount + hashCount / 2);
        }
        hashes[hashCount++] = hash;
    }

    private void noteVersion(Entry entry, long sequence, Value value) {
        entries++;
        operands += entry.kind() == EntryKind.MERGE ? 1 : 0;
        if (entry.kind() == EntryKind.DELETE) {
            tombstones++;
        } else if (options.aging().concerns(entry.expiry)) {
            lifespan.add(options.aging().timeOf(entry, value));
        }
        lastSequence = sequence;
        greatestSequence = Math.max(greatestSequence, sequence);
    }

    private void finishBlock() throws IOException {
        if (blockHasEntries) {
            blocks.finishBlock(pages, blockEnds);
            blockHasEntries = false;
            blockAwaitsIndex = true;
        }
    }

    private void indexBlockBefore(byte[] nextKey, int nextKeyLength) {
        if (blockAwaitsIndex) {
            index.addLimit(lastKey, lastKeyLength, nextKey, nextKeyLength);
            blockAwaitsIndex = false;
        }
    }
}
