package io.colom.records;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Changes to some columns of a row, as merge operands.
 *
 * <pre>
 * varint  version  of the layout
 * and to the end:  varint of twice a field's id, plus one if it becomes null; if not, its value as a row has it
 * </pre>
 *
 * A result has the newest version of what it was made from, and not the layout's, so that a snapshot which sees the
 * parts can read the whole.
 */
public final class RowUpdates {
    private RowUpdates() {}

    /** Takes the new values, which may be null, by the ids of fields that are no part of the key. */
    public static byte[] encode(Layout layout, Map<Integer, @Nullable Object> values) {
        ByteSink out = new ByteSink().putVarint(layout.version());
        values.forEach((id, value) -> {
            out.putVarint(2L * id + (value == null ? 1 : 0));
            if (value != null) {
                RowCodec.put(layout.field(id), value, out);
            }
        });
        return out.toArray();
    }

    /** The row that some updates, oldest first, make of a row, or of one that has only nulls. */
    public static byte[] apply(Layout layout, byte @Nullable [] row, List<byte[]> updates) {
        Cells cells = new Cells(layout);
        if (row != null) {
            cells.readRow(row);
        }
        read(layout, updates, cells);
        return cells.toRow();
    }

    /** One update with the effect of several, oldest first. */
    public static byte[] combine(Layout layout, List<byte[]> updates) {
        Cells cells = new Cells(layout);
        BitSet changed = read(layout, updates, cells);
        ByteSink out = new ByteSink().putVarint(cells.version());
        changed.stream().forEach(id -> {
            out.putVarint(2L * id + (cells.isNull(id) ? 1 : 0));
            if (!cells.isNull(id)) {
                cells.writeCell(id, out);
            }
        });
        return out.toArray();
    }

    /** The ids of the fields that an update sets. */
    public static BitSet fieldsOf(Layout layout, byte[] update) {
        return read(layout, List.of(update), new Cells(layout));
    }

    private static BitSet read(Layout layout, List<byte[]> updates, Cells cells) {
        BitSet changed = new BitSet();
        for (byte[] update : updates) {
            ByteScanner in = new ByteScanner(update, 0, update.length);
            cells.readVersion(in);
            while (in.remaining() > 0) {
                int code = in.getCount(2L * layout.fields().size() - 1);
                cells.read(code / 2, code % 2 == 1, update, in);
                changed.set(code / 2);
            }
        }
        return changed;
    }
}
