package io.colom;

import io.colom.engine.admin.BackupSet;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.LocalFileSystem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * A folder of incremental backups of one store, on any disk. Thread-safe, and needs no closing.
 *
 * <pre>{@code
 * Backups backups = Backups.in(Path.of("/mnt/backups/orders"));
 * backups.create(db);
 * backups.prune(7);
 * }</pre>
 *
 * <p>Each backup is complete, and shares with the others the files that they have in common. If a call fails or the
 * machine crashes, every finished backup stays whole. All methods throw {@link ColomException} if the folder holds
 * something else or a disk fails, and {@link UnsupportedFormatException} if a newer release wrote a backup.
 */
public final class Backups {
    private final BackupSet set;

    Backups(FileSystem fs, Path folder) {
        set = new BackupSet(fs, Objects.requireNonNull(folder, "the folder is null"));
    }

    /** The backups in a folder, which is not looked at yet. */
    public static Backups in(Path folder) {
        return new Backups(new LocalFileSystem(), folder);
    }

    /**
     * Backs up all that has been written to a store so far, or all that a read-only one sees, while it stays in use. It
     * creates the folder if need be, and copies only the files that the folder lacks. When it returns, the backup
     * survives power loss. Closing the store stops it.
     *
     * @throws CorruptionException if a file that must be copied is damaged
     * @throws StoreLockedException if another backup or a prune is under way in the folder, in any process
     * @throws ColomException if the folder has the backups of another store
     */
    public Backup create(Colom db) {
        Objects.requireNonNull(db, "the store is null");
        return new Backup(Failures.call(db.store(), () -> set.create(db.store())));
    }

    /** The backups, oldest first. */
    public List<Backup> list() {
        return call(set::list).stream().map(Backup::new).toList();
    }

    /**
     * Reads every byte of every backup, and checks it against its checksum. It marks damaged files, so that the next
     * backup copies them afresh if the store still has them.
     *
     * @throws CorruptionException naming all the damaged backups, and the first damaged file
     * @throws ColomException if there is no backup
     */
    public void verify() {
        call(() -> {
            set.verify();
            return true;
        });
    }

    /**
     * Removes the backups that are older than the newest so many, and the files that only they needed. One that is
     * {@linkplain Backup#isDamaged known to be damaged} does not count among those kept.
     *
     * @param keep at least 1
     * @return those removed, oldest first
     * @throws StoreLockedException if a backup or another prune is under way in the folder, in any process
     */
    public List<Backup> prune(int keep) {
        if (keep < 1) {
            throw new IllegalArgumentException("a prune must keep at least one backup, not " + keep);
        }
        return call(() -> set.prune(keep)).stream().map(Backup::new).toList();
    }

    /** Restores the newest backup. If that is damaged it throws, and does not fall back on an older one. */
    public Backup restore(Path target) {
        Objects.requireNonNull(target, "the target is null");
        return new Backup(call(() -> set.restoreNewest(target)));
    }

    /**
     * Makes a store of a backup, checking every byte. The new store can go on using this folder for its backups.
     *
     * @param target must be absent or empty
     * @throws IllegalArgumentException if no backup has this id
     * @throws CorruptionException if the backup is damaged; the target then holds no store
     */
    public Backup restore(long id, Path target) {
        Objects.requireNonNull(target, "the target is null");
        return new Backup(call(() -> set.restore(id, target)));
    }

    private static <T> T call(Failures.Call<T> call) {
        try {
            return call.call();
        } catch (IOException | RuntimeException e) {
            throw Failures.translate(e);
        }
    }
}
