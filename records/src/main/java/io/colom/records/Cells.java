package io.colom.records;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** The values of one row, each still encoded as {@link RowCodec} has it. For one thread. */
final class Cells {
    private final Layout layout;

    /** By field id. Each is a part of the row or the update that it came from, and no copy. */
    private final @Nullable ByteBuffer[] cells;

    /** The intervals of the cells that are coarse, by id; or null if the row has none. */
    private @Nullable SortedMap<Integer, Intervals.Interval> intervals;

    private int version = Layout.FIRST_VERSION;

    /** A row of nulls. */
    Cells(Layout layout) {
        this.layout = layout;
        cells = new ByteBuffer[layout.fields().size()];
    }

    /** A scanner that stands at one value of a row, or null if that is null. */
    static @Nullable ByteScanner find(Layout layout, byte[] row, int wanted) {
        ByteScanner in = Intervals.skip(row);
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

    boolean isNull(int id) {
        return cells[id] == null;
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
        cells[id] = isNull ? null : ByteBuffer.wrap(source, start, (int) in.position() - start);
        if (intervals != null) {
            intervals.remove(id);
        }
    }

    void readRow(byte[] row) {
        ByteScanner in = Intervals.skip(row);
        int rowVersion = readVersion(in);
        int nulls = 0;
        int read = 0;
        for (int id : layout.valueIds) {
            if (layout.field(id).isIn(rowVersion)) {
                nulls = read++ % Byte.SIZE == 0 ? in.getUnsignedByte() : nulls >>> 1;
                read(id, (nulls & 1) != 0, row, in);
            }
        }
        intervals = Intervals.precede(row) ? Intervals.of(layout, row) : null;
    }

    /** Encodes the cells as a row, allocated at its exact size since that may be a large share of the heap. */
    byte[] toRow() {
        int[] ids = Arrays.stream(layout.valueIds)
                .filter(id -> layout.field(id).isIn(version))
                .toArray();
        ByteSink head = (intervals == null ? new ByteSink() : Intervals.encode(intervals)).putVarint(version);
        long bytes = (long) head.size() + Math.ceilDiv(ids.length, Byte.SIZE);
        for (int id : ids) {
            ByteBuffer cell = cells[id];
            bytes += cell == null ? 0 : cell.remaining();
        }
        ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(bytes)).put(head.array(), 0, head.size());
        int nulls = 0;
        for (int i = 0; i < ids.length; i++) {
            nulls = i % Byte.SIZE == 0 ? out.put((byte) 0).position() - 1 : nulls;
            ByteBuffer cell = cells[ids[i]];
            if (cell == null) {
                out.array()[nulls] |= (byte) (1 << (i % Byte.SIZE));
            } else {
                out.put(cell.duplicate());
            }
        }
        return out.array();
    }

    /** Appends a cell that is not null. */
    void writeCell(int id, ByteSink out) {
        ByteBuffer cell = Objects.requireNonNull(cells[id]);
        int at = out.skip(cell.remaining());
        cell.duplicate().get(out.array(), at, cell.remaining());
    }
}
