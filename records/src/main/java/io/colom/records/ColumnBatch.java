package io.colom.records;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.choose.DictionaryPool;
import io.colom.codecs.column.IntColumn;
import io.colom.codecs.column.SharedDictionaries;
import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Rows in key order, as one column for each field. Thread-safe; {@link RowSplitter} writes it. A column is not touched
 * until it is asked for. The columns lie end to end, by field id, apart from this header:
 *
 * <pre>
 * column     versions  the layout version of each row; zero for one with no value, which is a tombstone
 * varint     n
 * varint[n]  lengths   of the columns of the first n fields; zero for one that holds only nulls
 * varint     heap      about how many bytes the columns keep on the heap once they are opened
 * </pre>
 */
public final class ColumnBatch {
    private static final int OWN_HEAP_BYTES = 256;
    private static final int MAX_HEAP_BYTES = 1 << 30;

    final Layout layout;
    final IntColumn versions;

    private final int size;
    private final Bytes bytes;
    private final long data;
    private final Check check;
    private final Supplier<SharedDictionaries> shared;
    private final int[] ends;
    private final int heapBytes;
    private final long lengthsOffset;

    /** Threads race to fill it, which is safe because columns are immutable. */
    private final @Nullable TypedColumn[] columns;

    /** Throws unless a range of bytes is as it was written. */
    @FunctionalInterface
    public interface Check {
        void check(long offset, long length);
    }

    /** A batch that was made in memory. */
    public ColumnBatch(Layout layout, int size, ByteScanner header, long dataBytes) {
        this(layout, size, header, dataBytes, (_, _) -> {}, () -> SharedDictionaries.NONE);
    }

    /** Reads the header, which is followed, from the scanner's end on, by {@code dataBytes} of columns. */
    public ColumnBatch(
            Layout layout,
            int size,
            ByteScanner header,
            long dataBytes,
            Check check,
            Supplier<SharedDictionaries> shared) {
        this.shared = shared;
        this.layout = layout;
        this.size = size;
        this.check = check;
        bytes = header.bytes();
        data = header.position() + header.remaining();
        versions = IntColumn.read(header, size);
        lengthsOffset = header.position();
        ends = new int[header.getCount(layout.fields().size())];
        int end = 0;
        for (int field = 0; field < ends.length; field++) {
            end += header.getCount(Math.min(dataBytes, Integer.MAX_VALUE) - end);
            ends[field] = end;
        }
        columns = new TypedColumn[ends.length];
        heapBytes = OWN_HEAP_BYTES + Long.BYTES * ends.length + header.getCount(MAX_HEAP_BYTES);
    }

    public int size() {
        return size;
    }

    /** What it keeps on the heap once every column has been opened. */
    public int heapBytes() {
        return heapBytes;
    }

    /** Null if the field is null in every row. */
    public @Nullable TypedColumn column(int field) {
        if (field >= columns.length) {
            return null;
        }
        TypedColumn column = columns[field];
        return column == null ? open(field) : column;
    }

    public int sizeBytes(int field) {
        return field >= ends.length ? 0 : ends[field] - (field == 0 ? 0 : ends[field - 1]);
    }

    private @Nullable TypedColumn open(int field) {
        int length = sizeBytes(field);
        if (length == 0) {
            return null;
        }
        long offset = data + ends[field] - length;
        check.check(offset, length);
        boolean ofStrings = layout.field(field).kind().isString();
        TypedColumn column = TypedColumn.read(new ByteScanner(bytes, offset, length), size, ofStrings, shared);
        columns[field] = column;
        return column;
    }

    /**
     * Writes the batch again, with the columns that a recoder gives for its fields of doubles.
     *
     * @param start where in the batch's bytes the header begins that its own is the end of. That is copied too
     */
    public void recode(FieldRecoder recoder, long start, ByteSink header, ByteSink out) {
        copy(start, (int) (lengthsOffset - start), header);
        header.putVarint(ends.length);
        long heap = (long) heapBytes - OWN_HEAP_BYTES - (long) Long.BYTES * ends.length;
        for (int field = 0; field < ends.length; field++) {
            int from = out.size();
            int length = sizeBytes(field);
            if (length > 0 && layout.field(field).kind() == Kind.DOUBLE && recoder.recode(this, field, out)) {
                ByteScanner old = new ByteScanner(bytes, data + ends[field] - length, length);
                heap += TypedColumn.heapBytes(out, from, size, false) - TypedColumn.heapBytes(old, size, false);
            } else {
                check.check(data + ends[field] - length, length);
                copy(data + ends[field] - length, length, out);
            }
            header.putVarint(out.size() - from);
        }
        header.putVarint(Math.max(0, heap));
    }

    private void copy(long offset, int length, ByteSink out) {
        int at = out.skip(length);
        bytes.copyTo(offset, out.array(), at, length);
    }

    /** Has a pool {@linkplain DictionaryPool#adopt adopt} its strings; true if its bytes then hold in that file. */
    public boolean moveInto(DictionaryPool pool) {
        for (int field = 0; field < columns.length; field++) {
            if (layout.field(field).kind().isString()
                    && column(field) instanceof StringColumn strings
                    && !pool.adopt(strings)) {
                return false;
            }
        }
        return true;
    }

    TypedColumn keyColumn(int field) {
        TypedColumn column = column(field);
        if (column == null) {
            throw new MalformedDataException("a key column is missing");
        }
        return column;
    }

    /** Replaces what {@code out} holds with a row's key. */
    public void readKey(int row, ByteSink out) {
        out.truncate(0);
        for (int field : layout.keyIds) {
            switch (keyColumn(field)) {
                case WordColumn words -> KeyCodec.putWord(layout.field(field), words.get(row), out);
                case StringColumn strings -> KeyCodec.putString(strings, row, out);
            }
        }
    }

    /**
     * Whether later rows are likely to make a merge cut it up or join it to others. That is so if its keys differ
     * before their last column, as when it holds the readings of several sensors, or if it is one series' short end.
     */
    public boolean willBeRecut() {
        if (layout.keyIds.length > 1 && size < Selection.MAX_ROWS) {
            return true;
        }
        ByteSink first = new ByteSink();
        ByteSink last = new ByteSink();
        readKey(0, first);
        readKey(size - 1, last);
        int prefix = layout.startInKey(layout.keyIds.length, first.array(), first.size());
        return !Arrays.equals(first.array(), 0, prefix, last.array(), 0, Math.min(prefix, last.size()));
    }

    /** The first row whose key is at least {@code key[0, length)}, which may be any bytes; or the size. */
    public int lowerBound(byte[] key, int length, ByteSink scratch) {
        int low = 0;
        int high = size;
        int at = 0;
        // Up to the first field that varies, every column is sorted, and its encoding can search it.
        for (int field : layout.keyIds) {
            Field first = layout.field(field);
            int wordBytes = first.kind().wordBytes;
            if (high - low < size || at + wordBytes > length || !(column(field) instanceof WordColumn words)) {
                break;
            }
            long word = KeyCodec.getWord(first, key, at);
            low = words.lowerBound(word);
            high = words.upperBound(word, low);
            at += wordBytes;
        }
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (compareKey(middle, key, length, scratch) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    public int compareKey(int row, byte[] key, int length, ByteSink scratch) {
        readKey(row, scratch);
        return Arrays.compareUnsigned(scratch.array(), 0, scratch.size(), key, 0, length);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (int field = 0; field < ends.length; field++) {
            TypedColumn column = column(field);
            text.append(field == 0 ? "" : ", ")
                    .append(layout.field(field).name())
                    .append(' ');
            text.append(column == null ? "null" : sizeBytes(field) + " B " + column.encoding());
        }
        return text.toString();
    }
}
