package io.colom.engine.write;

import io.colom.compaction.Tree;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.merge.RunMaker;
import io.colom.engine.state.Handles;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.run.RunFormat;

/** Starts a store's bulk loads, and holds the parts of the store that a {@link BulkLoader} uses. Thread-safe. */
public record BulkLoads(WriteParts parts, RunMaker runs, Handles handles, LoadCommitter committer) {
    /** Starts a load into a keyspace or table that exists. */
    public BulkLoader start(int keyspace) {
        parts.health().checkWritable();
        KeyspaceConfig config = parts.catalog().configs().of(keyspace);
        Tree tree = parts.versions().current().tree(keyspace);
        return new BulkLoader(this, config, false, tree, runs.format(keyspace, Tree.LAST_LEVEL));
    }

    /** Starts a load that creates its table when it commits. */
    public BulkLoader startNew(String name, KeyspaceDefinition table) {
        parts.health().checkWritable();
        StoreSettings settings = parts.settings();
        RunFormat format = settings.shape().formats().apply(Tree.LAST_LEVEL);
        return new BulkLoader(
                this,
                new KeyspaceConfig(name, table.withOptions(name, settings.optionsOf(name)), settings),
                true,
                Tree.EMPTY,
                format);
    }
}
