package io.colom.records;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.choose.CodecSearch;
import io.colom.codecs.choose.ColumnWriter;
import io.colom.codecs.choose.DictionaryPool;
import io.colom.codecs.choose.LossyValues;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.IntEncoding;
import io.colom.codecs.column.IntPlan;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Turns keys and values into a {@link ColumnBatch}. Reusable, by one thread. It takes one field at a time from all
 * rows, so its memory does not grow with the width of a table.
 */
public final class RowSplitter {
    /** In {@link #nullBits}, the bit above those that are left; alone, it says that the next byte is due. */
    private static final int NO_BITS_LEFT = 1;

    private final ColumnWriter columns;
    private final long[] versions = new long[Selection.MAX_ROWS];
    private final long[] words = new long[Selection.MAX_ROWS];
    private final int[] keyPositions = new int[Selection.MAX_ROWS];
    private final int[] valuePositions = new int[Selection.MAX_ROWS];
    private final int[] nullBits = new int[Selection.MAX_ROWS];
    private final StringList strings = new StringList();
    private final Selection nulls = new Selection();

    /** Made when the first coarse value is met. */
    private @Nullable CoarseCells coarse;

    private boolean hasCoarse;

    public RowSplitter(ColumnWriter.Effort effort) {
        columns = new ColumnWriter(effort);
    }

    /** One that follows a table's aim and pins, and may lean on the dictionaries of the file that it writes to. */
    public RowSplitter(ColumnWriter.Effort effort, Layout layout, DictionaryPool pool) {
        columns = new ColumnWriter(effort, CodecSearch.learned(layout.tradeoff()), pool);
        for (int id = 0; id < layout.fields().size(); id++) {
            Codec pin = layout.field(id).pin();
            if (pin != null) {
                columns.pin(id, pin);
            }
            if (layout.field(id).isKey()) {
                columns.markAsKey(id);
            }
        }
    }

    /** Notes where a row of the next batch was stored, so that its coarse values stay in their pieces. */
    public void noteOrigin(Layout layout, int row, StoredRow stored) {
        coarse().noteOrigin(layout, row, stored);
    }

    /** Forgets what has been noted of rows that will not be split after all. */
    public void forgetOrigins() {
        if (hasCoarse) {
            coarse().clear();
            hasCoarse = false;
        }
    }

    private CoarseCells coarse() {
        hasCoarse = true;
        if (coarse == null) {
            coarse = new CoarseCells();
        }
        return coarse;
    }

    /**
     * Appends the batch's header to one sink and its columns to another.
     *
     * @param values as {@link RowCodec} writes them under this layout or an earlier one, or empty
     * @param wanted which fields to keep besides those of the key; the others read as null
     */
    public void split(
            Layout layout, StringList keys, StringList values, IntPredicate wanted, ByteSink header, ByteSink data) {
        try {
            splitFields(layout, keys, values, wanted, header, data);
        } catch (IndexOutOfBoundsException e) {
            throw new MalformedDataException("a row is too short for its table");
        } finally {
            forgetOrigins();
        }
    }

    private void splitFields(
            Layout layout, StringList keys, StringList values, IntPredicate wanted, ByteSink header, ByteSink data) {
        int size = keys.size();
        int fields = layout.fields().size();
        while (!layout.field(fields - 1).isKey() && !wanted.test(fields - 1)) {
            fields--;
        }
        readVersions(layout, values);
        IntPlan.smallest(versions, size, IntEncoding.FRAME_OF_REFERENCE, IntEncoding.RUN_LENGTH)
                .writeTo(header);
        header.putVarint(fields);
        int keyFieldsRead = Integer.MAX_VALUE;
        long heapBytes = 0;
        for (int id = 0; id < fields; id++) {
            Field field = layout.field(id);
            int start = data.size();
            if (field.isKey()) {
                // Fields are written by id, which need not be their order in the key.
                if (field.keyRank() <= keyFieldsRead) {
                    Arrays.setAll(keyPositions, row -> row < size ? keys.start(row) : 0);
                    keyFieldsRead = 0;
                }
                while (keyFieldsRead < field.keyRank()) {
                    readKeyField(layout.field(layout.keyIds[keyFieldsRead++]), keys);
                }
            } else {
                readValueField(field, values, wanted.test(id));
            }
            if ((field.isKey() || wanted.test(id)) && !nulls.isAll()) {
                write(id, field, values, data);
                heapBytes +=
                        TypedColumn.heapBytes(data, start, size, field.kind().isString());
            }
            header.putVarint(data.size() - start);
        }
        header.putVarint(heapBytes);
        checkEnds(values, fields == layout.fields().size());
        strings.clear();
    }

    private void write(int id, Field field, StringList rows, ByteSink out) {
        LossyValues lossy =
                hasCoarse && field.kind() == Kind.DOUBLE ? coarse().gather(id, words, nulls, rows.array()) : null;
        if (lossy != null) {
            columns.writeLossy(id, lossy, nulls, out);
        } else if (field.kind().isString()) {
            columns.writeStrings(id, strings, nulls, out);
        } else {
            columns.writeWords(id, words, nulls, field.kind() == Kind.DOUBLE, out);
        }
    }

    private void readVersions(Layout layout, StringList values) {
        for (int row = 0; row < values.size(); row++) {
            boolean isCoarse = values.length(row) > 0 && values.array()[values.start(row)] == 0;
            valuePositions[row] = isCoarse ? coarse().noteIntervals(values, row) : values.start(row);
            nullBits[row] = NO_BITS_LEFT;
            long version = values.length(row) == 0 ? 0 : readVarint(values.array(), row);
            if (version < 0 || version > layout.version()) {
                throw new MalformedDataException("a row has version " + version + ", which its table lacks");
            }
            versions[row] = version;
        }
    }

    private void readKeyField(Field field, StringList keys) {
        byte[] array = keys.array();
        nulls.selectNone(keys.size());
        strings.clear();
        for (int row = 0; row < keys.size(); row++) {
            if (field.kind().isString()) {
                keyPositions[row] = KeyCodec.getString(array, keyPositions[row], keys.end(row), strings.data());
                strings.endString();
            } else {
                words[row] = KeyCodec.getWord(field, array, keyPositions[row]);
                keyPositions[row] += field.kind().wordBytes;
            }
        }
    }

    private void readValueField(Field field, StringList values, boolean wanted) {
        byte[] array = values.array();
        Kind kind = field.kind();
        nulls.selectNone(values.size());
        strings.clear();
        for (int row = 0; row < values.size(); row++) {
            if (!field.isIn((int) versions[row]) || readIsNull(array, row)) {
                nulls.add(row);
            } else if (kind == Kind.DOUBLE) {
                words[row] = Words.getLong(array, valuePositions[row]);
                valuePositions[row] += Long.BYTES;
            } else if (kind.isString()) {
                readString(array, row, values.end(row), wanted);
            } else {
                words[row] = Words.unzigzag(readVarint(array, row));
            }
            if (wanted && kind.isString()) {
                strings.endString();
            }
        }
    }

    private boolean readIsNull(byte[] array, int row) {
        int bits = nullBits[row];
        if (bits == NO_BITS_LEFT) {
            bits = (array[valuePositions[row]++] & 0xFF) | (NO_BITS_LEFT << Byte.SIZE);
        }
        nullBits[row] = bits >>> 1;
        return (bits & 1) != 0;
    }

    private void readString(byte[] array, int row, int end, boolean wanted) {
        long length = readVarint(array, row);
        if (length < 0 || length > end - valuePositions[row]) {
            throw new MalformedDataException("a string is longer than its row");
        }
        if (wanted) {
            strings.data().put(array, valuePositions[row], (int) length);
        }
        valuePositions[row] += (int) length;
    }

    private long readVarint(byte[] array, int row) {
        int at = valuePositions[row];
        if (at + Long.BYTES <= array.length) {
            // Lengths vary from row to row, so a loop over the bytes would mispredict.
            long bytes = Words.getLong(array, at);
            long lastBytes = ~bytes & 0x8080808080808080L;
            if (lastBytes != 0) {
                valuePositions[row] = at + 1 + (Long.numberOfTrailingZeros(lastBytes) >>> 3);
                return Long.compress(bytes & (lastBytes ^ (lastBytes - 1)), 0x7F7F7F7F7F7F7F7FL);
            }
        }
        long value = 0;
        int shift = 0;
        do {
            value |= (array[at] & 0x7FL) << shift;
            shift += 7;
        } while (array[at++] < 0);
        valuePositions[row] = at;
        return value;
    }

    private void checkEnds(StringList values, boolean readAll) {
        for (int row = 0; row < values.size(); row++) {
            if (valuePositions[row] > values.end(row) || (readAll && valuePositions[row] < values.end(row))) {
                throw new MalformedDataException("a row's fields do not add up to its length");
            }
        }
    }
}
