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
import io.colom.run.RunFile;
import io.colom.run.memory.MemoryBudget;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;

/** Makes the finished runs of a load part of the store, as one write. Thread-safe. */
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
     * Commits the runs of a load, each to another keyspace. Only the first may create its table.
     *
     * @param received the load's parts as a replica got them from its primary, or null for a load of the store's own
     * @param condition runs when no other write can come between, and throws to refuse the load
     */
    public void commit(List<LoadedRun> loads, @Nullable LoadSegment received, Runnable condition) throws IOException {
        try (FeedCopy copy = new FeedCopy(loads, received);
                Closeable _ = copy.updateAnd(flushes::flushAndPause)) {
            condition.run();
            parts.changes().admitOwnCommit();
            if (received == null) {
                loads.forEach(load -> BudgetAdmission.checkLoad(parts, load, loads));
            }
            // The feed may have been turned on, or the id that a new table would get taken, since the copy was made.
            copy.update();
            FileLimits.checkRoomForFlush(parts.settings(), parts.versions().current());
            claims.placeLoad(levelLimits -> place(loads, levelLimits, copy));
        }
        for (LoadedRun load : loads) {
            KeyspaceDefinition loaded = parts.catalog().find(load.target().name);
            if (loaded != null) {
                parts.compactor().budgets.fit(loaded.id());
            }
        }
        parts.versions().freeUnused();
    }

    /** The copy of a load for the change feed. It is made before the writers are held up, if it can be. */
    private final class FeedCopy implements AutoCloseable {
        private final List<LoadedRun> loads;
        private final boolean isReceived;
        private @Nullable LoadSegment segment;
        private int keyspace = -1;

        FeedCopy(List<LoadedRun> loads, @Nullable LoadSegment received) {
            this.loads = loads;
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
                    made.appendAll(loads.getFirst().runs(), wanted);
                    for (LoadedRun load : loads.subList(1, loads.size())) {
                        made.appendAll(load.runs(), load.target().id);
                    }
                    made.finish();
                }
            }
        }

        private int idOfTarget() {
            try (Committer.Turn _ = parts.committer().takeTurn()) {
                LoadedRun first = loads.getFirst();
                return first.createsTable() ? tableFor(first.target()).id() : first.target().id;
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

    /** Adds each run to its tree, above the level into which a running compaction writes keys of its range. */
    private void place(List<LoadedRun> loads, ToIntBiFunction<Integer, List<RunFile>> levelLimits, FeedCopy copy)
            throws IOException {
        try (Committer.Turn _ = parts.committer().takeTurn()) {
            LoadSegment segment = copy.segment;
            long sequence = parts.sequences().visible() + (segment == null ? 1 : segment.parts());
            parts.health().checkWritable();
            List<KeyspaceDefinition> definitions = loads.stream()
                    .map(load -> definitionOf(load, copy.isReceived))
                    .toList();
            List<TreeEdit> edits = new ArrayList<>();
            try {
                for (LoadedRun load : loads) {
                    int id = definitions.get(edits.size()).id();
                    Tree tree = parts.versions().current().tree(id);
                    edits.add(runs.adopt(id, tree, load.files(), sequence, levelLimits.applyAsInt(id, load.files())));
                }
            } catch (IOException | RuntimeException | Error e) {
                edits.forEach(TreeEdit::closeNewFiles);
                throw e;
            }
            loads.forEach(load -> load.runs().clear());
            publish(loads.getFirst().target().name, definitions.getFirst(), edits, sequence, segment);
        }
    }

    private KeyspaceDefinition definitionOf(LoadedRun load, boolean isReceived) {
        if (load.createsTable()) {
            return isReceived ? load.target().definition : tableFor(load.target());
        }
        // The keyspace is found by its id, since the name of one that was dropped may be another's by now.
        return parts.catalog().configs().of(load.target().id).definition;
    }

    private KeyspaceDefinition tableFor(KeyspaceConfig load) {
        KeyspaceDefinition table = keyspaces.existingOrNew(load.name, load.definition.layout());
        if (!Objects.equals(table.layout(), load.definition.layout())) {
            throw new IllegalArgumentException(
                    "'" + load.name + "' has been created as something else during the load");
        }
        return parts.catalog().find(load.name) == null
                ? table.withLife(load.definition.lifeMillis(), load.definition.timeField())
                : table;
    }

    private void publish(
            String name,
            KeyspaceDefinition definition,
            List<TreeEdit> edits,
            long sequence,
            @Nullable LoadSegment segment) {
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
                            edits,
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
