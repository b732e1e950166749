package io.colom.engine.manifest;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.records.Layout;
import java.util.Arrays;
import java.util.List;

/**
 * What makes a keyspace a secondary index. One whose table does not exist is left over from a crash, and is ignored.
 *
 * <pre>
 * varint  table, builtAt + 1
 * u8      1 if it is unique
 * varint  n, and n field ids
 * </pre>
 *
 * @param builtAt the sequence number from which it has an entry for every row, or {@link #BUILDING}
 */
public record IndexDefinition(int table, List<Integer> fields, boolean unique, long builtAt) {
    public static final long BUILDING = -1;
    public static final int MAX_COLUMNS = 32;

    public boolean isBuilt() {
        return builtAt != BUILDING;
    }

    /** Whether a read at a sequence number may use the index. */
    public boolean serves(long sequence) {
        return isBuilt() && builtAt <= sequence;
    }

    public IndexDefinition withBuiltAt(long sequence) {
        return new IndexDefinition(table, fields, unique, sequence);
    }

    /** Whether a layout has all the index's columns. */
    public boolean fits(Layout layout) {
        return fields.stream()
                .allMatch(id -> id < layout.fields().size() && layout.field(id).isLive());
    }

    /** Throws if one of its columns is lossy: its entries would not follow a recoding. */
    public void checkExact(Layout layout) {
        for (int id : fields) {
            if (layout.field(id).traits().isLossy()) {
                throw new IllegalArgumentException(
                        "column '" + layout.field(id).name() + "' cannot be both lossy and in an index");
            }
        }
    }

    void encode(ByteSink out) {
        out.putVarint(table).putVarint(builtAt + 1).putByte(unique ? 1 : 0).putVarint(fields.size());
        fields.forEach(out::putVarint);
    }

    static IndexDefinition decode(ByteScanner in) {
        int table = in.getCount(KeyspaceDefinition.MAX_IDS - 1);
        long builtAt = in.getVarint() - 1;
        boolean unique = in.getCount(1) == 1;
        Integer[] fields = new Integer[in.getCount(MAX_COLUMNS)];
        Arrays.setAll(fields, _ -> in.getCount(Integer.MAX_VALUE));
        if (fields.length == 0) {
            throw new MalformedDataException("an index has no columns");
        }
        return new IndexDefinition(table, List.of(fields), unique, builtAt);
    }
}
