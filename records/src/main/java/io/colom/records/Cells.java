package io.colom.records;

import io.colom.codecs.ByteScanner;
import io.colom.codecs.ByteSink;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The values of one row, each still encoded as {@link RowCodec} has it. For one thread. */
final class Cells {
    private final Layout layout;

    /** By field id. */
    private final byte[] @Nullable [] cells;

    private int version = Layout.FIRST_VERSION;

    /** A row of nulls. */
    Cells(Layout layout) {
        this.layout = layout;
        cells = new byte[layout.fields().size()][];
    }

    /** A scanner that stands at one value of a row, or null if that is null. */
    static @Nullable ByteScanner find(Layout layout, byte[] row, int wanted) {
        ByteScanner in = new ByteScanner(row, 0, row.length);
        int version = in.getCount(layout.version());
        int nulls = 0;
        int read = 0;
        for (int id : layout.valueIds) {
            if (layout.field(id).isIn(version)) {
                nulls = read++ % Byte.SIZE == 0 ? in.getUnsignedByte() : nulls >>> 1;
                if (id == wanted) {
                    return (nulls & 1) == 0 ? in : null;
                }
                if ((nulls & 1) == 0) {
                    skip(layout.field(id), in);
                }
            }
        }
        return null;
    }

    private static void skip(Field field, ByteScanner in) {
        if (field.kind().isString()) {
            in.skip(in.getCount(in.remaining()));
        } else if (field.kind() == Kind.DOUBLE) {
            in.skip(Long.BYTES);
        } else {
            in.getVarint();
        }
    }

    int version() {
        return version;
    }

    byte @Nullable [] get(int id) {
        return cells[id];
    }

    /** Reads the version that begins a row or an update. The cells take the newest of all that they are given. */
    int readVersion(ByteScanner in) {
        int read = in.getCount(layout.version());
        version = Math.max(version, read);
        return read;
    }

    /** Sets a cell to null, or else to the value at which a scanner of {@code source} stands. */
    void read(int id, boolean isNull, byte[] source, ByteScanner in) {
        int start = (int) in.position();
        if (!isNull) {
            skip(layout.field(id), in);
        }
        cells[id] = isNull ? null : Arrays.copyOfRange(source, start, (int) in.position());
    }

    void readRow(byte[] row) {
        ByteScanner in = new ByteScanner(row, 0, row.length);
        int rowVersion = readVersion(in);
        int nulls = 0;
        int read = 0;
        for (int id : layout.valueIds) {
            if (layout.field(id).isIn(rowVersion)) {
                nulls = read++ % Byte.SIZE == 0 ? in.getUnsignedByte() : nulls >>> 1;
                read(id, (nulls & 1) != 0, row, in);
            }
        }
    }

    byte[] toRow() {
        ByteSink out = new ByteSink().putVarint(version);
        int nulls = 0;
        int written = 0;
        for (int id : layout.valueIds) {
            if (layout.field(id).isIn(version)) {
                int bit = written++ % Byte.SIZE;
                nulls = bit == 0 ? out.putByte(0).size() - 1 : nulls;
                byte[] cell = cells[id];
                if (cell == null) {
                    out.array()[nulls] |= (byte) (1 << bit);
                } else {
                    out.put(cell, 0, cell.length);
                }
            }
        }
        return out.toArray();
    }
}
