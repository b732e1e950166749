package io.colom.engine.write;

import io.colom.engine.base.Health;
import io.colom.engine.base.KeyspaceOptions;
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
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Creates, alters and drops keyspaces, tables, indexes and views. Thread-safe. */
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
        try (CatalogTurn turn = CatalogTurn.take(parts, false)) {
            KeyspaceDefinition definition = existingOrNew(name, layout);
            if (catalog.find(name) == null) {
                define(turn, name, definition, parts.settings().clock().millis());
            }
            return definition;
        }
    }

    /**
     * Creates what a function defines, given the first of the consecutive ids that are free. They are committed one by
     * one, the first last, so a crash leaves it only with all the others. The function sees a catalog that nobody
     * changes.
     *
     * @throws IllegalArgumentException if a name is taken
     */
    public void create(IntFunction<List<Map.Entry<String, KeyspaceDefinition>>> fromId) {
        parts.health().checkWritable();
        try (CatalogTurn turn = CatalogTurn.take(parts, false)) {
            int firstId = committer.state().unusedId();
            List<Map.Entry<String, KeyspaceDefinition>> created = fromId.apply(firstId);
            checkId(firstId + created.size() - 1);
            FileLimits.checkRoomForKeyspace(catalog.keyspaceCount() + created.size() - 1);
            for (Map.Entry<String, KeyspaceDefinition> named : created) {
                KeyspaceDefinition known = catalog.find(named.getKey());
                if (known != null) {
                    throw new IllegalArgumentException(
                            "there is " + known.kind() + " '" + named.getKey() + "' already");
                }
                FileLimits.checkRoomForColumns(
                        catalog.columnCount(),
                        Catalog.columnsOf(named.getValue().layout()));
                KeyspaceDefinition _ = named.getValue()
                        .withOptions(named.getKey(), parts.settings().optionsOf(named.getKey()));
            }
            for (Map.Entry<String, KeyspaceDefinition> named : created.reversed()) {
                define(
                        turn,
                        named.getKey(),
                        named.getValue(),
                        parts.settings().clock().millis());
            }
        }
    }

    private static void checkId(int id) {
        if (id >= KeyspaceDefinition.MAX_IDS) {
            throw new IllegalStateException(
                    "a store can create at most 262,144 keyspaces and tables in its life, dropped ones included");
        }
    }

    /** Creates a keyspace or table with the id and the definition that a replica's primary gave it. */
    void createAs(String name, KeyspaceDefinition definition) {
        try (CatalogTurn turn = CatalogTurn.take(parts, false)) {
            FileLimits.checkRoomForKeyspace(catalog.keyspaceCount());
            FileLimits.checkRoomForColumns(catalog.columnCount(), Catalog.columnsOf(definition.layout()));
            define(turn, name, definition, parts.settings().clock().millis());
        }
    }

    /** Notes in a replica the name of an operator that its primary got from its options, and so without a commit. */
    void adoptOperator(int keyspace, String operator) {
        try (Committer.Turn _ = committer.takeTurn()) {
            KeyspaceConfig old = catalog.configs().of(keyspace);
            KeyspaceDefinition next = old.definition.withOperator(operator);
            commit(old.name, next, new ManifestEdit());
        }
    }

    /** The definition that a name has, or would get now. The caller has the committer's turn. */
    KeyspaceDefinition existingOrNew(String name, @Nullable Layout layout) {
        KeyspaceDefinition known = catalog.find(name);
        if (known != null) {
            return known;
        }
        int id = committer.state().unusedId();
        checkId(id);
        FileLimits.checkRoomForKeyspace(catalog.keyspaceCount());
        FileLimits.checkRoomForColumns(catalog.columnCount(), Catalog.columnsOf(layout));
        return new KeyspaceDefinition(id, layout)
                .withOptions(name, parts.settings().optionsOf(name));
    }

    /**
     * Gives a keyspace, which is created if need be, a change of its options that sets a merge operator. Throws if it
     * is a table, or has an operator of another name.
     */
    public void setOperator(String name, UnaryOperator<KeyspaceOptions> change) {
        health.checkOpen();
        KeyspaceOptions options;
        try (Committer.Turn _ = committer.takeTurn()) {
            options = change.apply(parts.settings().optionsOf(name));
            KeyspaceDefinition known = catalog.find(name);
            KeyspaceDefinition _ = known == null ? null : known.withOptions(name, options);
            parts.settings().keyspaceOptions().put(name, options);
            if (known != null) {
                catalog.reconfigure(catalog.configs().of(known.id()));
            }
        }
        KeyspaceDefinition found = findOrCreate(name, null);
        if (found.operator().isEmpty()
                && !parts.settings().readOnly()
                && !parts.changes().state().replica()) {
            alter(found.id(), old -> old.withOptions(name, options));
        }
    }

    /** Sets a keyspace's time to live. Zero means none. */
    public void setTimeToLive(int keyspace, long millis) {
        alter(keyspace, definition -> definition.withLife(millis, 0));
    }

    /** Replaces the definition of a keyspace with a function of it. */
    public void alter(int keyspace, UnaryOperator<KeyspaceDefinition> change) {
        try (CatalogTurn turn = CatalogTurn.take(parts, false)) {
            KeyspaceConfig old = catalog.configs().of(keyspace);
            KeyspaceDefinition next = change.apply(old.definition);
            FileLimits.checkRoomForColumns(
                    catalog.columnCount(),
                    Catalog.columnsOf(next.layout()) - Catalog.columnsOf(old.definition.layout()));
            define(turn, old.name, next, old.timeOfChange());
        }
    }

    private void define(CatalogTurn turn, String name, KeyspaceDefinition definition, long millis) {
        commit(name, definition, turn.record(new ManifestEdit(), name, catalog.find(name), definition, millis));
        turn.publish();
    }

    private void commit(String name, KeyspaceDefinition definition, ManifestEdit edit) {
        health.checkWritable();
        try {
            committer.commit(edit.define(name, definition));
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
        try (CatalogTurn turn = CatalogTurn.take(parts, true)) {
            health.checkNotReadOnly();
            commitDrop(turn, catalog.configs().of(keyspace));
            turn.publish();
            runs.forget(keyspace);
        }
        parts.versions().freeUnused();
    }

    private void commitDrop(CatalogTurn turn, KeyspaceConfig dropped) {
        int keyspace = dropped.id;
        long millis = parts.settings().clock().millis();
        List<RunFile> files = parts.versions().current().tree(keyspace).allFiles();
        List<TreeEdit> edits = files.isEmpty() ? List.of() : List.of(new TreeEdit(keyspace, files, List.of()));
        try {
            // The name goes before the files, so that a reader who finds the files gone finds the name gone too.
            committer.commit(
                    edits,
                    edit -> turn.record(edit.drop(keyspace), dropped.name, dropped.definition, null, millis),
                    (old, trees) -> {
                        catalog.remove(keyspace);
                        return new Version(old.active, old.flushing, trees);
                    });
        } catch (IOException | RuntimeException | Error e) {
            throw health.fail(e);
        }
    }
}
