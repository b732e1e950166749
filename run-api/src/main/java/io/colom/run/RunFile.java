package io.colom.run;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.column.IntColumn;
import io.colom.codecs.column.KeyColumn;
import io.colom.codecs.column.SharedDictionaries;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.MappedFile;
import io.colom.run.fs.ReadableFile;
import io.colom.run.memory.Cache;
import io.colom.run.memory.MemoryBudget;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One open, mapped file of a run. Immutable and thread-safe; it is read through a {@link FileCursor}. */
public final class RunFile implements AutoCloseable {
    private static final int FIELD_HEAP_BYTES = 100;

    final Footer footer;
    final Blocks blocks;
    private final FileSystem fs;
    private final Path path;
    private final FileId id;
    private final RunFormat format;
    private final MemoryBudget budget;
    private final MappedFile mapping;
    private final Summary summary;
    private final RunFileFilter filter;
    private final FileDeletions deletions;
    private final Cache.Slots slots;
    private final Cache.Slots scanSlots;
    private final long heapBytes;
    private final AtomicBoolean closed = new AtomicBoolean();

    private RunFile(
            FileSystem fs, Path path, FileId id, Footer footer, RunFormat format, MemoryBudget budget, MappedFile map) {
        this.fs = fs;
        this.path = path;
        this.id = id;
        this.footer = footer;
        this.format = format;
        this.budget = budget;
        mapping = map;
        MappedPages pages = new MappedPages(path, footer.bodyBytes(), map, budget.pageCache());
        long summaryOffset = footer.bodyBytes() - footer.summaryBytes();
        summary = Summary.decode(pages.scan(summaryOffset, footer.summaryBytes()));
        deletions = new FileDeletions(pages, summary.deletionsOffset(), deletionBytes(), id.runSequence(), budget);
        FilterKind filterKind = FilterKind.withNumber(summary.filterKind());
        filter = filterKind.open(pages, summary.filterOffset(), filterBytes());
        BlockIndex index = readIndex(pages);
        index.checkOffsets(summary.blockBytes());
        int cachedBlocks = holdsValues() ? 0 : summary.blocks();
        slots = budget.cache().newSlots(cachedBlocks);
        scanSlots = budget.cache().newSlots(cachedBlocks);
        blocks = new Blocks(pages, index, summary, slots);
        heapBytes = deletions.heapBytes()
                + filterKind.heapBytes(filterBytes())
                + layoutHeapBytes()
                + blocks.use.heapBytes()
                + summary.values().heapBytes()
                + summary.dictionaries().heapBytes()
                + map.copiedBytes();
        budget.reserve(heapBytes);
    }

    private long layoutHeapBytes() {
        Layout layout = summary.layout();
        return layout == null ? 0 : (long) FIELD_HEAP_BYTES * layout.fields().size();
    }

    /** Opens the file that a manifest names, in whichever of the formats its magic number says. */
    public static RunFile open(FileSystem fs, Path path, FileId id, List<RunFormat> formats, MemoryBudget budget)
            throws IOException {
        Footer footer;
        long sizeBytes;
        try (ReadableFile source = openForReading(fs, path)) {
            sizeBytes = source.sizeBytes();
            footer = Footer.read(source, path);
        }
        RunFormat format = footer.format(formats, path);
        footer.checkIdentity(id, sizeBytes, path);
        MappedFile mapping = fs.map(path);
        RunFile file = null;
        try {
            file = new RunFile(fs, path, id, footer, format, budget, mapping);
            return file;
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw DamagedFileException.undecodable(path, footer.bodyBytes() - footer.summaryBytes(), e);
        } finally {
            if (file == null) {
                mapping.close();
            }
        }
    }

    /** Reads a file's size and fingerprint from its own footer, for when there is no manifest to ask. */
    public static FileId identify(FileSystem fs, Path path) throws IOException {
        try (ReadableFile source = openForReading(fs, path)) {
            Footer footer = Footer.read(source, path);
            return new FileId(0, footer.fileBytes(), footer.fingerprint(), 0);
        }
    }

    /** Reads a file's summary and nothing else, with system calls. */
    public static Summary readSummary(FileSystem fs, Path path, List<RunFormat> formats) throws IOException {
        try (ReadableFile source = openForReading(fs, path)) {
            Footer footer = Footer.read(source, path);
            RunFormat _ = footer.format(formats, path);
            footer.checkIdentity(new FileId(0, footer.fileBytes(), footer.fingerprint(), 0), source.sizeBytes(), path);
            Pages pages = new StreamedPages(path, footer.bodyBytes(), source, 0);
            return Summary.decode(pages.scan(footer.bodyBytes() - footer.summaryBytes(), footer.summaryBytes()));
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw DamagedFileException.undecodable(path, 0, e);
        }
    }

    private static ReadableFile openForReading(FileSystem fs, Path path) throws IOException {
        try {
            return fs.open(path);
        } catch (NoSuchFileException e) {
            throw DamagedFileException.missing(path);
        }
    }

    public Path path() {
        return path;
    }

    public FileId id() {
        return id;
    }

    public RunFormat format() {
        return format;
    }

    /** Whether this is a {@linkplain ValueFormat value file}, and so no part of a run. */
    public boolean holdsValues() {
        return format == ValueFormat.INSTANCE;
    }

    /** The size of a file of a run, and of the separated values that it refers to. */
    public long bytesWithValues() {
        return sizeBytes() + summary.values().totalBytes();
    }

    /** Hands over, in order, the blocks that refer to separated values. */
    public void forEachReferringBlock(ValueRefs.BlockVisitor visitor) {
        try {
            summary.values().forEachBlock(visitor);
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw DamagedFileException.undecodable(path, summary.indexOffset(), e);
        }
    }

    public Summary summary() {
        return summary;
    }

    public FileDeletions deletions() {
        return deletions;
    }

    public byte[] start() {
        return summary.start();
    }

    public byte[] end() {
        return summary.end();
    }

    public long sizeBytes() {
        return id.sizeBytes();
    }

    /** The bytes of memory that hold the file if it was copied instead of mapped, or zero. */
    public long copiedBytes() {
        return mapping.copiedBytes();
    }

    public long indexBytes() {
        return summary.filterOffset() - summary.indexOffset();
    }

    public long filterBytes() {
        return summary.deletionsOffset() - summary.filterOffset();
    }

    public long deletionBytes() {
        return footer.bodyBytes() - footer.summaryBytes() - summary.deletionsOffset();
    }

    public long greatestSequence() {
        return id.runSequence() == 0 ? summary.greatestSequence() : id.runSequence();
    }

    /**
     * Asks the file's filter, which says false only if the file has no entry for the key with this
     * {@linkplain Keys#hash hash}.
     */
    public boolean mayContain(long hash) {
        return filter.mayContain(hash);
    }

    /** Starts the cache miss of {@link #mayContain}. The result means nothing, but the caller must keep it. */
    public int touchFilter(long hash) {
        return filter.touch(hash);
    }

    /** Whether the file may have an entry or a range deletion in a range. Only its prefix filter can rule that out. */
    boolean mayTouch(byte[] start, byte[] end) {
        int length = summary.prefixBytes();
        return length == 0
                || start.length < length
                || !deletions.deletesNothing()
                || Keys.compare(end, Keys.prefixEnd(Arrays.copyOf(start, length))) > 0
                || filter.mayContain(Keys.hash(start, 0, length));
    }

    /** About how many of the file's bytes lie between two keys, to the nearest block. */
    public long bytesBetween(byte[] start, byte[] end) {
        return blocks.offset(blockFor(end)) - blocks.offset(blockFor(start));
    }

    /** The first block that can hold this key or a greater one, or the number of blocks. */
    public int blockFor(byte[] key) {
        try {
            return blocks.index.limits.lowerBound(key, key.length, new byte[IntColumn.SCRATCH_BYTES]);
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw DamagedFileException.undecodable(path, summary.indexOffset(), e);
        }
    }

    /** A block's columns, or null if it holds rows. The caller turns what decoding throws into {@link #damage}. */
    public @Nullable ColumnBlock columns(int block) {
        return format.columns(blocks, block);
    }

    /** Gives what {@link #columns} does, but leaves the cache as it is. */
    public @Nullable ColumnBlock peekColumns(int block) {
        return format.columns(blocks.uncached(), block);
    }

    public BlockUse use() {
        return blocks.use;
    }

    /** A string that no key of a block exceeds, and no key of a later one precedes. */
    byte[] blockLimit(int block) {
        KeyColumn.Reader reader = new KeyColumn.Reader(blocks.index.limits);
        int length = reader.read(block);
        return Arrays.copyOf(reader.key(), length);
    }

    /** The file's shared dictionaries. The caller turns what decoding throws into {@link #damage}. */
    public SharedDictionaries dictionaries() {
        return blocks.dictionaries();
    }

    public DamagedFileException damage(int block, RuntimeException cause) {
        return DamagedFileException.undecodable(path, blocks.offset(block), cause);
    }

    /** A cache slot for each block, for what scans have worked out about it. */
    public Cache.Slots scanSlots() {
        return scanSlots;
    }

    public ReadableFile openForReading() throws IOException {
        return openForReading(fs, path);
    }

    /**
     * Opens the file for reading or, if another process has compacted it away, reads from its mapping, which outlasts
     * the file's name.
     */
    public ReadableFile openEvenIfDeleted() throws IOException {
        try {
            return fs.open(path);
        } catch (NoSuchFileException deleted) {
            return ReadableFile.of(mapping);
        }
    }

    /** Returns the blocks, and their index too, as read with system calls on {@code source}. */
    Blocks stream(ReadableFile source, int readAheadBytes) {
        BlockIndex index = readIndex(new StreamedPages(path, footer.bodyBytes(), source, 0));
        return new Blocks(new StreamedPages(path, footer.bodyBytes(), source, readAheadBytes), index, summary, null);
    }

    private BlockIndex readIndex(Pages pages) {
        return new BlockIndex(pages.scan(summary.indexOffset(), indexBytes()), summary.blocks());
    }

    /** Unmaps the file, once. A thread that is still reading it gets an {@link IllegalStateException}. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            mapping.close();
            slots.close();
            scanSlots.close();
            budget.release(heapBytes);
        }
    }
}
