package io.colom.engine.state;

import io.colom.engine.base.BackgroundThreads;
import io.colom.engine.base.Health;
import io.colom.engine.base.Sleep;
import io.colom.memtable.Memtable;
import io.colom.run.RunFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The current {@link Version}, and the freeing of what older ones alone used. Thread-safe.
 *
 * <ol>
 *   <li>A memtable or a file is freed once no pinned or marked version lists it.
 *   <li>A reader takes the version first and the sequence number second. If the version is stale by then, it holds a
 *       prefix of the writes that is no older than the read's start. The other way round, a compaction might already
 *       have dropped what the sequence number needs.
 *   <li>A file leaves the current version only after the manifest has dropped it, so freeing it deletes it,
 *       unless the store is read-only.
 * </ol>
 */
public final class Versions {
    private final StoreFolder folder;
    private final BackgroundThreads threads;
    private final Health health;
    private final ReentrantLock lock = new ReentrantLock();
    private final ReentrantLock freeingLock = new ReentrantLock();

    /** The versions that are current, pinned or perhaps marked, each with its place in the order of installation. */
    private final Map<Version, Long> numbers = new HashMap<>();

    /** The memtables and files of the current version, each with the number of the first version that had it. */
    private final Map<Object, Long> inUse = new HashMap<>();

    /** The memtables and files that only older versions have. */
    private final List<Retired> retired = new ArrayList<>();

    private final Queue<Version> unpinned = new ConcurrentLinkedQueue<>();
    /**
     * The obsolete files that are still to be deleted. Windows deletes no file that a read-only store has mapped, so a
     * deletion that fails is tried again. Guarded by the freeing lock.
     */
    private final List<Path> undeleted = new ArrayList<>();

    /**
     * The version that some snapshots read, by their sequence number, with one pin for each entry. Later versions may
     * lack what they see: a recoding has changed values since, or the store is read-only, and its writer's compactions
     * know nothing of them.
     */
    private final Map<Long, Version> held = new ConcurrentHashMap<>();

    private final ReadMarks marks = new ReadMarks();
    private final AtomicInteger visitors = new AtomicInteger();
    private volatile Version current;
    private long installed;

    /** A memtable or a file, and the first and the last version that had it. */
    private record Retired(Object part, long first, long last) {}

    public Versions(StoreFolder folder, BackgroundThreads threads, Health health, Version first) {
        this.folder = folder;
        this.threads = threads;
        this.health = health;
        current = first;
        numbers.put(first, installed);
        Stream.concat(first.files().stream(), first.memtables().stream()).forEach(part -> inUse.put(part, installed));
    }

    public Version current() {
        return current;
    }

    /** Pins the current version and gives it. It stays readable until it is unpinned or the store is closed. */
    public Version pin() {
        while (true) {
            health.checkOpen();
            Version version = current;
            if (version.tryPin()) {
                return version;
            }
        }
    }

    /** Pins the version in which a read at a snapshot's sequence number, or at any other, finds what it sees. */
    public Version pin(long snapshot) {
        // The current version comes first: a recoding holds the old one before it installs the next.
        Version version = pin();
        Version kept = heldFor(snapshot);
        if (kept == null || !kept.tryPin()) {
            return version;
        }
        unpin(version);
        return kept;
    }

    private @Nullable Version heldFor(long snapshot) {
        return snapshot < 0 || held.isEmpty() ? null : held.get(snapshot);
    }

    /** The versions that snapshots hold, each as often as it has a pin for that. */
    List<Version> held() {
        return List.copyOf(held.values());
    }

    /**
     * Opens a snapshot of a read-only store, which keeps the current version until it is {@linkplain #letGo let go}.
     */
    public long hold(Sequences sequences) {
        lock.lock();
        try {
            health.checkOpen();
            long sequence = sequences.openSnapshot();
            held.computeIfAbsent(sequence, _ -> pin());
            return sequence;
        } finally {
            lock.unlock();
        }
    }

    /** Drops the version that the snapshots of a sequence number have held, if any, as the last of them closes. */
    public void letGo(long snapshot) {
        Version kept = held.remove(snapshot);
        if (kept != null) {
            unpin(kept);
        }
    }

    /** Replaces the current version by one with other values. The open snapshots go on reading the old one. */
    void installBehind(Sequences sequences, UnaryOperator<Version> change) {
        lock.lock();
        try {
            sequences.freeze(snapshots -> {
                for (long snapshot : snapshots) {
                    held.computeIfAbsent(snapshot, _ -> current.tryPin() ? current : null);
                }
                install(change);
            });
        } finally {
            lock.unlock();
        }
    }

    /** Drops a pin. Any freeing that this allows is left to a background thread, since unmapping is slow. */
    public void unpin(Version version) {
        if (version.unpin()) {
            unpinned.add(version);
            threads.runSoon(this::freeUnused);
        }
    }

    /** Drops a pin like {@link #unpin}, but does the freeing on this thread. */
    public void unpinAndFree(Version version) {
        if (version.unpin()) {
            unpinned.add(version);
            freeUnused();
        }
    }

    /**
     * Pins the current version for the length of one call. Unlike with {@link #pin}, a closing store waits until the
     * caller has {@linkplain #leave left}.
     */
    public Version visit() {
        return visit(-1);
    }

    /** Visits the version that {@link #pin(long)} gives. */
    public Version visit(long snapshot) {
        visitors.incrementAndGet();
        try {
            return pin(snapshot);
        } catch (IllegalStateException closed) {
            visitors.decrementAndGet();
            throw closed;
        }
    }

    public void leave(Version version) {
        visitors.decrementAndGet();
        unpin(version);
    }

    /**
     * Marks the current version as read by this thread, until {@link #unmark}. That is cheaper than a {@link #pin}, but
     * must be brief, since freeing waits for it. Gives null if the thread's slot is taken; the caller must then pin.
     */
    public @Nullable Version tryMark() {
        for (Version version = current; marks.tryMark(version); version = current) {
            if (version == current && !health.isClosed()) {
                return version;
            }
            marks.unmark();
            health.checkOpen();
        }
        return null;
    }

    /** Marks the current version as {@link #tryMark()} does, unless a read at a snapshot needs another. */
    public @Nullable Version tryMark(long snapshot) {
        Version version = tryMark();
        if (version == null || heldFor(snapshot) == null) {
            return version;
        }
        marks.unmark();
        return null;
    }

    /** The bytes of the run files that only open cursors and results, or reads under way, keep on disk. */
    public long retiredBytes() {
        lock.lock();
        try {
            return retired.stream()
                    .mapToLong(old -> old.part instanceof RunFile file ? file.sizeBytes() : 0)
                    .sum();
        } finally {
            lock.unlock();
        }
    }

    /** Waits for the gets that are reading a version which is no longer current. */
    void awaitUnmarked(Version version) {
        marks.awaitUnmarked(version);
    }

    /** The versions that include this memtable, and that somebody may still be reading. */
    List<Version> withMemtable(Memtable memtable) {
        lock.lock();
        try {
            return numbers.keySet().stream()
                    .filter(version -> version.memtables().contains(memtable))
                    .toList();
        } finally {
            lock.unlock();
        }
    }

    public void unmark() {
        marks.unmark();
    }

    /** Replaces the current version. The caller may then {@link #freeUnused}, or leave that to the next who does. */
    public void install(UnaryOperator<Version> change) {
        lock.lock();
        try {
            Version old = current;
            Version next = change.apply(old);
            numbers.put(next, ++installed);
            replace(old.memtables(), next.memtables());
            for (int keyspace = 0; keyspace < next.keyspaceLimit(); keyspace++) {
                if (!old.tree(keyspace).equals(next.tree(keyspace))) {
                    replace(old.tree(keyspace).allFiles(), next.tree(keyspace).allFiles());
                }
            }
            current = next;
            if (old.unpin()) {
                unpinned.add(old);
            }
        } finally {
            lock.unlock();
        }
    }

    private void replace(List<?> before, List<?> after) {
        after.forEach(part -> inUse.putIfAbsent(part, installed));
        Set<Object> kept = new HashSet<>(after);
        for (Object part : before) {
            if (!kept.contains(part)) {
                retired.add(new Retired(part, Objects.requireNonNull(inUse.remove(part)), installed - 1));
            }
        }
    }

    public void freeUnused() {
        freeingLock.lock();
        try {
            for (Version version = unpinned.poll(); version != null; version = unpinned.poll()) {
                marks.awaitUnmarked(version);
                forget(version).forEach(part -> free(part, true));
            }
            undeleted.removeIf(folder::tryToDelete);
        } finally {
            freeingLock.unlock();
        }
    }

    /** Forgets a version that nobody reads any more, and gives the memtables and files that no other version has. */
    private List<Object> forget(Version version) {
        lock.lock();
        try {
            numbers.remove(version);
            NavigableSet<Long> alive = new TreeSet<>(numbers.values());
            List<Object> unused = new ArrayList<>();
            retired.removeIf(
                    old -> alive.subSet(old.first, true, old.last, true).isEmpty() && unused.add(old.part));
            return unused;
        } finally {
            lock.unlock();
        }
    }

    /** Frees everything, pinned or not. Nothing may be installed afterwards. */
    public void close() {
        marks.awaitAllUnmarked();
        while (visitors.get() > 0) {
            Sleep.uninterruptibly(ReadMarks.POLL_NANOS);
        }
        freeingLock.lock();
        lock.lock();
        try {
            inUse.keySet().forEach(part -> free(part, false));
            retired.forEach(old -> free(old.part, true));
            inUse.clear();
            retired.clear();
            undeleted.removeIf(folder::tryToDelete);
            undeleted.clear();
        } finally {
            lock.unlock();
            freeingLock.unlock();
        }
    }

    private void free(Object part, boolean obsolete) {
        if (part instanceof RunFile file) {
            file.close();
            if (obsolete && !health.isReadOnly()) {
                undeleted.add(file.path());
            }
        } else {
            ((Memtable) part).close();
        }
    }
}
