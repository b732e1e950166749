package io.colom.engine.state;

import io.colom.compaction.Tree;
import io.colom.engine.base.Health;
import io.colom.engine.manifest.Adaptation;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.run.RunFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Commits changes to what a store consists of, like LevelDB's {@code LogAndApply}: first to the manifest, and then as
 * the next {@link Version}. One change is made at a time. Thread-safe.
 *
 * <p>A keyspace can be dropped while a flush or a compaction is writing files for it. The commit then discards those
 * files.
 */
public final class Committer implements Closeable {
    private final Manifest manifest;
    private final Versions versions;
    private final Catalog catalog;
    private final RunFiles files;
    private final ReentrantLock lock = new ReentrantLock();

    /** The new files of commits that failed. The manifest on disk may name them, until it is rewritten. */
    private final List<RunFile> unsettled = new ArrayList<>();

    /** The edits of a commit that reached the manifest but not the current version. If set, no commit may follow. */
    private @Nullable List<TreeEdit> diverged;

    /** The sole right to commit, for a caller whose change depends on what it has just read. Reentrant. */
    public interface Turn extends AutoCloseable {
        @Override
        void close();
    }

    /** Makes the next version from the current one and its edited trees. */
    public interface NextVersion {
        Version of(Version old, Tree[] trees);
    }

    /** A copy of the manifest's contents, and a pinned version with the same files. */
    public record Pinned(Manifest.Contents manifest, KeyspaceConfigs configs, Version version) {}

    public Committer(Manifest manifest, Versions versions, Catalog catalog, RunFiles files) {
        this.manifest = manifest;
        this.versions = versions;
        this.catalog = catalog;
        this.files = files;
    }

    public Turn takeTurn() {
        lock.lock();
        return lock::unlock;
    }

    /** The state that the manifest holds. It changes in place, so all but its feed may be read only during a turn. */
    public StoreState state() {
        return manifest.state();
    }

    /** Commits an edit that adds and removes no file. */
    public void commit(ManifestEdit edit) throws IOException {
        try (Turn _ = takeTurn()) {
            manifest.commit(edit);
        }
    }

    /**
     * Commits edits of trees, and installs the next version. Even if this throws, the manifest may name the edits' new
     * files, so the caller must not delete them.
     *
     * @param rest adds to the manifest's edit whatever else changes
     */
    public void commit(List<TreeEdit> edits, UnaryOperator<ManifestEdit> rest, NextVersion next) throws IOException {
        commit(edits, rest, next, versions::install);
    }

    private void commit(
            List<TreeEdit> edits,
            UnaryOperator<ManifestEdit> rest,
            NextVersion next,
            Consumer<UnaryOperator<Version>> installer)
            throws IOException {
        try (Turn _ = takeTurn()) {
            boolean committed = false;
            try {
                checkNotDiverged();
                manifest.commit(rest.apply(TreeEdit.toEdit(edits).nextNumber(files.nextNumber())));
                committed = true;
                diverged = edits;
                installer.accept(old -> next.of(old, TreeEdit.apply(edits, old.trees())));
                diverged = null;
            } finally {
                if (!committed) {
                    edits.forEach(edit -> unsettled.addAll(edit.newFiles()));
                    edits.forEach(TreeEdit::closeNewFiles);
                }
            }
        }
    }

    /** Commits compactions, at most one for each keyspace, in one edit. */
    public void commitCompactions(List<TreeEdit> edits) throws IOException {
        commitUnlessDropped(edits, edit -> edit, Committer::withTrees, versions::install);
    }

    /** Commits compactions that change values, which the snapshots that are open must not see. */
    public void commitRecodings(List<TreeEdit> edits, Sequences sequences) throws IOException {
        commitUnlessDropped(
                edits, edit -> edit, Committer::withTrees, change -> versions.installBehind(sequences, change));
    }

    private static Version withTrees(Version old, Tree[] trees) {
        return new Version(old.active, old.flushing, trees);
    }

    /**
     * Commits a flush: drops the memtable's write-ahead log from the manifest, runs {@code logDropped}, and installs a
     * version that has the new runs in place of the flushing memtable.
     */
    public void commitFlush(
            List<TreeEdit> edits, long lastSequence, long log, UnaryOperator<ManifestEdit> rest, Runnable logDropped)
            throws IOException {
        commitUnlessDropped(
                edits,
                edit -> rest.apply(edit.lastSequence(lastSequence).firstLog(log + 1)),
                (old, trees) -> {
                    logDropped.run();
                    return new Version(old.active, null, trees);
                },
                versions::install);
    }

    private void commitUnlessDropped(
            List<TreeEdit> edits,
            UnaryOperator<ManifestEdit> rest,
            NextVersion next,
            Consumer<UnaryOperator<Version>> installer)
            throws IOException {
        try (Turn _ = takeTurn()) {
            List<TreeEdit> live = new ArrayList<>();
            for (TreeEdit edit : edits) {
                if (catalog.configs().find(edit.keyspace()) == null) {
                    files.discard(edit.newFiles());
                } else {
                    live.add(edit);
                }
            }
            commit(live, rest, next, installer);
        }
        versions.freeUnused();
    }

    /** Commits what the store has learned of the use of some keyspaces. */
    public void commitAdaptations(Map<Integer, Adaptation> learned) throws IOException {
        try (Turn _ = takeTurn()) {
            manifest.commit(new ManifestEdit().adapt(ofLiveKeyspaces(learned)));
        }
    }

    private Map<Integer, Adaptation> ofLiveKeyspaces(Map<Integer, Adaptation> learned) {
        Map<Integer, Adaptation> live = new TreeMap<>(learned);
        live.keySet().removeIf(keyspace -> catalog.configs().find(keyspace) == null);
        return live;
    }

    /**
     * Writes a new manifest file, with one more edit. Then deletes the files of failed commits, which no manifest names
     * any more.
     */
    public void rewrite(ManifestEdit edit) throws IOException {
        try (Turn _ = takeTurn()) {
            checkNotDiverged();
            manifest.rewrite(manifest.state().with(edit.nextNumber(files.nextNumber())));
            files.discard(unsettled);
            unsettled.clear();
        }
    }

    /** Writes the manifest of a closed store, which says that the runs hold every write. */
    public void markClean(Map<Integer, Adaptation> learned) throws IOException {
        try (Turn _ = takeTurn()) {
            if (!manifest.state().logsLive()) {
                return; // A full disk has kept the store from taking any write, and might refuse this one too.
            }
            manifest.rewrite(manifest.state()
                    .with(new ManifestEdit()
                            .nextNumber(files.nextNumber())
                            .adapt(ofLiveKeyspaces(learned))
                            .clean()));
            manifest.marks().shrink();
            ManifestReserve reserve = new ManifestReserve(files.folder);
            if (manifest.state().files().isEmpty()) {
                reserve.release(); // No drop could free anything.
            } else {
                reserve.fill();
            }
        }
    }

    private void checkNotDiverged() throws IOException {
        if (diverged != null) {
            throw new IOException("a change failed halfway, so the store must be reopened");
        }
    }

    /** Pins the current version together with a copy of the manifest. The caller unpins the version. */
    public Pinned pin() throws IOException {
        try (Turn _ = takeTurn()) {
            checkNotDiverged();
            Manifest.Contents copy = new Manifest.Contents(
                    manifest.storeId(), manifest.revision(), manifest.state().with(new ManifestEdit()));
            return new Pinned(copy, catalog.configs(), versions.pin());
        }
    }

    /** Reads the manifest back from the disk, and throws if it is damaged or the store is closed. */
    public void verify(Health health) throws IOException {
        try (Turn _ = takeTurn()) {
            health.checkOpen();
            manifest.verify();
        }
    }

    @Override
    public void close() throws IOException {
        try (Turn _ = takeTurn()) {
            if (diverged != null) {
                diverged.forEach(TreeEdit::closeNewFiles);
            }
            manifest.close();
        }
    }
}
