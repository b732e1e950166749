package io.colom;

import io.colom.engine.admin.BackupSet;
import java.time.Instant;

/** One of the {@link Backups} in a folder. Immutable. */
public final class Backup {
    private final BackupSet.Listing entry;

    Backup(BackupSet.Listing entry) {
        this.entry = entry;
    }

    /** From 1, and greater for each later backup in the folder. */
    public long id() {
        return entry.id();
    }

    /** When it was begun, to the second, by the store's clock. */
    public Instant time() {
        return entry.time();
    }

    /** The size of its run files, shared ones included; or zero if its manifest is damaged. */
    public long bytes() {
        return entry.sizeBytes();
    }

    /** The {@linkplain Colom#position position} of a store that is restored from it; -1 if its manifest is damaged. */
    public long position() {
        return entry.position();
    }

    /**
     * Whether its manifest is damaged, a file is missing, or a check has found a file to be damaged. Only {@link
     * Backups#verify} tells that a backup is sound.
     */
    public boolean isDamaged() {
        return entry.damaged();
    }

    @Override
    public String toString() {
        return "backup " + id() + " of " + time() + ", " + bytes() + " bytes" + (isDamaged() ? ", damaged" : "");
    }
}
