package io.colom.engine;

import io.colom.compaction.Tree;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.records.Layout;
import io.colom.run.Run;
import io.colom.run.RunFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Starts a store's bulk loads, and holds the parts of it that they use. Thread-safe. */
record BulkLoads(
        StoreSettings settings,
        Versions versions,
        RunMaker runs,
        Catalog catalog,
        CommitPipeline writes,
        CompactionClaims claims,
        Handles handles,
        Health health) {

    BulkLoader start(int keyspace) {
        health.checkWritable();
        KeyspaceConfig config = catalog.configs().of(keyspace);
        return new BulkLoader(
                this, config, false, versions.current().tree(keyspace), runs.format(keyspace, Tree.LAST_LEVEL));
    }

    /** A load that creates its table when it commits. */
    BulkLoader startNew(String name, Layout layout) {
        health.checkWritable();
        KeyspaceConfig config = new KeyspaceConfig(
                name, settings.optionsOf(name).fit(name, new KeyspaceDefinition(0, layout)), settings);
        return new BulkLoader(
                this, config, true, Tree.EMPTY, settings.shape().formats().apply(Tree.LAST_LEVEL));
    }

    /**
     * Makes a load's run, if it has one, part of the store, and returns the number of its entries. It takes the run out
     * of {@code spilled} once it has taken over the files.
     */
    long commit(KeyspaceConfig target, boolean createsTable, List<Run> spilled) throws IOException {
        List<RunFile> files = spilled.isEmpty() ? List.of() : spilled.getFirst().files();
        try (Closeable _ = writes.pause()) {
            FileLimits.checkRoomForFlush(settings, versions.current());
            // A table that the load creates may have been created by another meanwhile.
            KeyspaceDefinition definition = createsTable ? catalog.find(target.name) : target.definition;
            claims.placeLoad(definition == null ? -1 : definition.id(), files, levelLimit -> {
                spilled.clear();
                catalog.commitLoad(target, createsTable, files, levelLimit);
            });
        }
        versions.freeUnused();
        return Tree.entries(files);
    }
}
