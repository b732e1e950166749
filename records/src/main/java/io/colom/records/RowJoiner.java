package io.colom.records;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.column.IntReader;
import io.colom.codecs.column.LossyColumn;
import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.column.WordColumn;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives back, byte for byte, the keys and values that were split into a {@link ColumnBatch}. For one thread. It is
 * quickest for neighbouring rows.
 */
@SuppressWarnings("NullAway.Init") // Nothing may be called before bind.
public final class RowJoiner {
    /** So many rows are read straight from their columns, as a lookup wants, before a scan is assumed. */
    private static final int SINGLE_READS = 4;

    private final ByteSink key = new ByteSink();
    private final ByteSink value = new ByteSink();
    private final ByteSink string = new ByteSink();
    private final StoredRow stored = new StoredRow();
    private ColumnBatch batch;
    private IntReader[] readers = {};
    private int keysRead;
    private int valuesRead;

    /** Starts on a batch, or starts afresh after a jump within it. */
    public void bind(ColumnBatch newBatch) {
        batch = newBatch;
        keysRead = 0;
        valuesRead = 0;
    }

    /** A row's key, in a buffer that the next call reuses. */
    public ByteSink key(int row) {
        if (keysRead < SINGLE_READS) {
            keysRead++;
            batch.readKey(row, key);
            return key;
        }
        if (keysRead++ == SINGLE_READS) {
            bindReaders(batch.layout.keyIds);
        }
        key.truncate(0);
        for (int field : batch.layout.keyIds) {
            if (batch.keyColumn(field) instanceof StringColumn strings) {
                KeyCodec.putString(strings, row, key);
            } else {
                KeyCodec.putWord(batch.layout.field(field), readers[field].get(row), key);
            }
        }
        return key;
    }

    /** A row's value, as {@link RowCodec} lays it out, in a buffer that the next call reuses. */
    public ByteSink value(int row) {
        Layout layout = batch.layout;
        if (valuesRead++ == SINGLE_READS) {
            bindReaders(layout.valueIds);
        }
        value.clear();
        int version = (int) batch.versions.get(row);
        if (version == 0) {
            return value;
        }
        if (layout.isLossy()) {
            putIntervals(row);
        }
        value.putVarint(version);
        int nulls = 0;
        int written = 0;
        for (int id : layout.valueIds) {
            Field field = layout.field(id);
            if (field.isIn(version)) {
                int bit = written++ % Byte.SIZE;
                nulls = bit == 0 ? value.putByte(0).size() - 1 : nulls;
                TypedColumn column = batch.column(id);
                if (column == null || column.isNull(row)) {
                    value.array()[nulls] |= (byte) (1 << bit);
                } else if (column instanceof WordColumn words) {
                    RowCodec.putWord(field, valuesRead > SINGLE_READS ? readers[id].get(row) : words.get(row), value);
                } else {
                    string.clear();
                    ((StringColumn) column).appendTo(row, string);
                    value.putVarint(string.size()).put(string);
                }
            }
        }
        return value;
    }

    private void putIntervals(int row) {
        for (int id : batch.layout.lossyIds) {
            WordColumn column = (WordColumn) batch.column(id);
            LossyColumn lossy = column == null ? null : column.lossy();
            if (column != null && lossy != null && !column.isNull(row)) {
                int index = column.indexAmongValues(row);
                int run = lossy.runOf(index);
                long low = Doubles.toWord(lossy.low(run, index));
                long high = Doubles.toWord(lossy.high(run, index));
                if (low != lossy.get(index) || high != low) {
                    Intervals.put(id, low, high, value);
                }
            }
        }
        Intervals.end(value);
    }

    /** Where a row lies, if its batch has coarse values. The result is reused by the next call. */
    public @Nullable StoredRow storedRow(int row) {
        for (int id : batch.layout.lossyIds) {
            if (batch.column(id) instanceof WordColumn words && words.lossy() != null) {
                stored.batch = batch;
                stored.row = row;
                return stored;
            }
        }
        return null;
    }

    private void bindReaders(int[] fields) {
        if (readers.length < batch.layout.fields().size()) {
            IntReader[] old = readers;
            readers = new IntReader[batch.layout.fields().size()];
            Arrays.setAll(readers, id -> id < old.length ? old[id] : new IntReader());
        }
        for (int field : fields) {
            if (batch.column(field) instanceof WordColumn words) {
                words.bind(readers[field]);
            }
        }
    }
}
