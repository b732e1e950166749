package io.colom.run;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.choose.DictionaryPool;
import io.colom.codecs.column.IntColumn;
import io.colom.codecs.column.KeyColumn;
import io.colom.records.StoredRow;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Moves through the blocks of one file at a time, as an {@link EntryCursor} does. For one thread. It keeps its buffers
 * from file to file, so that a lookup allocates nothing.
 */
@SuppressWarnings("NullAway.Init") // Nothing may be called before open.
public final class FileCursor implements Value {
    private static final int NO_BLOCK = -1;

    /** A cursor prefetches the blocks within so many bytes of its seek. Beyond them, the system's read-ahead pays. */
    private static final int SHORT_SCAN_BYTES = 32 << 10;

    private final Entry entry;
    private final byte[] scratch = new byte[IntColumn.SCRATCH_BYTES];
    private RunFormat[] formats = {};
    private BlockCursor[] cursors = {};
    private RunFile file;
    private Blocks blocks;
    private BlockCursor cursor;
    private KeyColumn.@Nullable Reader limits;
    private ValueFiles valueFiles = ValueFiles.NONE;
    private @Nullable SeparatedValue separated;
    private long runSequence;
    private int block;
    private boolean atBlockStart;
    private long prefetchableBytes;

    public FileCursor(Entry entry) {
        this.entry = entry;
    }

    public Entry entry() {
        return entry;
    }

    public RunFile file() {
        return file;
    }

    /** Says where the separated values of the files to come lie. Without it, only their lengths can be read. */
    public void findValuesIn(ValueFiles files) {
        if (valueFiles != files) {
            valueFiles = files;
        }
    }

    /** Points the cursor at a file, to be read in place through its mapping. */
    public void open(RunFile newFile) {
        if (file != newFile || blocks != newFile.blocks) {
            open(newFile, newFile.blocks);
        }
    }

    void open(RunFile newFile, Blocks newBlocks) {
        if (file == null || !file.format().equals(newFile.format())) {
            cursor = cursorFor(newFile.format());
        }
        file = newFile;
        blocks = newBlocks;
        runSequence = newFile.id().runSequence();
    }

    private BlockCursor cursorFor(RunFormat format) {
        for (int i = 0; i < formats.length; i++) {
            if (formats[i].equals(format)) {
                return cursors[i];
            }
        }
        int added = formats.length;
        formats = Arrays.copyOf(formats, added + 1);
        cursors = Arrays.copyOf(cursors, added + 1);
        formats[added] = format;
        cursors[added] = format.newBlockCursor(entry);
        return cursors[added];
    }

    /** Moves to the newest version of exactly this key. */
    public boolean find(byte[] key) {
        return seek(key) && entry.compareKey(key) == 0;
    }

    /**
     * Moves to the newest version of exactly this key, more cheaply than {@link #find} if it is in the current block.
     * The call before must have found its key, in this file.
     */
    public boolean findNearby(byte[] key) {
        return seek(key, block) && entry.compareKey(key) == 0;
    }

    public boolean seek(byte[] bound) {
        return seek(bound, NO_BLOCK);
    }

    private boolean seek(byte[] bound, int openBlock) {
        try {
            int found = blocks.index.limits.lowerBound(bound, bound.length, scratch);
            if (found == blocks.count) {
                return false;
            }
            atBlockStart = false;
            prefetchableBytes = SHORT_SCAN_BYTES;
            if (found != openBlock) {
                enter(found);
            }
            return cursor.seek(bound) ? arrived() : enterNextBlock();
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    boolean first() {
        return firstOf(0);
    }

    /** Moves to the first entry of a block, which need not be the newest version of its key. */
    public boolean firstOf(int newBlock) {
        block = newBlock - 1;
        try {
            return enterNextBlock();
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    boolean last() {
        block = blocks.count;
        try {
            return enterPreviousBlock() && toNewestVersion();
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    public boolean nextKey() {
        boolean found;
        do {
            found = next();
        } while (found && (entry.tag & Entry.HAS_NEWER) != 0);
        return found;
    }

    boolean previousKey() {
        return toNewestVersion() && previous() && toNewestVersion();
    }

    public boolean olderVersion() {
        if ((entry.tag & Entry.HAS_OLDER) == 0) {
            return false;
        }
        if (!next() || (entry.tag & Entry.HAS_NEWER) == 0) {
            throw damage(new MalformedDataException("an entry claims an older version that does not follow"));
        }
        return true;
    }

    /** Moves to the next entry, be it another version or another key. */
    public boolean next() {
        try {
            atBlockStart = false;
            return cursor.next() ? arrived() : enterNextBlock();
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    /** See {@link BlockCursor#alikeAhead}. */
    public int alikeAhead(byte @Nullable [] limit, boolean forwards) {
        try {
            return cursor.alikeAhead(limit, forwards);
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    /** Moves to the entry before, be it another version or another key. */
    public boolean previous() {
        try {
            atBlockStart = false;
            return cursor.previous() ? arrived() : enterPreviousBlock();
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    @Override
    public int valueLength() {
        try {
            return isSeparated() ? reference().length : cursor.valueLength();
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    @Override
    public void copyValue(byte[] target, int at) {
        try {
            if (isSeparated()) {
                reference().follow(valueFiles).copyValue(target, at);
            } else {
                cursor.copyValue(target, at);
            }
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    @Override
    public void copyPart(int from, byte[] target) {
        try {
            (isSeparated() ? reference().follow(valueFiles) : cursor).copyPart(from, target);
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    @Override
    public long separatedId() {
        try {
            return isSeparated() ? reference().id : NOT_SEPARATED;
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    @Override
    public int separatedBytes() {
        try {
            return isSeparated() ? reference().storedBytes : 0;
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    @Override
    public @Nullable StoredRow storedRow() {
        try {
            return cursor.storedRow();
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    private boolean isSeparated() {
        return (entry.tag & Entry.SEPARATED) != 0;
    }

    private SeparatedValue reference() {
        if (separated == null) {
            separated = new SeparatedValue();
        }
        return separated.read(cursor);
    }

    // Overridden because this copy, unlike the interface's, sees one class of receiver, and so is compiled in one
    // piece.
    @Override
    public byte[] value() {
        byte[] value = new byte[valueLength()];
        copyValue(value, 0);
        return value;
    }

    /** Whether the cursor has just come forwards into a block. */
    public boolean isAtBlockStart() {
        return atBlockStart;
    }

    /** A string that no key of the current block exceeds. */
    public byte[] blockLimit() {
        KeyColumn.Reader reader = limits == null ? new KeyColumn.Reader(blocks.index.limits) : limits;
        limits = reader;
        reader.bind(blocks.index.limits);
        int length = reader.read(block);
        return Arrays.copyOf(reader.key(), length);
    }

    /**
     * Whether a writer of this format can copy the current block as it is. The block must be at least half full, and
     * hold only puts that are the one version of their key, none with a sequence number from 1 to {@code zeroedUpTo}.
     * None may be a reference, which the new file's summary would lack. The cursor must be at the block's start.
     */
    public boolean isCopyable(RunFormat format, WriteOptions options, long zeroedUpTo) {
        if (!format.equals(file.format()) || runSequence != 0 || !cursor.isHalfFull(options)) {
            return false;
        }
        Summary summary = file.summary();
        if ((summary.layout() == null) != (options.layout() == null)) {
            return false;
        }
        if (summary.hasOnlyPuts()
                && summary.values().isEmpty()
                && Math.min(zeroedUpTo, summary.greatestSequence()) == 0) {
            return true;
        }
        boolean copyable;
        do {
            copyable = entry.tag == EntryKind.PUT.code() && (entry.sequence == 0 || entry.sequence > zeroedUpTo);
        } while (copyable && nextInBlock());
        cursor.first();
        return copyable;
    }

    /** Moves to the next entry of the block; at its end, stays on the last. */
    boolean nextInBlock() {
        try {
            if (cursor.next()) {
                return true;
            }
            cursor.last();
            return false;
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    /**
     * Moves the shared dictionary entries that the current block uses into the pool of another file. Returns false if
     * their codes cannot mean the same there.
     */
    boolean moveDictionariesInto(DictionaryPool pool) {
        try {
            ColumnBlock columns = file.summary().dictionaries().fileBytes() == 0
                    ? null
                    : file.format().columns(blocks, block);
            return columns == null || columns.rows().moveInto(pool);
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw damage(e);
        }
    }

    void copyBlockTo(PageWriter out) throws IOException {
        out.write(blocks.pages(), blocks.offset(block), blockBytes());
    }

    long blockBytes() {
        return blocks.offset(block + 1) - blocks.offset(block);
    }

    public int block() {
        return block;
    }

    String describeBlock() {
        return cursor.describe();
    }

    private boolean toNewestVersion() {
        while ((entry.tag & Entry.HAS_NEWER) != 0) {
            if (!previous()) {
                throw damage(new MalformedDataException("the first entry claims to follow a newer version"));
            }
        }
        return true;
    }

    private void enter(int newBlock) {
        block = newBlock;
        atBlockStart = false;
        if (prefetchableBytes > 0 && blocks.pages().wantsPrefetch()) {
            file.format().prefetch(blocks, newBlock);
            prefetchableBytes -= blockBytes();
        }
        cursor.open(blocks, newBlock);
    }

    private boolean enterNextBlock() {
        if (block + 1 >= blocks.count) {
            return false;
        }
        enter(block + 1);
        cursor.first();
        atBlockStart = true;
        return arrived();
    }

    private boolean enterPreviousBlock() {
        if (block == 0) {
            return false;
        }
        enter(block - 1);
        cursor.last();
        return arrived();
    }

    private boolean arrived() {
        if (runSequence != 0) {
            entry.sequence = runSequence;
        }
        return true;
    }

    DamagedFileException damage(RuntimeException cause) {
        long offset = block >= 0 && block < blocks.count
                ? blocks.offset(block)
                : file.summary().indexOffset();
        return DamagedFileException.undecodable(file.path(), offset, cause);
    }
}
