package io.colom.engine.admin;

import io.colom.engine.admin.BackupFolder.Contents;
import io.colom.engine.admin.BackupFolder.Label;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.store.Store;
import io.colom.run.FileId;
import io.colom.run.RunFile;
import io.colom.run.fs.FileSystem;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Adds one backup to a folder. The run files that a failed attempt had finished stay, for the next to go on from.
 *
 * <ol>
 *   <li>A file gets its lasting name only once it is whole and synced.
 *   <li>The manifest gets its name only once those of its runs are synced.
 * </ol>
 */
final class BackupWriter {
    private final BackupFolder folder;
    private final FileSystem fs;
    private final List<Path> written = new ArrayList<>();

    private BackupWriter(BackupFolder folder) {
        this.folder = folder;
        fs = folder.fs();
    }

    static BackupSet.Listing write(Store store, BackupFolder folder) throws IOException {
        store.checkOpen();
        if (folder.fs().exists(folder.path())) {
            // A folder that is something else must not get our lock files.
            List<Label> _ = folder.labels();
        }
        folder.scratch().create();
        try (Closeable _ = folder.lock();
                PinnedStore pinned = new PinnedStore(store)) {
            Instant now = store.settings().clock().instant();
            List<Label> earlier = folder.labels();
            BackupWriter writer = new BackupWriter(folder);
            writer.checkOwner(earlier, pinned.storeId(), store.path());
            Label label = folder.label(earlier.isEmpty() ? 1 : earlier.getLast().id() + 1, now);
            folder.sign();
            try {
                return BackupSet.Listing.of(label, writer.write(store, pinned, label), false);
            } finally {
                folder.discardUnfinished();
            }
        }
    }

    private void checkOwner(List<Label> earlier, long storeId, Path store) throws IOException {
        for (Label label : earlier.reversed()) {
            Contents contents = folder.readUnlessDamaged(label);
            if (contents != null) {
                if (contents.manifest().storeId() != storeId) {
                    throw new StoreFailure(
                            "the backups in " + folder.path() + " belong to another store than " + store, null);
                }
                return;
            }
        }
    }

    private Contents write(Store store, PinnedStore pinned, Label label) throws IOException {
        for (RunFile file : pinned.files()) {
            store.checkOpen();
            if (!holds(file.id())) {
                pinned.copy(file, fs, folder.pending());
                share(folder.pending(), file.id());
            }
        }
        StoreFolder scratch = folder.scratch();
        Contents contents = new Contents(pinned.finish(scratch));
        List<FileId> fresh = new ArrayList<>(contents.files());
        fresh.removeAll(Set.copyOf(pinned.files().stream().map(RunFile::id).toList()));
        for (FileId id : fresh) {
            if (!holds(id)) {
                share(scratch.runPath(id.number()), id);
            }
        }
        fs.syncFolder(folder.path());
        for (Path run : written) {
            fs.delete(BackupFolder.markOf(run));
        }
        Manifest.write(fs, folder.pending(), contents.manifest());
        fs.rename(folder.pending(), label.file());
        fs.syncFolder(folder.path());
        return contents;
    }

    /**
     * Whether the folder has a sound copy of a run file. A copy that cannot be read does not count, and is made afresh.
     */
    private boolean holds(FileId id) {
        try {
            return folder.seemsSound(id);
        } catch (IOException e) {
            return false;
        }
    }

    /**
     * Gives a finished run file its shared name. Replacing a damaged file mends the earlier backups that name it too.
     */
    private void share(Path pending, FileId id) throws IOException {
        fs.rename(pending, folder.runPath(id));
        written.add(folder.runPath(id));
    }
}
