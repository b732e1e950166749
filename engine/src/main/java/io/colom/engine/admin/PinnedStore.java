package io.colom.engine.admin;

import io.colom.engine.base.StoreSettings;
import io.colom.engine.manifest.FeedState;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.merge.FormatAssignments;
import io.colom.engine.merge.RunMaker;
import io.colom.engine.state.Committer;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.state.TreeEdit;
import io.colom.engine.state.Version;
import io.colom.engine.store.Store;
import io.colom.run.CheckedCopy;
import io.colom.run.Origin;
import io.colom.run.RunFile;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.ReadableFile;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** A store at one moment, pinned so that it can be copied to another folder. For one thread. */
final class PinnedStore implements AutoCloseable {
    private final StoreFolder source;
    private final StoreSettings settings;
    private final Store store;
    private final Committer.Pinned pinned;

    /** Pins all that has been written to a store so far. */
    PinnedStore(Store store) throws IOException {
        this.store = store;
        source = store.folder();
        settings = store.settings();
        pinned = store.pin();
    }

    long storeId() {
        return pinned.manifest().storeId();
    }

    List<RunFile> files() {
        return pinned.version().files();
    }

    /** Hard-links one of the pinned files as {@code target}, or failing that makes a synced copy. */
    void link(RunFile file, Path target) throws IOException {
        try {
            source.fs().link(file.path(), target);
        } catch (NoSuchFileException gone) {
            if (!settings.readOnly()) {
                throw gone;
            }
            copy(file, source.fs(), target);
        }
    }

    /** Writes a checked and synced copy of a pinned file, even if another process has compacted it away. */
    void copy(RunFile file, FileSystem fs, Path target) throws IOException {
        try (ReadableFile in = file.openEvenIfDeleted()) {
            new CheckedCopy(in, file.path(), file.id()).to(fs, target);
        }
    }

    /**
     * Returns the manifest of the copy, as of a clean close. A read-only store has writes that are in no run; these are
     * flushed to new files in {@code target}, which the manifest names besides the {@link #files}.
     */
    Manifest.Contents finish(StoreFolder target) throws IOException {
        Manifest.Contents manifest = pinned.manifest();
        StoreState state = manifest.state();
        ManifestEdit last = new ManifestEdit();
        if (settings.readOnly()) {
            Version version = pinned.version();
            Origin origin = new Origin(manifest.storeId(), manifest.revision());
            RunMaker runs = new RunMaker(
                    target,
                    settings,
                    new FormatAssignments(settings, state.adaptations()),
                    state.nextNumber(),
                    () -> origin);
            List<TreeEdit> treeEdits = runs.flush(version.active, version::tree, pinned.configs(), new long[0]);
            treeEdits.forEach(TreeEdit::closeNewFiles);
            last = TreeEdit.toEdit(treeEdits)
                    .lastSequence(version.active.lastSequence())
                    .nextNumber(runs.files.nextNumber());
        }
        StoreState copy = state.with(last.clean());
        // The copy keeps the feed's settings and its position, but none of the retained commits.
        FeedState feed = copy.feed();
        copy.apply(new ManifestEdit()
                .feed(feed, feed.startingAfter(copy.committedSequence()).asCopy())
                .clean());
        return new Manifest.Contents(manifest.storeId(), manifest.revision(), copy);
    }

    @Override
    public void close() {
        store.unpin(pinned);
    }
}
