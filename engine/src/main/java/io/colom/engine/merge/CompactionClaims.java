package io.colom.engine.merge;

import io.colom.compaction.Compaction;
import io.colom.compaction.Tree;
import io.colom.engine.state.Versions;
import io.colom.records.Keys;
import io.colom.run.RunFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.ToIntBiFunction;

/**
 * The key ranges that compactions under way are rewriting. Thread-safe. Two compactions may run at once if their
 * keyspaces differ or their ranges lie apart: neither can then take the other's inputs, or write where the other has
 * found nothing. A collection of value files claims a range of ids, which has nothing to do with keys.
 *
 * <p>This class's lock is taken before the {@code Committer}'s.
 */
public final class CompactionClaims {
    private final Versions versions;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition released = lock.newCondition();
    private final Map<Integer, List<Compaction>> byKeyspace = new HashMap<>();

    private long releases;

    /** Places the runs of a load, each above the level that {@code limits} gives for its keyspace and files. */
    public interface Placing {
        void place(ToIntBiFunction<Integer, List<RunFile>> limits) throws IOException;
    }

    public CompactionClaims(Versions versions) {
        this.versions = versions;
    }

    /**
     * Claims the key range of a compaction. Gives false if another compaction holds some of it, or if the tree has
     * changed since the compaction was planned.
     */
    boolean tryClaim(CompactionJob job) {
        lock.lock();
        try {
            if (!versions.current().tree(job.keyspace()).equals(job.tree()) || conflictWith(job)) {
                return false;
            }
            byKeyspace.computeIfAbsent(job.keyspace(), _ -> new ArrayList<>()).add(job.compaction());
            return true;
        } finally {
            lock.unlock();
        }
    }

    /** Whether a compaction under way holds some of a job's range. */
    boolean conflictWith(CompactionJob job) {
        lock.lock();
        try {
            Compaction wanted = job.compaction();
            return overlapping(job.keyspace(), wanted.start(), wanted.end()).stream()
                    .anyMatch(other -> (other.level() == Tree.VALUE_LEVEL) == (wanted.level() == Tree.VALUE_LEVEL));
        } finally {
            lock.unlock();
        }
    }

    /** Whether any compaction of a keyspace is under way. */
    boolean isBusy(int keyspace) {
        lock.lock();
        try {
            return byKeyspace.containsKey(keyspace);
        } finally {
            lock.unlock();
        }
    }

    /** Gives up the claims of compactions that have been committed or abandoned. */
    void release(List<CompactionJob> jobs) {
        lock.lock();
        try {
            for (CompactionJob job : jobs) {
                byKeyspace.computeIfPresent(job.keyspace(), (_, compactions) -> {
                    compactions.remove(job.compaction());
                    return compactions.isEmpty() ? null : compactions;
                });
            }
            releases++;
            released.signalAll();
        } finally {
            lock.unlock();
        }
    }

    /** How often claims have been released so far, for {@link #awaitRelease}. */
    long releases() {
        lock.lock();
        try {
            return releases;
        } finally {
            lock.unlock();
        }
    }

    /**
     * Waits until there have been more than {@code seen} releases. Gives false at once if there have not, and no claim
     * is held.
     */
    boolean awaitRelease(long seen) {
        lock.lock();
        try {
            while (releases == seen && !byKeyspace.isEmpty()) {
                released.awaitUninterruptibly();
            }
            return releases != seen;
        } finally {
            lock.unlock();
        }
    }

    /**
     * Runs {@code placing} for a bulk load's files while no compaction can begin. A compaction's output can span keys
     * that none of its inputs has, so the load must stay above the output of every compaction under way whose range it
     * overlaps.
     */
    public void placeLoad(Placing placing) throws IOException {
        lock.lock();
        try {
            placing.place((keyspace, files) -> files.isEmpty()
                    ? Tree.LEVELS
                    : overlapping(
                                    keyspace,
                                    files.getFirst().start(),
                                    files.getLast().end())
                            .stream()
                            .mapToInt(Compaction::level)
                            .min()
                            .orElse(Tree.LEVELS));
        } finally {
            lock.unlock();
        }
    }

    private List<Compaction> overlapping(int keyspace, byte[] start, byte[] end) {
        return byKeyspace.getOrDefault(keyspace, List.of()).stream()
                .filter(compaction ->
                        Keys.compare(compaction.start(), end) < 0 && Keys.compare(start, compaction.end()) < 0)
                .toList();
    }
}
