package io.colom.engine.read;

import io.colom.engine.base.Health;
import io.colom.engine.merge.CompactionPicker;
import io.colom.engine.merge.StoreParts;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.Versions;

/** Opens and closes a store's snapshots. A snapshot is a sequence number that compactions must respect. Thread-safe. */
public final class Snapshots {
    private final Health health;
    private final Sequences sequences;
    private final Versions versions;
    private final CompactionPicker picker;

    public Snapshots(StoreParts parts, CompactionPicker picker) {
        this.picker = picker;
        health = parts.health();
        sequences = parts.sequences();
        versions = parts.versions();
    }

    /** Opens a snapshot of the present, and gives its sequence number. */
    public long open() {
        health.checkOpen();
        return health.isReadOnly() ? versions.hold(sequences) : sequences.openSnapshot();
    }

    /** Closes a snapshot, which may let a compaction free what only that snapshot saw. */
    public void close(long sequence) {
        sequences.closeSnapshot(sequence, () -> versions.letGo(sequence));
        picker.snapshotClosed(sequence);
    }
}
