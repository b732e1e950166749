package io.colom.engine.read;

import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.Version;
import io.colom.records.IndexCodec;
import io.colom.records.Keys;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Finds the few rows that have given values in an index's first columns, all as of one moment. */
public final class IndexLookup {
    /** The lookup holds a mark, which must be brief. More rows are better read by a query. */
    private static final int MAX_ENTRIES = 512;

    private static final long MAX_BYTES = 1 << 20;

    private final ReadPath reads;
    private final IndexConfig index;
    private final long millis;
    private final byte[] prefix;
    private final BiConsumer<byte[], byte[]> visitor;
    private long bytes;

    /**
     * Readies a lookup at a time as {@link ReadPath} takes it.
     *
     * @param visitor takes each row's key and value
     */
    public IndexLookup(
            ReadPath reads, IndexConfig index, long millis, byte[] prefix, BiConsumer<byte[], byte[]> visitor) {
        this.reads = reads;
        this.index = index;
        this.millis = millis;
        this.prefix = prefix;
        this.visitor = visitor;
    }

    /**
     * Visits the rows in the index's order. Gives false, perhaps after some, if they are too many, or if the index does
     * not serve the snapshot, or has changed.
     *
     * @param isWhole whether the prefix has all the index's columns
     */
    public boolean run(long snapshot, boolean isWhole) {
        return reads.lookUp(snapshot, millis, index.table().id, (reader, version) -> {
            KeyspaceConfigs configs = reads.configs();
            if (!index.definition().serves(reader.snapshot())
                    || !index.keyspace().equals(configs.find(index.id()))
                    || !index.table().equals(configs.find(index.table().id))) {
                return false;
            }
            return (isWhole && index.definition().unique()) ? get(reader, version) : scan(reader, version);
        });
    }

    private boolean get(PointReader reader, Version version) {
        long sequence = reader.snapshot();
        byte[] key = reader.bind(index.keyspace(), sequence, millis).get(version, prefix);
        if (key != null) {
            visit(prefix, key, reader.bind(index.table(), sequence, millis).get(version, key));
        }
        return true;
    }

    private boolean scan(PointReader reader, Version version) {
        long nowMillis = index.keyspace().timeOfRead(millis);
        if (!version.tryPin()) {
            return false;
        }
        try (RangeCursor entries = new RangeCursor(
                reads, version, reader.snapshot(), index.keyspace(), nowMillis, prefix, IndexCodec.endOf(prefix))) {
            int count = 0;
            for (boolean found = entries.first(); found; found = entries.next()) {
                if (++count > MAX_ENTRIES || bytes > MAX_BYTES) {
                    return false;
                }
                byte[] entry = entries.key();
                byte[] key = index.codec().rowKey(entry, index.definition().unique() ? entries.value() : Keys.START);
                visit(entry, key, reader.get(version, key));
            }
        }
        return true;
    }

    private void visit(byte[] entry, byte[] key, byte @Nullable [] row) {
        if (row != null && index.isEntryOf(entry, key, row)) {
            bytes += key.length + row.length;
            visitor.accept(key, row);
        }
    }
}
