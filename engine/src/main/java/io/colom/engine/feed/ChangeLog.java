package io.colom.engine.feed;

import io.colom.engine.base.Alarm;
import io.colom.engine.base.DebugLog;
import io.colom.engine.base.Health;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.manifest.FeedState;
import io.colom.engine.manifest.FeedState.CatalogChange;
import io.colom.engine.manifest.FeedState.Segment;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.Committer;
import io.colom.engine.state.DiskSpace;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.Sequences;
import io.colom.run.DamagedFileException;
import io.colom.run.fs.Volume;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the {@link FeedState} of an open store in step with its commits. Thread-safe. While positions are tracked,
 * these always hold:
 *
 * <ol>
 *   <li>Every write is logged, and every sequence number belongs to a batch, a change of the catalog or a load.
 *   <li>A change of the catalog or a load is committed under the write lock, once all before it is durable. So no crash
 *       leaves a hole among the sequence numbers.
 *   <li>An epoch is in the manifest before its first commit is made.
 * </ol>
 */
public final class ChangeLog {
    private final StoreSettings settings;
    private final Health health;
    private final Sequences sequences;
    private final Catalog catalog;
    private final Committer committer;
    private final WriteAheadLog log;
    private final DiskSpace disk;
    private final Volume volume;
    private final Alarm ageAlarm;
    final SegmentFiles files;
    final CommitSignal signal = new CommitSignal();

    /** Whether the next write needs nothing of the manifest. Guarded by the write lock. */
    private boolean ready;

    /** The time of the latest write while the feed was on. */
    private volatile long lastWriteMillis = Long.MIN_VALUE;

    /** The thread that is applying a commit of the primary, and so may change a replica's catalog. */
    private volatile @Nullable Thread applier;

    public ChangeLog(
            StoreSettings settings,
            Health health,
            Sequences sequences,
            Catalog catalog,
            Committer committer,
            WriteAheadLog log,
            DiskSpace disk,
            SegmentFiles files) {
        this.settings = settings;
        this.health = health;
        this.sequences = sequences;
        this.catalog = catalog;
        this.committer = committer;
        this.log = log;
        this.disk = disk;
        this.files = files;
        volume = settings.fs().volumeOf(health.folder);
        ageAlarm = new Alarm(settings, health, this::trim);
    }

    public FeedState state() {
        return committer.state().feed();
    }

    /** The position of the latest commit. */
    public long position() {
        health.checkOpen();
        long sequence = sequences.visible();
        return state().positionOf(sequence);
    }

    /** The disk space that the feed will need when the memtables are flushed. */
    public long owedBytes() {
        return state().isOn() ? log.liveBytes() : 0;
    }

    /** Refuses a commit of the store's own if it is a replica, or else gives it an epoch. Needs the write lock. */
    public void admitOwnCommit() {
        if (!ready) {
            beginEpoch();
        }
    }

    private void beginEpoch() {
        if (Thread.currentThread().equals(applier)) {
            return;
        }
        checkNotReplica();
        if (state().isOn()) {
            update(state -> state.asReplica(false).withNewEpoch(sequences.visible() + 1));
        }
        ready = true;
    }

    public void checkNotReplica() {
        if (state().replica()) {
            throw new IllegalStateException("the store in " + health.folder + " is a replica, and takes only the"
                    + " commits of its primary until it is promoted");
        }
    }

    /** Notes a write, and gives whether the feed needs it to be logged. Needs the write lock. */
    public boolean noteWrite() {
        if (!state().isOn()) {
            return false;
        }
        long now = settings.clock().millis();
        if (now > lastWriteMillis) {
            lastWriteMillis = now;
        }
        return true;
    }

    /** Says whether this thread is applying a commit of the primary. */
    public void setApplying(boolean applying) {
        applier = applying ? Thread.currentThread() : null;
    }

    /** Changes the settings or the epochs. Needs the write lock. */
    public void reconfigure(UnaryOperator<FeedState> change) {
        ready = false;
        update(change);
        signal.signal();
    }

    private void update(UnaryOperator<FeedState> change) {
        try (Committer.Turn _ = committer.takeTurn()) {
            health.checkOpen();
            long limit = state().removalLimit();
            FeedState next = change.apply(state());
            if (!next.equals(state())) {
                try {
                    committer.commit(new ManifestEdit().feed(state(), next));
                } catch (IOException | RuntimeException | Error e) {
                    throw health.fail(e);
                }
                if (state().removalLimit() != limit) {
                    settings.clock().limitRows(state().removalLimit());
                }
                committed();
            }
        }
    }

    /**
     * Deletes the segments that the manifest no longer names, unless a failure has left it unknown what the manifest on
     * disk holds.
     */
    public void tidy() {
        try (Committer.Turn _ = committer.takeTurn()) {
            if (!health.hasFailed()) {
                committed();
            }
        }
    }

    /** Deletes the segments that the manifest has just dropped. Needs the committer's turn. */
    public void committed() {
        FeedState state = state();
        files.sweep(state);
        ageAlarm.set(FeedRetention.nextAgingMillis(state));
    }

    /** Lets go of the commits that are past the retention or over the limit on size. */
    public void trim() {
        if (state().isOn() && health.isWritable()) {
            update(this::trimmed);
        }
    }

    /** A state without what is past its retention or over its limit. */
    public FeedState trimmed(FeedState state) {
        long nowMillis = catalog.configs().of(KeyspaceDefinition.DEFAULT_ID).nowMillis();
        return FeedRetention.trimmed(state, nowMillis, volume);
    }

    /** Copies the logs that a flush is about to drop, if the feed is on. Pass the result to {@link #release}. */
    public List<Segment> archive(long lastLog, long lastSequence) throws IOException {
        if (!state().isOn() || lastSequence <= state().start()) {
            return List.of();
        }
        long firstLog;
        try (Committer.Turn _ = committer.takeTurn()) {
            firstLog = committer.state().firstLog();
        }
        long bytes = log.endedBytes(lastLog);
        return firstLog == lastLog && bytes > 0
                ? List.of(files.copy(lastLog, bytes, lastSequence, lastWriteMillis))
                : files.archive(firstLog, lastLog, lastSequence);
    }

    /** Adds segments to an edit, and drops those that they push out. Needs the committer's turn. */
    public ManifestEdit retain(List<Segment> segments, ManifestEdit edit) {
        release(segments);
        return state().isOn()
                ? edit.feed(state(), trimmed(state().with(segments).withHorizon(horizon())))
                : edit;
    }

    /**
     * The horizon: a time that no change of a retention from now on, or under way, can precede. Needs the committer's
     * turn.
     */
    private long horizon() {
        KeyspaceConfigs configs = catalog.configs();
        long horizon = Math.min(
                configs.of(KeyspaceDefinition.DEFAULT_ID).nowMillis(),
                settings.clock().rowLimitMillis());
        for (KeyspaceDefinition definition : configs.definitions().values()) {
            horizon = Math.min(horizon, configs.of(definition.id()).timeOfChange());
        }
        return horizon;
    }

    /** Ends a flush's use of its segments, whether or not the manifest has them now. */
    public void release(List<Segment> segments) {
        segments.forEach(segment -> files.release(segment.number()));
    }

    /** Starts the segment of a bulk load. */
    public LoadSegment newLoadSegment() throws IOException {
        return new LoadSegment(files, disk);
    }

    /**
     * Adds to an edit that it changes the catalog, commits a load, or both, from the next sequence number on. If
     * positions are tracked, the caller must hold the write lock, and all earlier commits must be durable.
     */
    public ManifestEdit record(ManifestEdit edit, @Nullable CatalogChange change, @Nullable LoadSegment load) {
        FeedState next = state();
        if (!next.tracksPositions()) {
            return edit;
        }
        next = change == null ? next : next.with(change);
        if (load != null) {
            next = next.with(List.of(load.offer(settings.clock().millis(), sequences.visible() + load.parts())));
        }
        return edit.feed(state(), next.isOn() ? trimmed(load == null ? next : next.withHorizon(horizon())) : next);
    }

    /** Wakes the readers that wait for a commit. It costs a write one volatile read if there are none. */
    public void signal() {
        signal.signal();
    }

    /** Returns once every logged write so far would survive power loss. */
    public void makeDurable() throws IOException {
        if (!log.isClosed()) {
            log.sync(log.position(), health::stopWrites);
            return;
        }
        try (Committer.Turn _ = committer.takeTurn()) {
            if (!settings.readOnly() && !committer.state().logsLive()) {
                return;
            }
        }
        // The files are another process's, or were those of one that was killed, and may be in the page cache alone.
        for (Path file : List.of(files.logs.path(0), files.logs.path(1), health.folder.resolve(Manifest.NAME))) {
            try {
                settings.fs().sync(file);
            } catch (NoSuchFileException e) {
                DebugLog.note("a log was flushed and deleted before a reader could sync it", e);
            }
        }
        settings.fs().syncFolder(health.folder);
    }

    /** Reads every segment back, and throws at the first damage. */
    public void verify() throws IOException {
        for (Segment segment : state().segments()) {
            health.checkOpen();
            try {
                files.verify(segment);
            } catch (DamagedFileException e) {
                FeedState latest = settings.readOnly()
                        ? Manifest.load(settings.fs(), health.folder).state().feed()
                        : state();
                if (latest.segments().contains(segment)) {
                    throw e;
                }
            }
        }
    }
}
