package io.colom.engine;

import io.colom.compaction.Tree;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.manifest.Adaptation;
import io.colom.engine.manifest.Edit;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.Space;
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
    private final Settings settings;
    private final Manifest manifest;
    private final Versions versions;
    private final Sequences sequences;
    private final RunMaker runs;
    private final Health health;
    private final ReentrantLock lock = new ReentrantLock();

    /** What each name stands for. A name is entered only once {@link #rules} has its keyspace. */
    private final Map<String, Space> byName;

    /** New files of changes that failed. The manifest on disk may name them, until it is rewritten. */
    private final List<RunFile> unsettled = new ArrayList<>();

    private volatile Rulebook rules;

    /** Changes that the manifest has and memory lacks. Nothing may then be built on either. */
    private @Nullable List<Change> diverged;

    /** A copy of the manifest's contents, and a pinned version with the same files. */
    record Pinned(Manifest.Contents manifest, Rulebook rules, Version version) {}

    Catalog(
            Settings settings,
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
        rules = new Rulebook(manifest.state().keyspaces(), settings);
        byName = new ConcurrentHashMap<>(manifest.state().keyspaces());
    }

    /** Every name and its meaning. The map never changes. */
    Map<String, Space> spaces() {
        return rules.spaces();
    }

    /** What a name stands for, or null if it is free. */
    @Nullable
    Space find(String name) {
        return byName.get(name);
    }

    int keyspaceCount() {
        return byName.size();
    }

    /** The rules of all keyspaces. Their layouts are no older than any row that was written before the call. */
    Rulebook rules() {
        return rules;
    }

    /** What a name stands for. A new name becomes a table with this layout or, given none, a keyspace. */
    Space space(String name, @Nullable Layout layout) {
        Space known = find(name);
        if (known != null) {
            return known;
        }
        lock.lock();
        try {
            Space space = existingOrNew(name, layout);
            if (find(name) == null) {
                define(name, space);
            }
            return space;
        } finally {
            lock.unlock();
        }
    }

    void alter(int keyspace, UnaryOperator<Space> change) {
        lock.lock();
        try {
            Rules old = rules.of(keyspace);
            define(old.name, change.apply(old.space));
        } finally {
            lock.unlock();
        }
    }

    private Space existingOrNew(String name, @Nullable Layout layout) {
        Space known = find(name);
        if (known != null) {
            return known;
        }
        int id = manifest.state().unusedId();
        if (id == Space.MAX_IDS) {
            throw new IllegalStateException(
                    "a store can create at most 262,144 keyspaces and tables in its life, dropped ones included");
        }
        FileLimits.checkRoomForKeyspace(keyspaceCount());
        return settings.hooksOf(name).fit(name, new Space(id, layout));
    }

    private void define(String name, Space space) {
        health.checkWritable();
        try {
            manifest.commit(new Edit().define(name, space));
        } catch (IOException | RuntimeException | Error e) {
            throw health.fail(e);
        }
        adopt(name, space);
    }

    private void adopt(String name, Space space) {
        Rules known = rules.find(space.id());
        if (known == null || !known.space.equals(space)) {
            rules = rules.with(new Rules(name, space, settings));
        }
        byName.put(name, space);
    }

    /** Removes a keyspace with its files. What the memtables and logs hold of it is skipped from then on. */
    void drop(int keyspace) {
        lock.lock();
        try {
            health.checkNotReadOnly();
            String name = rules.of(keyspace).name;
            List<RunFile> files = versions.current().tree(keyspace).files();
            List<Change> changes = files.isEmpty() ? List.of() : List.of(new Change(keyspace, files, List.of()));
            try {
                // The name goes first, so that whoever finds the files gone finds it gone too.
                commit(changes, edit -> edit.drop(keyspace), (old, trees) -> {
                    byName.remove(name);
                    rules = rules.without(keyspace);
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
            manifest.commit(new Edit().adapt(ofLiveKeyspaces(changed)));
        } finally {
            lock.unlock();
        }
    }

    private Map<Integer, Adaptation> ofLiveKeyspaces(Map<Integer, Adaptation> learned) {
        Map<Integer, Adaptation> live = new TreeMap<>(learned);
        live.keySet().removeIf(keyspace -> rules.find(keyspace) == null);
        return live;
    }

    /** Commits merges, at most one for each keyspace, in one edit. */
    void commitMerges(List<Change> changes) throws IOException {
        commit(changes, edit -> edit, (old, trees) -> new Version(old.active, old.flushing, trees));
        versions.freeUnused();
    }

    /** Replaces the flushing memtable with its runs, and drops its log; {@code logDropped} runs in between. */
    void commitFlush(List<Change> changes, long lastSequence, long log, Runnable logDropped) throws IOException {
        commit(changes, edit -> edit.lastSequence(lastSequence).firstLog(log + 1), (old, trees) -> {
            logDropped.run();
            return new Version(old.active, null, trees);
        });
        versions.freeUnused();
    }

    /**
     * Adds a loaded run as one write, in the edit that also creates its table if it is to. It takes over the files,
     * even if it throws. The write path must be {@linkplain WritePath#pause paused}.
     *
     * @param target the rules that the load began under
     * @param levelLimit the run goes above this level, into which a merge under way writes keys of its range
     */
    void commitLoad(Rules target, boolean createsTable, List<RunFile> files, int levelLimit) throws IOException {
        lock.lock();
        try {
            long sequence = sequences.visible() + 1;
            Space space;
            Change change;
            try {
                health.checkWritable();
                // By its id, since the name of a keyspace that has been dropped may be another's by now.
                space = createsTable ? tableFor(target) : rules.of(target.id).space;
                change = runs.adopt(space.id(), versions.current().tree(space.id()), files, sequence, levelLimit);
            } catch (IOException | RuntimeException | Error e) {
                runs.discard(files);
                throw e;
            }
            publishLoad(target.name, space, change, sequence);
        } finally {
            lock.unlock();
        }
    }

    private Space tableFor(Rules load) {
        Space space = existingOrNew(load.name, load.space.layout());
        if (!Objects.equals(space.layout(), load.space.layout())) {
            throw new IllegalArgumentException(
                    "'" + load.name + "' has been created as something else during the load");
        }
        return space;
    }

    /** Commits a load. From here on the manifest may name its files, whatever is thrown. */
    private void publishLoad(String name, Space space, Change change, long sequence) {
        MemoryBudget budget = settings.resources().budget();
        try {
            // A new memtable, or a reader still on the old version would see later writes and not the load.
            install(
                    List.of(change),
                    edit -> edit.lastSequence(sequence).define(name, space),
                    (_, trees) -> new Version(new Memtable(budget), null, trees));
            // The name comes last, so that whoever finds the table finds its rows.
            sequences.publish(sequence);
            adopt(name, space);
        } catch (IOException | RuntimeException | Error e) {
            throw health.fail(e);
        }
    }

    /** Installs those of the changes whose keyspaces still exist, and discards the new files of the others. */
    private void commit(List<Change> changes, UnaryOperator<Edit> rest, BiFunction<Version, Tree[], Version> inMemory)
            throws IOException {
        lock.lock();
        try {
            List<Change> live = new ArrayList<>();
            for (Change change : changes) {
                if (rules.find(change.keyspace()) == null) {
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
    private void install(List<Change> changes, UnaryOperator<Edit> rest, BiFunction<Version, Tree[], Version> inMemory)
            throws IOException {
        boolean committed = false;
        try {
            checkNotDiverged();
            manifest.commit(rest.apply(Change.toEdit(changes).nextNumber(runs.nextNumber())));
            committed = true;
            diverged = changes;
            versions.install(old -> inMemory.apply(old, Change.apply(changes, old.trees())));
            diverged = null;
        } finally {
            if (!committed) {
                changes.forEach(change -> unsettled.addAll(change.newFiles()));
                changes.forEach(Change::closeNewFiles);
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
                    manifest.storeId(), manifest.revision(), manifest.state().with(new Edit()));
            return new Pinned(copy, rules, versions.pin());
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
                    .with(new Edit()
                            .firstLog(firstLog)
                            .nextNumber(runs.nextNumber())
                            .clean()));
            runs.discard(unsettled);
            unsettled.clear();
            log.restart(firstLog);
            manifest.rewrite(manifest.state().with(new Edit()));
        } finally {
            lock.unlock();
        }
    }

    /** Records that the runs hold every write, and all that has been learned. */
    void markClean(Map<Integer, Adaptation> learned) throws IOException {
        lock.lock();
        try {
            manifest.rewrite(manifest.state()
                    .with(new Edit()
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
                diverged.forEach(Change::closeNewFiles);
            }
            manifest.close();
        } finally {
            lock.unlock();
        }
    }
}
