package io.colom.engine.write;

import io.colom.engine.base.Stalls;
import io.colom.engine.feed.ChangeLog;
import io.colom.engine.manifest.FeedState;
import io.colom.engine.manifest.FeedState.CatalogChange;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.state.Committer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The right to change the catalog: the committer's turn and, in a store that tracks positions, the write lock too, with
 * all earlier writes durable. There the change takes a sequence number, and so has its place in the change feed.
 */
final class CatalogTurn implements AutoCloseable {
    private final WriteParts parts;
    private final WriteLock.@Nullable Hold hold;
    private final Committer.Turn turn;
    private final boolean breaksFeed;
    private boolean recorded;

    private CatalogTurn(WriteParts parts, WriteLock.@Nullable Hold hold, boolean breaksFeed) {
        this.parts = parts;
        this.hold = hold;
        this.breaksFeed = breaksFeed;
        turn = parts.committer().takeTurn();
    }

    /**
     * Takes the turn.
     *
     * @param freesSpace whether the change must be made even if the earlier writes cannot be synced. The feed then
     *     loses its history, since a crash could leave a hole in it
     */
    static CatalogTurn take(WriteParts parts, boolean freesSpace) {
        ChangeLog changes = parts.changes();
        if (!changes.state().tracksPositions()) {
            CatalogTurn plain = new CatalogTurn(parts, null, false);
            if (!changes.state().tracksPositions()) {
                return plain;
            }
            plain.close();
        }
        WriteLock.Hold hold = parts.lock().hold(Stalls.Cause.FLUSH);
        try {
            if (freesSpace) {
                parts.health().checkNotReadOnly();
            } else {
                parts.health().checkWritable();
            }
            changes.admitOwnCommit();
            return new CatalogTurn(parts, hold, !trySync(parts, freesSpace));
        } catch (RuntimeException | Error e) {
            hold.close();
            throw e;
        }
    }

    private static boolean trySync(WriteParts parts, boolean mayFail) {
        try {
            parts.changes().makeDurable();
            return true;
        } catch (IOException e) {
            if (!mayFail || parts.changes().state().replica()) {
                throw parts.health().fail(e);
            }
            return false;
        }
    }

    /** Adds the change to the edit that makes it. Once that is committed and the catalog has it, {@link #publish}. */
    ManifestEdit record(
            ManifestEdit edit,
            String name,
            @Nullable KeyspaceDefinition before,
            @Nullable KeyspaceDefinition after,
            long millis) {
        FeedState state = parts.changes().state();
        long sequence = parts.sequences().visible() + 1;
        recorded = state.tracksPositions();
        return recorded && breaksFeed
                ? edit.feed(state, state.withNewEpoch(sequence).using(sequence).startingAfter(sequence))
                : parts.changes().record(edit, new CatalogChange(sequence, millis, name, before, after), null);
    }

    void publish() {
        if (recorded) {
            parts.sequences().publish(parts.sequences().visible() + 1);
            parts.changes().committed();
            parts.changes().signal();
        }
    }

    @Override
    public void close() {
        turn.close();
        if (hold != null) {
            hold.close();
        }
    }
}
