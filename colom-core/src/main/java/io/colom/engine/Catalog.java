package io.colom.engine;

import io.colom.compaction.Tree;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.manifest.Adaptation;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.memtable.Memtable;
import io.colom.records.Layout;
import io.colom.run.RunFile;
import io.colom.run.memory.MemoryBudget;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Changes what a store consists of: first in the manifest, then in memory, one change at a time. Thread-safe.
 *
 * <p>A keyspace can be dropped while a flush or a merge is writing files for it. Their commits then discard those
 * files.
 */
final class Catalog implements Closeable {
    private final StoreSettings settings;
    private final Manifest manifest;
    private final Versions versions;
    private final Sequences sequences;
    private final RunMaker runs;
    private final Health health;
    private final ReentrantLock lock = new ReentrantLock();

    /** What each name stands for. A name is entered only once {@link #configs} has its keyspace. */
    private final Map<String, KeyspaceDefinition> byName;

    /** New files of changes that failed. The manifest on disk may name them, until it is rewritten. */
    private final List<RunFile> unsettled = new ArrayList<>();

    private volatile KeyspaceConfigs configs;

    /** Changes that the manifest has and memory lacks. Nothing may then be built on either. */
    private @Nullable List<TreeEdit> diverged;

    /** A copy of the manifest's contents, and a pinned version with the same files. */
    record Pinned(Manifest.Contents manifest, KeyspaceConfigs configs, Version version) {}

    Catalog(
            StoreSettings settings,
            Manifest manifest,
            Versions versions,
            Sequences sequences,
            RunMaker runs,
            Health health) {
        this.manifest = manifest;
        this.versions = versions;
        this.sequences = sequences;
        this.runs = runs;
        this.health = health;
        this.settings = settings;
        configs = new KeyspaceConfigs(manifest.state().keyspaces(), settings);
        byName = new ConcurrentHashMap<>(manifest.state().keyspaces());
    }

    /** Every name and its meaning. The map never changes. */
    Map<String, KeyspaceDefinition> definitions() {
        return configs.definitions();
    }

    /** What a name stands for, or null if it is free. */
    @Nullable
    KeyspaceDefinition find(String name) {
        return byName.get(name);
    }

    int keyspaceCount() {
        return byName.size();
    }

    /** The rules of all keyspaces. Their layouts are no older than any row that was written before the call. */
    KeyspaceConfigs configs() {
        return configs;
    }

    /** What a name stands for. A new name becomes a table with this layout or, given none, a keyspace. */
    KeyspaceDefinition definition(String name, @Nullable Layout layout) {
        KeyspaceDefinition known = find(name);
        if (known != null) {
            return known;
        }
        lock.lock();
        try {
            KeyspaceDefinition definition = existingOrNew(name, layout);
            if (find(name) == null) {
                define(name, definition);
            }
            return definition;
        } finally {
            lock.unlock();
        }
    }

    void alter(int keyspace, UnaryOperator<KeyspaceDefinition> change) {
        lock.lock();
        try {
            KeyspaceConfig old = configs.of(keyspace);
            define(old.name, change.apply(old.definition));
        } finally {
            lock.unlock();
        }
    }

    private KeyspaceDefinition existingOrNew(String name, @Nullable Layout layout) {
        KeyspaceDefinition known = find(name);
        if (known != null) {
            return known;
        }
        int id = manifest.state().unusedId();
        if (id == KeyspaceDefinition.MAX_IDS) {
            throw new IllegalStateException(
                    "a store can create at most 262,144 keyspaces and tables in its life, dropped ones included");
        }
        FileLimits.checkRoomForKeyspace(keyspaceCount());
        return settings.optionsOf(name).fit(name, new KeyspaceDefinition(id, layout));
    }

    private void define(String name, KeyspaceDefinition definition) {
        health.checkWritable();
        try {
            manifest.commit(new ManifestEdit().define(name, definition));
        } catch (IOException | RuntimeException | Error e) {
            throw health.fail(e);
        }
        adopt(name, definition);
    }

    private void adopt(String name, KeyspaceDefinition definition) {
        KeyspaceConfig known = configs.find(definition.id());
        if (known == null || !known.definition.equals(definition)) {
            configs = configs.with(new KeyspaceConfig(name, definition, settings));
        }
        byName.put(name, definition);
    }

    /** Removes a keyspace with its files. What the memtables and logs hold of it is skipped from then on. */
    void drop(int keyspace) {
        lock.lock();
        try {
            health.checkNotReadOnly();
            String name = configs.of(keyspace).name;
            List<RunFile> files = versions.current().tree(keyspace).files();
            List<TreeEdit> changes = files.isEmpty() ? List.of() : List.of(new TreeEdit(keyspace, files, List.of()));
            try {
                // The name goes first, so that whoever finds the files gone finds it gone too.
                commit(changes, edit -> edit.drop(keyspace), (old, trees) -> {
                    byName.remove(name);
                    configs = configs.without(keyspace);
                    return new Version(old.active, old.flushing, trees);
                });
            } catch (IOException | RuntimeException | Error e) {
                throw health.fail(e);
            }
            runs.assignments.forget(keyspace);
        } finally {
            lock.unlock();
        }
        versions.freeUnused();
    }

    void commitAdaptations(Map<Integer, Adaptation> changed) throws IOException {
        lock.lock();
        try {
            manifest.commit(new ManifestEdit().adapt(ofLiveKeyspaces(changed)));
        } finally {
            lock.unlock();
        }
    }

    private Map<Integer, Adaptation> ofLiveKeyspaces(Map<Integer, Adaptation> learned) {
        Map<Integer, Adaptation> live = new TreeMap<>(learned);
        live.keySet().removeIf(keyspace -> configs.find(keyspace) == null);
        return live;
    }

    /** Commits merges, at most one for each keyspace, in one edit. */
    void commitCompactions(List<TreeEdit> changes) throws IOException {
        commit(changes, edit -> edit, (old, trees) -> new Version(old.active, old.flushing, trees));
        versions.freeUnused();
    }

    /** Replaces the flushing memtable with its runs, and drops its log; {@code logDropped} runs in between. */
    void commitFlush(List<TreeEdit> changes, long lastSequence, long log, Runnable logDropped) throws IOException {
        commit(changes, edit -> edit.lastSequence(lastSequence).firstLog(log + 1), (old, trees) -> {
            logDropped.run();
            return new Version(old.active, null, trees);
        });
        versions.freeUnused();
    }

    /**
     * Adds a loaded run as one write, in the edit that also creates its table if it is to. It takes over the files,
     * even if it throws. The write path must be {@linkplain CommitPipeline#pause paused}.
     *
     * @param target the rules that the load began under
     * @param levelLimit the run goes above this level, into which a merge under way writes keys of its range
     */
    void commitLoad(KeyspaceConfig target, boolean createsTable, List<RunFile> files, int levelLimit)
            throws IOException {
        lock.lock();
        try {
            long sequence = sequences.visible() + 1;
            KeyspaceDefinition definition;
            TreeEdit change;
            try {
                health.checkWritable();
                // By its id, since the name of a keyspace that has been dropped may be another's by now.
                definition = createsTable ? tableFor(target) : configs.of(target.id).definition;
                change = runs.adopt(
                        definition.id(), versions.current().tree(definition.id()), files, sequence, levelLimit);
            } catch (IOException | RuntimeException | Error e) {
                runs.discard(files);
                throw e;
            }
            publishLoad(target.name, definition, change, sequence);
        } finally {
            lock.unlock();
        }
    }

    private KeyspaceDefinition tableFor(KeyspaceConfig load) {
        KeyspaceDefinition definition = existingOrNew(load.name, load.definition.layout());
        if (!Objects.equals(definition.layout(), load.definition.layout())) {
            throw new IllegalArgumentException(
                    "'" + load.name + "' has been created as something else during the load");
        }
        return definition;
    }

    /** Commits a load. From here on the manifest may name its files, whatever is thrown. */
    private void publishLoad(String name, KeyspaceDefinition definition, TreeEdit change, long sequence) {
        MemoryBudget budget = settings.resources().budget();
        try {
            // A new memtable, or a reader still on the old version would see later writes and not the load.
            install(
                    List.of(change),
                    edit -> edit.lastSequence(sequence).define(name, definition),
                    (_, trees) -> new Version(new Memtable(budget), null, trees));
            // The name comes last, so that whoever finds the table finds its rows.
            sequences.publish(sequence);
            adopt(name, definition);
        } catch (IOException | RuntimeException | Error e) {
            throw health.fail(e);
        }
    }

    /** Installs those of the changes whose keyspaces still exist, and discards the new files of the others. */
    private void commit(
            List<TreeEdit> changes, UnaryOperator<ManifestEdit> rest, BiFunction<Version, Tree[], Version> inMemory)
            throws IOException {
        lock.lock();
        try {
            List<TreeEdit> live = new ArrayList<>();
            for (TreeEdit change : changes) {
                if (configs.find(change.keyspace()) == null) {
                    runs.discard(change.newFiles());
                } else {
                    live.add(change);
                }
            }
            install(live, rest, inMemory);
        } finally {
            lock.unlock();
        }
    }

    /**
     * Commits changes to the manifest, and then makes the next version.
     *
     * @param rest adds to the edit whatever else changes
     * @param inMemory makes the version from the old one and the changed trees
     */
    private void install(
            List<TreeEdit> changes, UnaryOperator<ManifestEdit> rest, BiFunction<Version, Tree[], Version> inMemory)
            throws IOException {
        boolean committed = false;
        try {
            checkNotDiverged();
            manifest.commit(rest.apply(TreeEdit.toEdit(changes).nextNumber(runs.nextNumber())));
            committed = true;
            diverged = changes;
            versions.install(old -> inMemory.apply(old, TreeEdit.apply(changes, old.trees())));
            diverged = null;
        } finally {
            if (!committed) {
                changes.forEach(change -> unsettled.addAll(change.newFiles()));
                changes.forEach(TreeEdit::closeNewFiles);
            }
        }
    }

    private void checkNotDiverged() throws IOException {
        if (diverged != null) {
            throw new IOException("a change failed halfway, so the store must be reopened");
        }
    }

    Pinned pin() throws IOException {
        lock.lock();
        try {
            checkNotDiverged();
            Manifest.Contents copy = new Manifest.Contents(
                    manifest.storeId(), manifest.revision(), manifest.state().with(new ManifestEdit()));
            return new Pinned(copy, configs, versions.pin());
        } finally {
            lock.unlock();
        }
    }

    void verify() throws IOException {
        lock.lock();
        try {
            health.checkOpen();
            manifest.verify();
        } finally {
            lock.unlock();
        }
    }

    /**
     * Replaces the manifest and the logs with new files, in the steps that {@link Recovery} takes, so that nothing
     * rests on a file whose write or sync has failed. The runs must hold every write, and no merge may be under way.
     */
    void renew(WriteAheadLog log) throws IOException {
        lock.lock();
        try {
            checkNotDiverged();
            long firstLog = manifest.state().firstLog() + LogFiles.COUNT;
            manifest.rewrite(manifest.state()
                    .with(new ManifestEdit()
                            .firstLog(firstLog)
                            .nextNumber(runs.nextNumber())
                            .clean()));
            runs.discard(unsettled);
            unsettled.clear();
            log.restart(firstLog);
            manifest.rewrite(manifest.state().with(new ManifestEdit()));
        } finally {
            lock.unlock();
        }
    }

    /** Records that the runs hold every write, and all that has been learned. */
    void markClean(Map<Integer, Adaptation> learned) throws IOException {
        lock.lock();
        try {
            manifest.rewrite(manifest.state()
                    .with(new ManifestEdit()
                            .nextNumber(runs.nextNumber())
                            .adapt(ofLiveKeyspaces(learned))
                            .clean()));
            manifest.marks().shrink();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() throws IOException {
        lock.lock();
        try {
            if (diverged != null) {
                diverged.forEach(TreeEdit::closeNewFiles);
            }
            manifest.close();
        } finally {
            lock.unlock();
        }
    }
}
