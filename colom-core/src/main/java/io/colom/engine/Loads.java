package io.colom.engine;

import io.colom.compaction.Tree;
import io.colom.engine.manifest.Space;
import io.colom.records.Layout;
import io.colom.run.Run;
import io.colom.run.RunFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Starts a store's bulk loads, and holds the parts of it that they use. Thread-safe. */
record Loads(
        Settings settings,
        Versions versions,
        RunMaker runs,
        Catalog catalog,
        WritePath writes,
        Claims claims,
        Handles handles,
        Health health) {

    Loader start(int keyspace) {
        health.checkWritable();
        Rules rules = catalog.rules().of(keyspace);
        return new Loader(
                this, rules, false, versions.current().tree(keyspace), runs.format(keyspace, Tree.LAST_LEVEL));
    }

    /** A load that creates its table when it commits. */
    Loader startNew(String name, Layout layout) {
        health.checkWritable();
        Rules rules = new Rules(name, settings.hooksOf(name).fit(name, new Space(0, layout)), settings);
        return new Loader(
                this, rules, true, Tree.EMPTY, settings.shape().formats().apply(Tree.LAST_LEVEL));
    }

    /**
     * Makes a load's run, if it has one, part of the store, and returns the number of its entries. It takes the run out
     * of {@code spilled} once it has taken over the files.
     */
    long commit(Rules target, boolean createsTable, List<Run> spilled) throws IOException {
        List<RunFile> files = spilled.isEmpty() ? List.of() : spilled.getFirst().files();
        try (Closeable _ = writes.pause()) {
            FileLimits.checkRoomForFlush(settings, versions.current());
            // A table that the load creates may have been created by another meanwhile.
            Space space = createsTable ? catalog.find(target.name) : target.space;
            claims.placeLoad(space == null ? -1 : space.id(), files, levelLimit -> {
                spilled.clear();
                catalog.commitLoad(target, createsTable, files, levelLimit);
            });
        }
        versions.freeUnused();
        return Tree.entries(files);
    }
}
