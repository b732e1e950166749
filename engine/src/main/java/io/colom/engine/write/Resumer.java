package io.colom.engine.write;

import io.colom.engine.base.Health;
import io.colom.engine.base.Stalls;
import io.colom.engine.log.LogFiles;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.merge.Flusher;
import io.colom.engine.state.Committer;
import io.colom.memtable.Memtable;
import java.io.Closeable;
import java.io.IOException;

/**
 * Saves the memtables of a store that refuses writes, because it is closing or because a write to disk has failed, and
 * brings a failed store back. Thread-safe.
 */
public final class Resumer {
    private final WriteParts parts;
    private final Health health;
    private final CommitPipeline pipeline;

    public Resumer(WriteParts parts, CommitPipeline pipeline) {
        this.parts = parts;
        this.pipeline = pipeline;
        health = parts.health();
    }

    /**
     * Makes a failed store take writes again: flushes both memtables, and renews the manifest and the write-ahead logs.
     * Does nothing if the store has not failed.
     */
    public void resume() {
        try (WriteLock.Hold _ = parts.lock().hold(Stalls.Cause.FLUSH)) {
            health.checkNotReadOnly();
            if (health.hasFailed()) {
                try {
                    parts.log().trim();
                    flushRegardless();
                    try (Closeable _ = parts.compactor().pause()) {
                        renewFiles();
                        health.resumeWrites();
                        parts.changes().tidy();
                    }
                } catch (IOException | RuntimeException e) {
                    throw health.refusal(e);
                }
            }
        }
    }

    /** Waits for the write under way, and puts both memtables into runs. The store must be refusing writes. */
    public void flushRegardless() throws IOException {
        try (WriteLock.Hold _ = parts.lock().hold(Stalls.Cause.FLUSH)) {
            Flusher flusher = parts.flusher();
            flusher.flushRegardless();
            if (pipeline.isTorn()) {
                throw new IOException("a write failed halfway, so only logged writes will be there after reopening");
            }
            if (parts.versions().current().active.sizeBytes() > 0) {
                flusher.rotateMemtable(
                        parts.log().number(),
                        new Memtable(parts.settings().resources().budget()));
                flusher.flushRegardless();
            }
        }
    }

    /**
     * Replaces the manifest and the logs with new files, in the steps that recovery takes, so that nothing rests on a
     * file whose write or sync has failed. The runs must hold every write, and no compaction may be under way.
     */
    private void renewFiles() throws IOException {
        Committer committer = parts.committer();
        try (Committer.Turn _ = committer.takeTurn()) {
            long firstLog = committer.state().firstLog() + LogFiles.COUNT;
            committer.rewrite(new ManifestEdit().firstLog(firstLog).clean());
            parts.log().restart(firstLog);
            committer.rewrite(new ManifestEdit());
        }
    }
}
