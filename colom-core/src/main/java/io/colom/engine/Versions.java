package io.colom.engine;

import io.colom.memtable.Memtable;
import io.colom.run.RunFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The current {@link Version}, and the freeing of what older ones alone used. Thread-safe.
 *
 * <ol>
 *   <li>A memtable or a file is freed once no pinned or marked version lists it.
 *   <li>A reader takes the version first and the sequence number second. If the version is stale by then, it holds a
 *       prefix of the writes that is no older than the read's start. The other way round, a merge might already have
 *       dropped what the sequence number needs.
 *   <li>A file leaves the current version only after the manifest has dropped it, so freeing it deletes it.
 * </ol>
 */
final class Versions {
    private final StoreFolder folder;
    private final SharedResources resources;
    private final Health health;
    private final ReentrantLock lock = new ReentrantLock();
    private final ReentrantLock freeingLock = new ReentrantLock();
    private final Map<Object, Integer> uses = new HashMap<>();
    private final Queue<Version> unpinned = new ConcurrentLinkedQueue<>();
    /** Windows deletes no file that a read-only store has mapped, so these are tried again. Under the freeing lock. */
    private final List<Path> undeleted = new ArrayList<>();

    private final ReadMarks marks = new ReadMarks();
    private final AtomicInteger visitors = new AtomicInteger();
    private volatile Version current;

    Versions(StoreFolder folder, SharedResources resources, Health health, Version first) {
        this.folder = folder;
        this.resources = resources;
        this.health = health;
        current = first;
        partsOf(first).forEach(part -> uses.put(part, 1));
    }

    Version current() {
        return current;
    }

    /** The current version, which stays readable until it is unpinned or the store is closed. */
    Version pin() {
        while (true) {
            health.checkOpen();
            Version version = current;
            if (version.tryPin()) {
                return version;
            }
        }
    }

    /** Any freeing that this makes possible is left to a background thread, since unmapping is slow. */
    void unpin(Version version) {
        if (version.unpin()) {
            unpinned.add(version);
            resources.runSoon(this::freeUnused);
        }
    }

    /** Like {@link #pin}, for a single call: closing waits until it has {@linkplain #leave left}. */
    Version visit() {
        visitors.incrementAndGet();
        try {
            return pin();
        } catch (IllegalStateException closed) {
            visitors.decrementAndGet();
            throw closed;
        }
    }

    void leave(Version version) {
        visitors.decrementAndGet();
        unpin(version);
    }

    /** Like {@link #pin}, but cheaper and only for a moment, since freeing waits for it. Null if it must be a pin. */
    @Nullable
    Version tryMark() {
        for (Version version = current; marks.tryMark(version); version = current) {
            if (version == current && !health.isClosed()) {
                return version;
            }
            marks.unmark();
            health.checkOpen();
        }
        return null;
    }

    void unmark() {
        marks.unmark();
    }

    /** Replaces the current version. The caller may then {@link #freeUnused}, or leave that to the next who does. */
    void install(UnaryOperator<Version> change) {
        lock.lock();
        try {
            Version old = current;
            Version next = change.apply(old);
            partsOf(next).forEach(part -> uses.merge(part, 1, Integer::sum));
            current = next;
            if (old.unpin()) {
                unpinned.add(old);
            }
        } finally {
            lock.unlock();
        }
    }

    void freeUnused() {
        freeingLock.lock();
        try {
            for (Version version = unpinned.poll(); version != null; version = unpinned.poll()) {
                marks.awaitUnmarked(version);
                dropUses(version).forEach(part -> free(part, true));
            }
            undeleted.removeIf(folder::tryToDelete);
        } finally {
            freeingLock.unlock();
        }
    }

    private List<Object> dropUses(Version version) {
        lock.lock();
        try {
            List<Object> unused = new ArrayList<>();
            for (Object part : partsOf(version)) {
                if (uses.remove(part, 1)) {
                    unused.add(part);
                } else {
                    uses.computeIfPresent(part, (_, count) -> count - 1);
                }
            }
            return unused;
        } finally {
            lock.unlock();
        }
    }

    /** Frees everything, pinned or not. Nothing may be installed afterwards. */
    void close() {
        marks.awaitAllUnmarked();
        while (visitors.get() > 0) {
            Throttle.sleep(ReadMarks.POLL_NANOS);
        }
        freeingLock.lock();
        lock.lock();
        try {
            Set<Object> live = new HashSet<>(partsOf(current));
            uses.keySet().forEach(part -> free(part, !live.contains(part)));
            uses.clear();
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
            if (obsolete) {
                undeleted.add(file.path());
            }
        } else {
            ((Memtable) part).close();
        }
    }

    private static List<Object> partsOf(Version version) {
        List<Object> parts = new ArrayList<>(version.files());
        parts.add(version.active);
        if (version.flushing != null) {
            parts.add(version.flushing);
        }
        return parts;
    }
}
