package io.colom.engine.write;

import io.colom.engine.base.Stalls;
import io.colom.engine.feed.ChangeLog;
import io.colom.engine.manifest.FeedState;
import io.colom.engine.manifest.FeedState.CatalogChange;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.state.Committer;
import io.colom.engine.state.ManifestReserve;
import io.colom.engine.state.StoreFolder;
import java.util.Map;

/** Turns the change feed on and off, and changes its retention. Thread-safe. */
public final class FeedEditor {
    private final WriteParts parts;
    private final ChangeLog changes;
    private final CommitPipeline pipeline;
    private final StoreFolder folder;

    public FeedEditor(WriteParts parts, CommitPipeline pipeline, StoreFolder folder) {
        this.parts = parts;
        this.pipeline = pipeline;
        this.folder = folder;
        changes = parts.changes();
    }

    /**
     * Sets the retention, durably. A store that a full disk has stopped can still shorten it, to free space.
     *
     * @param millis zero turns the feed off
     * @param maxBytes zero for a share of the disk
     */
    public void retain(long millis, long maxBytes) {
        try (WriteLock.Hold _ = parts.lock().hold(Stalls.Cause.FLUSH)) {
            parts.health().checkNotReadOnly();
            if (changes.state().isOn()) {
                if (parts.health().hasFailed()) {
                    new ManifestReserve(folder).release();
                }
                changes.reconfigure(state -> changes.trimmed(state.withRetention(millis, maxBytes)));
            } else if (millis > 0) {
                pipeline.sync();
                turnOn(millis, maxBytes);
            }
        }
    }

    private void turnOn(long millis, long maxBytes) {
        try (Committer.Turn _ = parts.committer().takeTurn()) {
            long last = parts.sequences().visible();
            changes.reconfigure(state -> begun(state.withRetention(millis, maxBytes), last));
            parts.sequences().publish(Math.max(last, changes.state().floor()));
        }
    }

    private FeedState begun(FeedState state, long last) {
        if (state.replica()) {
            return state.startingAfter(last);
        } else if (last > 0) {
            // Changes of the catalog have taken no sequence numbers so far, so no earlier position tells a state.
            return state.withNewEpoch(last + 1).using(last + 1).startingAfter(last + 1);
        }
        // Nothing has been written yet. With its definitions, the feed holds all that an empty replica needs.
        FeedState next = state.withNewEpoch(1);
        long now = parts.settings().clock().millis();
        KeyspaceDefinition plain = new KeyspaceDefinition(KeyspaceDefinition.DEFAULT_ID, null);
        for (Map.Entry<String, KeyspaceDefinition> named :
                parts.catalog().definitions().entrySet()) {
            KeyspaceDefinition before = named.getValue().id() == plain.id() ? plain : null;
            if (!named.getValue().equals(before)) {
                next = next.with(new CatalogChange(next.floor() + 1, now, named.getKey(), before, named.getValue()));
            }
        }
        return next;
    }
}
