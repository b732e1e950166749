package io.colom.engine.state;

import io.colom.engine.base.StoreFailure;
import io.colom.engine.manifest.IndexDefinition;
import io.colom.records.IndexCodec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A secondary index together with its table, as both were defined at one moment.
 *
 * @param keyspace holds the index's entries
 */
public record IndexConfig(KeyspaceConfig keyspace, KeyspaceConfig table, IndexDefinition definition, IndexCodec codec) {
    public int id() {
        return keyspace.id;
    }

    public String name() {
        return keyspace.name;
    }

    /** Whether a row, which may be absent, has this entry. One that it does not have is <em>stale</em>. */
    public boolean isEntryOf(byte[] entryKey, byte[] key, byte @Nullable [] row) {
        return row != null && Arrays.equals(entryKey, codec.entryKey(key, row));
    }

    /** The refusal of a row whose values in a unique index are another's. */
    public StoreFailure.BrokenConstraint duplicate(byte[] key, byte[] row) {
        return new StoreFailure.BrokenConstraint(
                "the unique index '" + name() + "' of table '" + table.name + "' allows only one row with "
                        + codec.describe(key, row),
                true);
    }
}
