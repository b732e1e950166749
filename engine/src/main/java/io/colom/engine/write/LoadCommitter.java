package io.colom.engine.write;

import io.colom.compaction.Tree;
import io.colom.engine.feed.LoadSegment;
import io.colom.engine.manifest.FeedState.CatalogChange;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.merge.CompactionClaims;
import io.colom.engine.merge.RunMaker;
import io.colom.engine.state.Committer;
import io.colom.engine.state.FileLimits;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.TreeEdit;
import io.colom.engine.state.Version;
import io.colom.memtable.Memtable;
import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.memory.MemoryBudget;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the finished run of a bulk load part of the store, as one write. Thread-safe. */
public final class LoadCommitter {
    private final WriteParts parts;
    private final FlushScheduler flushes;
    private final KeyspaceEditor keyspaces;
    private final CompactionClaims claims;
    private final RunMaker runs;

    public LoadCommitter(
            WriteParts parts,
            FlushScheduler flushes,
            KeyspaceEditor keyspaces,
            CompactionClaims claims,
            RunMaker runs) {
        this.parts = parts;
        this.flushes = flushes;
        this.keyspaces = keyspaces;
        this.claims = claims;
        this.runs = runs;
    }

    /**
     * Commits a load and returns its number of entries. If {@code createsTable}, the same manifest edit creates the
     * table.
     *
     * @param target the configuration that the load began under
     * @param loaded the load's run, if it has any entries. The list is emptied once the files are the store's to keep
     *     or delete, even if this then throws
     * @param received the load's parts as a replica got them from its primary, or null for a load of the store's own
     */
    long commit(KeyspaceConfig target, boolean createsTable, List<Run> loaded, @Nullable LoadSegment received)
            throws IOException {
        List<RunFile> files = loaded.isEmpty() ? List.of() : loaded.getFirst().files();
        try (FeedCopy copy = new FeedCopy(target, createsTable, loaded, received);
                Closeable _ = copy.updateAnd(flushes::flushAndPause)) {
            parts.changes().admitOwnCommit();
            // The feed may have been turned on, or the id that a new table would get taken, since the copy was made.
            copy.update();
            FileLimits.checkRoomForFlush(parts.settings(), parts.versions().current());
            // A table that the load is to create may have been created by another thread meanwhile.
            KeyspaceDefinition existing = createsTable ? parts.catalog().find(target.name) : target.definition;
            claims.placeLoad(existing == null ? -1 : existing.id(), files, levelLimit -> {
                loaded.clear();
                place(target, createsTable, files, levelLimit, copy);
            });
        }
        parts.versions().freeUnused();
        return Tree.entries(files);
    }

    /** The copy of a load for the change feed. It is made before the writers are held up, if it can be. */
    private final class FeedCopy implements AutoCloseable {
        private final KeyspaceConfig target;
        private final boolean createsTable;
        private final List<Run> loaded;
        private final boolean isReceived;
        private @Nullable LoadSegment segment;
        private int keyspace = -1;

        FeedCopy(KeyspaceConfig target, boolean createsTable, List<Run> loaded, @Nullable LoadSegment received) {
            this.target = target;
            this.createsTable = createsTable;
            this.loaded = loaded;
            isReceived = received != null;
            segment = received;
        }

        Closeable updateAnd(Supplier<Closeable> next) throws IOException {
            update();
            return next.get();
        }

        void update() throws IOException {
            if (isReceived) {
                return;
            }
            int wanted = parts.changes().state().isOn() ? idOfTarget() : -1;
            if (wanted != keyspace) {
                close();
                keyspace = wanted;
                if (wanted >= 0) {
                    LoadSegment made = parts.changes().newLoadSegment();
                    segment = made;
                    made.appendAll(loaded, wanted);
                    made.finish();
                }
            }
        }

        private int idOfTarget() {
            try (Committer.Turn _ = parts.committer().takeTurn()) {
                return createsTable ? tableFor(target).id() : target.id;
            }
        }

        @Override
        public void close() {
            if (segment != null) {
                segment.close();
                segment = null;
            }
        }
    }

    /**
     * Adds a load's files to the tree above {@code levelLimit}, the level into which a running compaction writes keys
     * of their range.
     */
    private void place(KeyspaceConfig target, boolean createsTable, List<RunFile> files, int levelLimit, FeedCopy copy)
            throws IOException {
        try (Committer.Turn _ = parts.committer().takeTurn()) {
            LoadSegment segment = copy.segment;
            long sequence = parts.sequences().visible() + (segment == null ? 1 : segment.parts());
            KeyspaceDefinition definition;
            TreeEdit edit;
            try {
                parts.health().checkWritable();
                // The keyspace is found by its id, since the name of one that was dropped may be another's by now.
                if (createsTable) {
                    definition = copy.isReceived ? target.definition : tableFor(target);
                } else {
                    definition = parts.catalog().configs().of(target.id).definition;
                }
                Tree tree = parts.versions().current().tree(definition.id());
                edit = runs.adopt(definition.id(), tree, files, sequence, levelLimit);
            } catch (IOException | RuntimeException | Error e) {
                runs.files.discard(files);
                throw e;
            }
            publish(target.name, definition, edit, sequence, segment);
        }
    }

    private KeyspaceDefinition tableFor(KeyspaceConfig load) {
        KeyspaceDefinition table = keyspaces.existingOrNew(load.name, load.definition.layout());
        if (!Objects.equals(table.layout(), load.definition.layout())) {
            throw new IllegalArgumentException(
                    "'" + load.name + "' has been created as something else during the load");
        }
        return table;
    }

    private void publish(
            String name, KeyspaceDefinition definition, TreeEdit run, long sequence, @Nullable LoadSegment segment) {
        CatalogChange creation = parts.catalog().find(name) != null
                ? null
                : new CatalogChange(
                        parts.sequences().visible() + 1,
                        parts.settings().clock().millis(),
                        name,
                        null,
                        definition);
        MemoryBudget budget = parts.settings().resources().budget();
        try {
            // The version gets a new memtable, or a reader still on the old one would see later writes but not the
            // load.
            parts.committer()
                    .commit(
                            List.of(run),
                            edit -> parts.changes()
                                    .record(edit.lastSequence(sequence).define(name, definition), creation, segment),
                            (_, trees) -> new Version(new Memtable(budget), null, trees));
            // The name is published last, so that whoever finds the table finds its rows.
            parts.sequences().publish(sequence);
            parts.catalog().put(name, definition);
            parts.changes().committed();
            parts.changes().signal();
        } catch (IOException | RuntimeException | Error e) {
            throw parts.health().fail(e);
        }
    }
}
