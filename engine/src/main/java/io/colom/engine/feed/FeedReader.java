package io.colom.engine.feed;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.feed.EncodedCommit.Header;
import io.colom.engine.feed.EncodedCommit.Subject;
import io.colom.engine.log.BatchReader;
import io.colom.engine.log.FileHeader;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.RecordReader;
import io.colom.engine.manifest.FeedState;
import io.colom.engine.manifest.FeedState.CatalogChange;
import io.colom.engine.manifest.FeedState.Segment;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.state.Committer;
import io.colom.run.DamagedFileException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a store's commits in order, from its segments, its live write-ahead logs and its manifest. For one thread at a
 * time, but for {@link #close}. It holds no file open and keeps nothing from aging out.
 *
 * <p>The reader asks for each sequence number in turn, and throws if it cannot find one, so it never skips. It reads
 * only as far as it has made the logs durable.
 */
public final class FeedReader {
    private static final int WINDOW_BYTES = 32 << 10;
    private static final long MAX_WAIT_NANOS = 10_000_000;
    private static final byte[] NO_WRITES = {};

    /** Positions this near to a store's own are taken for a branch of its history, and not for another store's. */
    private static final long BRANCH_DISTANCE = 1L << 48;

    private final FeedSource source;
    private final Map<Integer, Subject> keyspaces = new HashMap<>();
    private final BatchReader writes = new BatchReader();
    private final List<Subject> touched = new ArrayList<>();
    private FeedState state = FeedState.NONE;
    private long firstLog = -1;

    /** The index of the first of the state's catalog changes that has not been read. */
    private int nextChange;

    /** A lower bound on the times of the catalog changes that have not been read. */
    private long horizon;

    private long sequence;
    private long position;
    private long durable;
    private @Nullable OpenLog open;
    private volatile boolean closed;

    /** A log or a segment that is being read. Its records' sequence numbers count from {@code base}. */
    private record OpenLog(RecordReader records, FileHeader header, long base, long parts) {}

    /** Opens a reader of the commits after a position. */
    public FeedReader(FeedSource source, long position) throws IOException {
        this.source = source;
        this.position = position;
        source.catchUp().run();
        long last = source.sequences().visible();
        try (Committer.Turn _ = source.committer().takeTurn()) {
            source.health().checkOpen();
            state = source.log().state();
            sequence = resolve(last);
            lookAtManifest();
        }
    }

    private void define(String name, @Nullable KeyspaceDefinition definition) {
        if (definition != null) {
            keyspaces.put(definition.id(), Subject.of(name, definition));
        }
    }

    private long resolve(long last) {
        checkOn();
        long found = state.sequenceOf(position, last);
        if (found >= 0) {
            return found;
        }
        long latest = state.positionOf(last);
        boolean isNear = !state.epochs().isEmpty()
                && position > state.epochs().getFirst().offset() - BRANCH_DISTANCE
                && position - BRANCH_DISTANCE < latest;
        if (!isNear) {
            throw refusal("is from another store, or from before the feed was last turned on");
        } else if (position < state.positionOf(state.epochs().getFirst().first())) {
            throw agedOut();
        }
        throw refusal("is from an abandoned history: a crash, a restore or a promotion has left its commit behind"
                + (position > latest ? ", or this store has not come so far" : ""));
    }

    private void checkOn() {
        if (!state.isOn()) {
            throw new IllegalStateException(
                    "the change feed of the store in " + source.health().folder + " is off: retainChanges turns it on");
        }
    }

    private StoreFailure agedOut() {
        return refusal("has aged out, or is from before the feed began");
    }

    private StoreFailure refusal(String reason) {
        return new StoreFailure.BadPosition("position " + position + " " + reason + "; the feed of the store in "
                + source.health().folder + " has the positions from " + state.positionOf(state.start()) + " to "
                + source.log().position());
    }

    /** Takes the manifest's present state, and checks that it still has the reader's position. */
    private void lookAtManifest() {
        try (Committer.Turn _ = source.committer().takeTurn()) {
            StoreState stored = source.committer().state();
            state = stored.feed();
            if (resolve(source.sequences().visible()) != sequence || sequence < state.start()) {
                throw agedOut();
            }
            List<CatalogChange> changes = state.catalogChanges();
            nextChange = changes.size();
            horizon = state.horizon().millis();
            while (nextChange > 0 && changes.get(nextChange - 1).sequence() > sequence) {
                nextChange--;
                horizon = Math.min(horizon, changes.get(nextChange).millis());
            }
            // An opening for writing starts new logs, and may have given keyspaces their operators without a commit.
            if (stored.firstLog() != firstLog) {
                firstLog = stored.firstLog();
                recallCatalog(stored, changes.subList(nextChange, changes.size()));
            }
        }
    }

    /** Works out the catalog at the reader's position: the present one, with the later changes undone. */
    private void recallCatalog(StoreState stored, List<CatalogChange> later) {
        keyspaces.clear();
        stored.keyspaces().forEach(this::define);
        for (CatalogChange change : later.reversed()) {
            keyspaces.remove(change.subject().id());
            define(change.name(), change.before());
        }
    }

    /** The position of the last commit that has been given, or the one that the reader was opened at. */
    public long position() {
        return position;
    }

    /** The next commit, or null if none comes in time. */
    public @Nullable EncodedCommit poll(long timeoutNanos) throws IOException {
        checkOpen();
        if (sequence >= durable && !awaitCommit(timeoutNanos)) {
            return null;
        }
        try {
            return nextCommit();
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw DamagedFileException.undecodable(source.health().folder, 0, e);
        }
    }

    private EncodedCommit nextCommit() throws IOException {
        CatalogChange change = nextChange < state.catalogChanges().size()
                ? state.catalogChanges().get(nextChange)
                : null;
        EncodedCommit commit;
        if (change != null && change.sequence() == sequence + 1) {
            commit = catalogCommit(change);
            nextChange++;
        } else {
            commit = recordCommit(nextRecord(), 0);
        }
        sequence = commit.lastSequence;
        position = commit.position;
        return commit;
    }

    private void checkOpen() {
        source.health().checkOpen();
        if (closed) {
            throw new IllegalStateException("the change feed is closed");
        }
    }

    private boolean awaitCommit(long timeoutNanos) throws IOException {
        long start = System.nanoTime();
        while (true) {
            source.catchUp().run();
            long last = source.sequences().visible();
            if (last > sequence) {
                source.log().makeDurable();
                lookAtManifest();
                durable = last;
                return true;
            }
            lookAtManifest();
            long left = timeoutNanos - (System.nanoTime() - start);
            if (left <= 0) {
                return false;
            }
            source.log()
                    .signal
                    .await(
                            Math.min(left, MAX_WAIT_NANOS),
                            () -> source.sequences().visible() > last);
            checkOpen();
        }
    }

    private EncodedCommit catalogCommit(CatalogChange change) throws IOException {
        Segment segment = nextSegment();
        OpenLog load = segment != null && segment.last() - segment.parts() == sequence ? nextRecord() : null;
        Subject subject = Subject.of(change.name(), change.subject());
        int flags = change.before() == null ? EncodedCommit.CREATES : EncodedCommit.ALTERS;
        if (change.after() == null) {
            flags = EncodedCommit.DROPS;
            keyspaces.remove(subject.id);
        } else {
            keyspaces.put(subject.id, subject);
        }
        if (load != null) {
            return recordCommit(load, flags, subject);
        }
        Header header = new Header(flags, position, state.positionOf(sequence + 1), sequence + 1, change.millis());
        return EncodedCommit.of(header, List.of(subject), NO_WRITES, 0, 0);
    }

    /** Makes a commit of the record that a log stands on. It names the {@code created} table, if there is one. */
    private EncodedCommit recordCommit(OpenLog log, int catalogFlags, Subject... created) {
        RecordReader record = log.records;
        touched.clear();
        Collections.addAll(touched, created);
        int count = 0;
        int keyspace = -1;
        for (writes.over(record.payload(), 0, record.length()); writes.next(); count++) {
            if (writes.keyspace != keyspace) {
                keyspace = writes.keyspace;
                Subject subject = keyspaces.get(keyspace);
                if (subject == null) {
                    throw new MalformedDataException("a retained commit names the unknown keyspace " + keyspace);
                } else if (!touched.contains(subject)) {
                    touched.add(subject);
                }
            }
        }
        if (count == 0 && log.parts == 0) {
            throw new MalformedDataException("a retained commit has no writes");
        }
        int flags = catalogFlags;
        if (log.parts > 0) {
            flags |= EncodedCommit.LOADS | (record.sequence() < log.parts ? EncodedCommit.CONTINUES : 0);
        }
        long last = sequence + (log.parts > 0 ? 1 : count);
        Header header = new Header(flags, position, state.positionOf(last), last, horizon);
        return EncodedCommit.of(header, List.copyOf(touched), record.payload(), record.length(), count);
    }

    /** Moves to the record with the next sequence number. */
    private OpenLog nextRecord() throws IOException {
        OpenLog log = open;
        if (log == null || !advance(log)) {
            open = null;
            log = locate();
            open = log;
        }
        return log;
    }

    private boolean advance(OpenLog log) throws IOException {
        try {
            if (!log.records.next(log.header)) {
                log.records.reload();
                if (!log.records.next(log.header)) {
                    return false;
                }
            }
            return log.base + log.records.sequence() == sequence + 1;
        } catch (NoSuchFileException | EOFException flushedOrAgedOut) {
            return false;
        }
    }

    /** Searches for the next record. A flush may move it meanwhile, but then the manifest has changed. */
    private OpenLog locate() throws IOException {
        SegmentFiles files = source.log().files;
        while (true) {
            Segment segment = nextSegment();
            long searchedLog = firstLog;
            Path path = segment == null ? files.logs.path(firstLog) : files.path(segment.number());
            OpenLog found;
            if (segment == null) {
                found = search(path, firstLog, 0, 0);
                found = found == null ? search(files.logs.path(firstLog + 1), firstLog + 1, 0, 0) : found;
            } else {
                long base = segment.parts() == 0 ? 0 : segment.last() - segment.parts();
                found = search(path, segment.log(), base, segment.parts());
            }
            if (found != null) {
                return found;
            }
            source.catchUp().run();
            checkOpen();
            lookAtManifest();
            if (Objects.equals(segment, nextSegment()) && (segment != null || searchedLog == firstLog)) {
                throw new DamagedFileException(
                        path, 0, "the commit after position " + position + " is missing or fails its checksum");
            }
        }
    }

    /** The first segment that has anything after the reader's position. */
    private @Nullable Segment nextSegment() {
        List<Segment> segments = state.segments();
        int low = 0;
        for (int high = segments.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (segments.get(middle).last() > sequence) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low < segments.size() ? segments.get(low) : null;
    }

    private @Nullable OpenLog search(Path path, long number, long base, long parts) throws IOException {
        LogFiles logs = source.log().files.logs;
        RecordReader records = RecordReader.following(logs.fs(), path, WINDOW_BYTES);
        FileHeader header = logs.header(number);
        try {
            records.reload();
            records.seek(header, sequence + 1 - base);
            if (!records.next(header) || records.sequence() < 0) {
                return null;
            }
        } catch (NoSuchFileException | EOFException flushedOrAgedOut) {
            return null;
        }
        long first = base + records.sequence();
        if (first == sequence + 1) {
            return new OpenLog(records, header, base, parts);
        }
        long next = first;
        for (writes.over(records.payload(), 0, records.length()); parts == 0 && writes.next(); ) {
            next++;
        }
        if (first <= sequence && next > sequence + 1) {
            throw refusal("lies within a commit, and so is the position of none");
        }
        return null;
    }

    public void close() {
        closed = true;
        source.log().signal.signal();
    }
}
