package io.colom.engine.write;

import io.colom.engine.base.Lifetimes;
import io.colom.engine.base.SizeLimits;
import io.colom.engine.base.Stalls;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.feed.ChangeLog;
import io.colom.engine.feed.EncodedCommit;
import io.colom.engine.feed.EncodedCommit.Subject;
import io.colom.engine.feed.LoadSegment;
import io.colom.engine.log.Batch;
import io.colom.engine.log.BatchReader;
import io.colom.engine.manifest.FeedState;
import io.colom.engine.manifest.FeedState.Epoch;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.run.Aging;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Applies the commits of a primary's change feed to a replica. Thread-safe. Its lock is taken before any other.
 *
 * <p>A replica gives each commit the sequence numbers that it had in the primary, and stores the primary's epochs. So
 * its position follows from its last sequence number, and is atomic with the data at no cost.
 */
public final class Replicator {
    private final WriteParts parts;
    private final ChangeLog changes;
    private final CommitPipeline pipeline;
    private final KeyspaceEditor keyspaces;
    private final TableEditor tables;
    private final BulkLoads loads;
    private final ReentrantLock lock = new ReentrantLock();
    private final Batch batch = new Batch();
    private @Nullable IncomingLoad incoming;

    /** A bulk load whose last part has not come yet. Nothing of it is visible, or survives a crash. */
    private static final class IncomingLoad {
        /** A loader for each keyspace, by its id. */
        final Map<Integer, BulkLoader> loaders = new LinkedHashMap<>();

        final LoadSegment segment;
        final long start;
        long position;

        IncomingLoad(LoadSegment segment, long start) {
            this.segment = segment;
            this.start = start;
        }
    }

    public Replicator(
            WriteParts parts, CommitPipeline pipeline, KeyspaceEditor keyspaces, TableEditor tables, BulkLoads loads) {
        this.parts = parts;
        this.pipeline = pipeline;
        this.keyspaces = keyspaces;
        this.tables = tables;
        this.loads = loads;
        changes = parts.changes();
    }

    /** Applies a commit, unless the store has it already. Gives whether it did. */
    public boolean apply(EncodedCommit commit, boolean synced) throws IOException {
        lock.lock();
        try {
            parts.health().checkWritable();
            IncomingLoad load = incoming;
            if (load != null && commit.previous == load.position && commit.has(EncodedCommit.LOADS)) {
                addPart(load, commit);
            } else if (isKnown(commit, load)) {
                return false;
            } else {
                follow(commit);
                abandonLoad();
                applyNext(commit, synced);
            }
            return true;
        } finally {
            batch.clear();
            lock.unlock();
        }
    }

    private boolean isKnown(EncodedCommit commit, @Nullable IncomingLoad load) {
        boolean isStaged = load != null && commit.previous >= load.start && commit.position <= load.position;
        return (isStaged || commit.lastSequence <= parts.sequences().visible())
                && changes.state().positionOf(commit.lastSequence) == commit.position;
    }

    /** Checks that a commit is the next, and makes the store a replica that is in the commit's epoch. */
    private void follow(EncodedCommit commit) {
        FeedState state = changes.state();
        long offset = commit.position - commit.lastSequence;
        Epoch last = state.epochs().isEmpty() ? null : state.epochs().getLast();
        if (state.replica() && last != null && last.offset() == offset && last.first() <= commit.firstSequence()) {
            checkIsNext(commit);
            return;
        }
        try (WriteLock.Hold _ = parts.lock().hold(Stalls.Cause.FLUSH)) {
            checkIsNext(commit);
            changes.reconfigure(old -> old.asReplica(true).with(new Epoch(commit.firstSequence(), offset)));
        }
    }

    private void checkIsNext(EncodedCommit commit) {
        long position = changes.position();
        long last = parts.sequences().visible();
        if (commit.previous != position || commit.firstSequence() != last + 1) {
            throw new StoreFailure.BadPosition("the commit at position " + commit.position + " follows position "
                    + commit.previous + ", and the store in " + parts.health().folder + " is at " + position + ": "
                    + (commit.firstSequence() > last + 1
                            ? "there is a gap, or the commit is another store's. Resume the feed from there"
                            : "the commit is of another store, or the two have gone different ways"));
        }
        for (Subject subject : commit.keyspaces) {
            checkFits(subject, commit.has(EncodedCommit.CREATES));
        }
    }

    /** Checks a keyspace against the replica's. Only those of a store that began empty can differ. */
    private void checkFits(Subject subject, boolean isNew) {
        KeyspaceConfig own = parts.catalog().configs().find(subject.id);
        boolean fits = own == null
                ? isNew && parts.catalog().find(subject.name) == null
                : own.name.equals(subject.name)
                        && (!isNew
                                || Objects.equals(
                                        own.definition.layout(),
                                        subject.definition().layout()));
        if (!fits) {
            throw new StoreFailure.BadPosition(
                    "'" + subject.name + "' of the commit does not fit the keyspaces and tables" + " of the store in "
                            + parts.health().folder + ": a replica begins empty, or as a checkpoint or a backup");
        }
    }

    private void applyNext(EncodedCommit commit, boolean synced) throws IOException {
        if (commit.flags == 0) {
            commit.keyspaces.forEach(this::adoptOperator);
            commit.copyWritesTo(batch);
            pipeline.replay(batch, synced);
            parts.settings().clock().limitRows(commit.millis);
        } else if (commit.has(EncodedCommit.LOADS)) {
            IncomingLoad load = new IncomingLoad(changes.newLoadSegment(), commit.previous);
            incoming = load;
            addPart(load, commit);
        } else {
            changes.setApplying(true);
            try {
                changeCatalog(commit, commit.keyspaces.getFirst());
            } finally {
                changes.setApplying(false);
            }
        }
    }

    private void adoptOperator(Subject subject) {
        KeyspaceDefinition own = parts.catalog().configs().of(subject.id).definition;
        if (own.layout() == null) {
            KeyspaceDefinition theirs = subject.definition();
            if (!theirs.operator().isEmpty() && !theirs.operator().equals(own.operator())) {
                keyspaces.adoptOperator(subject.id, definitionOf(subject).operator());
            }
        }
    }

    /** The primary's definition of a keyspace. Throws if the replica's options give it another operator. */
    private KeyspaceDefinition definitionOf(Subject subject) {
        return subject.definition().withOptions(subject.name, parts.settings().optionsOf(subject.name));
    }

    private void changeCatalog(EncodedCommit commit, Subject subject) {
        if (commit.has(EncodedCommit.DROPS)) {
            keyspaces.drop(subject.id);
            return;
        }
        KeyspaceDefinition next = definitionOf(subject);
        KeyspaceConfig own = parts.catalog().configs().find(subject.id);
        if (own == null) {
            keyspaces.createAs(subject.name, next);
        } else if (next.layout() != null
                && (next.lifeMillis() != own.definition.lifeMillis()
                        || next.timeField() != own.definition.timeField())) {
            tables.setRetention(subject.id, next.timeField(), next.lifeMillis(), () -> commit.millis);
        } else {
            if (!own.staysInColumns() && new KeyspaceConfig(own.name, next, parts.settings()).staysInColumns()) {
                tables.flush(); // No update may be left in a memtable once rows can be recoded.
            }
            keyspaces.alter(subject.id, _ -> next);
        }
    }

    private BulkLoader loaderOf(IncomingLoad load, EncodedCommit part) {
        // A part without entries names no keyspace, and any will do.
        int id = part.keyspaces.isEmpty() ? KeyspaceDefinition.DEFAULT_ID : part.keyspaces.getFirst().id;
        return load.loaders.computeIfAbsent(
                id,
                _ -> load.loaders.isEmpty() && parts.catalog().configs().find(id) == null
                        ? loads.startNew(part.keyspaces.getFirst().name, definitionOf(part.keyspaces.getFirst()))
                        : loads.start(id));
    }

    /** Finishes each loader within the commit of the one before, so that all are held until their runs are placed. */
    private void commitAll(List<BulkLoader> loaders, List<LoadedRun> finished, LoadSegment segment) throws IOException {
        if (finished.size() == loaders.size()) {
            loads.committer().commit(finished, segment, () -> {});
        } else {
            long _ = loaders.get(finished.size()).commit(run -> {
                finished.addAll(run);
                commitAll(loaders, finished, segment);
            });
        }
    }

    private void addPart(IncomingLoad load, EncodedCommit part) throws IOException {
        boolean goesOn = false;
        try {
            BulkLoader loader = loaderOf(load, part);
            for (BatchReader put = part.writes(new BatchReader()); put.next(); ) {
                if (put.kind() != EntryKind.PUT && put.kind() != EntryKind.DELETE) {
                    throw new IllegalArgumentException("the bytes are no commit: a load has only puts and deletions");
                }
                SizeLimits.checkValue(put.valueEnd - put.value);
                loader.add(
                        put.kind(),
                        Arrays.copyOfRange(put.array, put.key, put.keyEnd),
                        Arrays.copyOfRange(put.array, put.value, put.valueEnd),
                        Lifetimes.until(put.millis == Entry.NEVER ? Aging.FOREVER : put.millis));
            }
            part.copyWritesTo(batch);
            load.segment.append(batch);
            load.position = part.position;
            goesOn = part.has(EncodedCommit.CONTINUES);
            if (!goesOn) {
                load.segment.finish();
                changes.setApplying(true);
                commitAll(List.copyOf(load.loaders.values()), new ArrayList<>(), load.segment);
                parts.settings().clock().limitRows(part.millis);
            }
        } finally {
            changes.setApplying(false);
            if (!goesOn) {
                abandonLoad();
            }
        }
    }

    /** Discards the load that has come in part, if there is one. */
    public void abandonLoad() {
        lock.lock();
        try {
            if (incoming != null) {
                incoming.loaders.values().forEach(BulkLoader::close);
                incoming.segment.close();
                incoming = null;
            }
        } finally {
            lock.unlock();
        }
    }

    /** Makes a replica a store that takes writes of its own, durably. */
    public void promote() {
        lock.lock();
        try {
            abandonLoad();
            try (WriteLock.Hold _ = parts.lock().hold(Stalls.Cause.FLUSH)) {
                pipeline.sync();
                changes.reconfigure(state -> state.asReplica(false));
            }
        } finally {
            lock.unlock();
        }
    }
}
