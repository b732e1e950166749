package io.colom.engine.write;

import io.colom.engine.base.Health;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.merge.RunMaker;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.Committer;
import io.colom.engine.state.FileLimits;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.ManifestReserve;
import io.colom.engine.state.TreeEdit;
import io.colom.engine.state.Version;
import io.colom.records.Layout;
import io.colom.run.RunFile;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Creates, alters and drops keyspaces and tables. Thread-safe. */
public final class KeyspaceEditor {
    private final WriteParts parts;
    private final Health health;
    private final Catalog catalog;
    private final Committer committer;
    private final CommitPipeline pipeline;
    private final RunMaker runs;

    public KeyspaceEditor(WriteParts parts, CommitPipeline pipeline, RunMaker runs) {
        this.parts = parts;
        this.pipeline = pipeline;
        this.runs = runs;
        health = parts.health();
        catalog = parts.catalog();
        committer = parts.committer();
    }

    /**
     * Returns the definition of the keyspace or table with this name. If there is none, first creates a table with this
     * layout or, given no layout, a keyspace.
     */
    public KeyspaceDefinition findOrCreate(String name, @Nullable Layout layout) {
        health.checkOpen();
        KeyspaceDefinition known = catalog.find(name);
        if (known != null) {
            return known;
        } else if (parts.settings().readOnly()) {
            throw new IllegalArgumentException("there is no '" + name + "', and the store was opened read-only");
        }
        try (Committer.Turn _ = committer.takeTurn()) {
            KeyspaceDefinition definition = existingOrNew(name, layout);
            if (catalog.find(name) == null) {
                define(name, definition);
            }
            return definition;
        }
    }

    /** The definition that a name has, or would get now. The caller has the committer's turn. */
    KeyspaceDefinition existingOrNew(String name, @Nullable Layout layout) {
        KeyspaceDefinition known = catalog.find(name);
        if (known != null) {
            return known;
        }
        int id = committer.state().unusedId();
        if (id == KeyspaceDefinition.MAX_IDS) {
            throw new IllegalStateException(
                    "a store can create at most 262,144 keyspaces and tables in its life, dropped ones included");
        }
        FileLimits.checkRoomForKeyspace(catalog.keyspaceCount());
        FileLimits.checkRoomForColumns(catalog.columnCount(), Catalog.columnsOf(layout));
        return new KeyspaceDefinition(id, layout)
                .withOptions(name, parts.settings().optionsOf(name));
    }

    /** Sets a keyspace's time to live. Zero means none. */
    public void setTimeToLive(int keyspace, long millis) {
        alter(keyspace, definition -> definition.withLife(millis, 0));
    }

    /** Gives a keyspace the built-in merge operator of this name. Throws if it has another. */
    public void setOperator(int keyspace, String name) {
        try (Committer.Turn _ = committer.takeTurn()) {
            KeyspaceConfig config = catalog.configs().of(keyspace);
            String old = config.definition.operator();
            if (old.isEmpty()) {
                define(config.name, config.definition.withOperator(name));
            } else if (!old.equals(name)) {
                throw new IllegalArgumentException(
                        "keyspace '" + config.name + "' has the merge operator '" + old + "', not '" + name + "'");
            }
        }
    }

    /** Replaces the definition of a keyspace with a function of it. */
    void alter(int keyspace, UnaryOperator<KeyspaceDefinition> change) {
        try (Committer.Turn _ = committer.takeTurn()) {
            KeyspaceConfig old = catalog.configs().of(keyspace);
            KeyspaceDefinition next = change.apply(old.definition);
            FileLimits.checkRoomForColumns(
                    catalog.columnCount(),
                    Catalog.columnsOf(next.layout()) - Catalog.columnsOf(old.definition.layout()));
            define(old.name, next);
        }
    }

    private void define(String name, KeyspaceDefinition definition) {
        health.checkWritable();
        try {
            committer.commit(new ManifestEdit().define(name, definition));
        } catch (IOException | RuntimeException | Error e) {
            throw health.fail(e);
        }
        catalog.put(name, definition);
    }

    /**
     * Drops a keyspace or table with its files. What the memtables and write-ahead logs hold of it is skipped from then
     * on.
     *
     * <p>Earlier writes are synced first, so that no crash keeps the drop and loses them. A store that a full disk has
     * stopped can sync nothing, but must still be able to free space.
     */
    public void drop(int keyspace) {
        if (!health.hasFailed() || runs.disk.spareBytes() >= 0) {
            pipeline.sync();
        } else {
            health.checkNotReadOnly();
            new ManifestReserve(runs.files.folder).release();
        }
        try (Committer.Turn _ = committer.takeTurn()) {
            health.checkNotReadOnly();
            commitDrop(catalog.configs().of(keyspace).id);
            runs.assignments.forget(keyspace);
        }
        parts.versions().freeUnused();
    }

    private void commitDrop(int keyspace) {
        List<RunFile> files = parts.versions().current().tree(keyspace).files();
        List<TreeEdit> edits = files.isEmpty() ? List.of() : List.of(new TreeEdit(keyspace, files, List.of()));
        try {
            // The name goes before the files, so that a reader who finds the files gone finds the name gone too.
            committer.commit(edits, edit -> edit.drop(keyspace), (old, trees) -> {
                catalog.remove(keyspace);
                return new Version(old.active, old.flushing, trees);
            });
        } catch (IOException | RuntimeException | Error e) {
            throw health.fail(e);
        }
    }
}
