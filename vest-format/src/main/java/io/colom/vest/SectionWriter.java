package io.colom.vest;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.choose.BlobColumnWriter;
import io.colom.codecs.choose.DictionaryPool;
import io.colom.codecs.choose.KeyColumnWriter;
import io.colom.codecs.column.IntEncoding;
import io.colom.codecs.column.IntPlan;
import io.colom.records.Intervals;
import io.colom.records.Layout;
import io.colom.records.RowSplitter;
import io.colom.records.StoredRow;
import io.colom.run.BlockWriter;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import io.colom.run.PageWriter;
import io.colom.run.Value;
import io.colom.run.WriteOptions;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes the sections that {@link VestFormat} describes. */
final class SectionWriter implements BlockWriter.Staged {
    private final WriteOptions options;
    private final DictionaryPool dictionaries;
    private final StringList keys = new StringList();
    private final StringList values = new StringList();
    private final long[] sequences = new long[VestFormat.MAX_SECTION_ENTRIES];
    private final long[] tags = new long[VestFormat.MAX_SECTION_ENTRIES];
    private final long[] expiries = new long[VestFormat.MAX_SECTION_ENTRIES];
    private final KeyColumnWriter keyWriter = new KeyColumnWriter();
    private final BlobColumnWriter valueWriter = new BlobColumnWriter();
    private final ByteSink front = new ByteSink();
    private final ByteSink columns = new ByteSink();
    private ByteSink data = columns;

    /**
     * What the {@link Intervals} take of the values. They do not count, or a recoded section would no longer fit one.
     */
    private int intervalBytes;

    private @Nullable RowSplitter splitter;

    /** The table's layout, if it has lossy columns. */
    private final @Nullable Layout lossyLayout;

    SectionWriter(WriteOptions options, DictionaryPool dictionaries) {
        this.dictionaries = dictionaries;
        this.options = options;
        Layout layout = options.layout();
        lossyLayout = layout != null && layout.isLossy() ? layout : null;
    }

    @Override
    public boolean hasRoomFor(int keyLength, int valueLength) {
        return keys.size() < VestFormat.MAX_SECTION_ENTRIES
                && rawBytes() + keyLength + valueLength <= options.maxBlockBytes();
    }

    /** A recoded section is not cut if that can be helped, since only as a whole does it have an exact sum. */
    @Override
    public boolean prefersNewBlock(Value value) {
        StoredRow stored = lossyLayout == null ? null : value.storedRow();
        if (stored == null || stored.rowsBegun() == 0) {
            return false;
        }
        long rows = (long) keys.size() + stored.rowsBegun();
        return rows > VestFormat.MAX_SECTION_ENTRIES
                || rows * rawBytes() > (long) keys.size() * options.maxBlockBytes();
    }

    @Override
    public void add(Entry entry, int tag, long sequence, Value value) {
        int index = keys.size();
        keys.add(entry.key, 0, entry.keyLength);
        sequences[index] = sequence;
        tags[index] = tag;
        expiries[index] = entry.expiry;
        int at = values.reserve(value.valueLength());
        value.copyValue(values.array(), at);
        Layout layout = lossyLayout;
        StoredRow stored = layout == null ? null : value.storedRow();
        if (layout != null && stored != null) {
            splitter(layout).noteOrigin(layout, index, stored);
        }
        intervalBytes += layout == null ? 0 : Intervals.lengthAt(values.array(), at, values.length(index));
    }

    @Override
    public void markLastHasOlder() {
        tags[keys.size() - 1] |= Entry.HAS_OLDER;
    }

    @Override
    public void encode() {
        int size = keys.size();
        Layout layout = options.layout();
        // An oversized row, which is alone in its section, stays whole so that it can be read in pieces.
        boolean split = layout != null && rawBytes() <= options.maxBlockBytes() && !hasOperand();
        front.putInt(0)
                .putByte(split ? Section.SPLIT : Section.OPAQUE)
                .putVarint(size)
                .putVarint(rawBytes());
        writeTimeLike(sequences, size);
        IntPlan.smallest(tags, size, IntEncoding.BIT_PACKED, IntEncoding.RUN_LENGTH)
                .writeTo(front);
        writeTimeLike(expiries, size);
        data = layout != null && split ? writeColumns(layout) : writeOpaque();
        Words.putInt(front.array(), 0, front.size());
    }

    @Override
    public void finishBlock(PageWriter out) throws IOException {
        if (front.size() == 0) {
            encode();
        }
        out.write(front);
        out.write(data);
        front.clear();
        keys.clear();
        values.clear();
        intervalBytes = 0;
    }

    /** Whether any entry is a merge operand. An operand is no row, so such a section cannot be split into columns. */
    private boolean hasOperand() {
        for (int i = 0; i < keys.size(); i++) {
            if (EntryKind.ofTag((int) tags[i]) == EntryKind.MERGE) {
                return true;
            }
        }
        return false;
    }

    private ByteSink writeOpaque() {
        if (splitter != null) {
            splitter.forgetOrigins();
        }
        if (options.compress()) {
            keyWriter.writeCompressed(keys, values.totalBytes(), front);
        } else {
            keyWriter.writeForSearch(keys, front);
        }
        return valueWriter.write(values, options.compress(), front);
    }

    private RowSplitter splitter(Layout layout) {
        if (splitter == null) {
            splitter = new RowSplitter(options.effort(), layout, dictionaries);
        }
        return splitter;
    }

    private ByteSink writeColumns(Layout layout) {
        columns.clear();
        splitter(layout).split(layout, keys, values, _ -> true, front, columns);
        return columns;
    }

    /**
     * Writes a column of sequence numbers or expiries. They are scattered if the keys were written in random order, and
     * climb or repeat if the keys were written in key order.
     */
    private void writeTimeLike(long[] column, int size) {
        IntPlan.smallest(column, size, IntEncoding.FRAME_OF_REFERENCE, IntEncoding.RUN_LENGTH, IntEncoding.DELTA)
                .writeTo(front);
    }

    private long rawBytes() {
        return (long) keys.totalBytes() + values.totalBytes() - intervalBytes;
    }
}
