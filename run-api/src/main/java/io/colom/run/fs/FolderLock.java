package io.colom.run.fs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a folder to one user, in this process or any other. Thread-safe.
 *
 * <p>A POSIX lock alone will not do: a process loses it by closing any descriptor of the file, as it does when it
 * copies the folder. So an opener must pass three checks.
 *
 * <ol>
 *   <li>It locks the guard file. The JVM keeps track of its own locks, so this turns away the other threads of the
 *       holder's process before they can touch the lock file.
 *   <li>It locks the lock file, which turns away other processes unless the holder has lost its lock.
 *   <li>If the lock file still names a {@link LockOwner}, that one has died or has lost its lock. Where the opener
 *       cannot look at the owner's process, as from another container, it watches for the owner's heartbeat: a lock on
 *       one more byte of the file, which a living owner takes anew several times a second.
 * </ol>
 */
final class FolderLock implements Closeable {
    private static final long HEARTBEAT_POSITION = Long.MAX_VALUE - 1;
    private static final Duration HEARTBEAT_PERIOD = Duration.ofMillis(200);
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(3);
    private static final int MAX_OWNER_BYTES = 1024;
    private static final ScheduledThreadPoolExecutor HEARTBEATS = newHeartbeatThread();

    /** Processes that showed no heartbeat. One that left many stores behind is waited for only once. */
    private static final Set<String> SILENT_PROCESSES = ConcurrentHashMap.newKeySet();

    private final RandomAccessFile guard;
    private final RandomAccessFile file;
    private @Nullable FileLock heartbeat;
    private @Nullable Future<?> beating;

    private FolderLock(RandomAccessFile guard, RandomAccessFile file) {
        this.guard = guard;
        this.file = file;
    }

    private static ScheduledThreadPoolExecutor newHeartbeatThread() {
        ScheduledThreadPoolExecutor executor = new ScheduledThreadPoolExecutor(
                1,
                Thread.ofPlatform()
                        .name("colom-lock")
                        .daemon()
                        .inheritInheritableThreadLocals(false)
                        .factory());
        executor.setRemoveOnCancelPolicy(true);
        executor.setKeepAliveTime(1, TimeUnit.SECONDS);
        executor.allowCoreThreadTimeOut(true);
        return executor;
    }

    /** Gives the lock, or null if another holds it. */
    static @Nullable FolderLock tryAcquire(Path guardFile, Path lockFile) throws IOException {
        RandomAccessFile guard = openLocked(guardFile);
        if (guard == null) {
            return null;
        }
        Closeable undo = guard;
        try {
            RandomAccessFile file = openLocked(lockFile);
            if (file == null) {
                return null;
            }
            FolderLock lock = new FolderLock(guard, file);
            undo = lock;
            if (LockOwner.locksCanBeLost(lockFile) && !lock.tryToOwn(lockFile)) {
                return null;
            }
            undo = () -> {};
            return lock;
        } finally {
            undo.close();
        }
    }

    /**
     * Opens and locks a file, or returns null if it is locked already. Interrupts do no harm: one closes a file's
     * channel in most of the channel's methods, but not in those that try or release a lock.
     */
    private static @Nullable RandomAccessFile openLocked(Path path) throws IOException {
        RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
        boolean locked = false;
        try {
            locked = file.getChannel().tryLock(0, HEARTBEAT_POSITION, false) != null;
            return locked ? file : null;
        } catch (OverlappingFileLockException heldInThisJvm) {
            return null;
        } finally {
            if (!locked) {
                file.close();
            }
        }
    }

    private synchronized boolean tryToOwn(Path path) throws IOException {
        byte[] written = new byte[(int) Math.min(file.length(), MAX_OWNER_BYTES)];
        file.readFully(written);
        LockOwner previous = LockOwner.parse(new String(written, UTF_8));
        if (!beat() || (previous != null && isStillHeld(previous, path))) {
            return false;
        }
        String owner = LockOwner.thisProcess(path).text();
        try {
            file.setLength(0);
            file.write(owner.getBytes(UTF_8));
        } catch (IOException diskIsFull) {
            // A store must open on a full disk, so that space can be freed. The lock and the heartbeat still guard it.
        }
        long millis = HEARTBEAT_PERIOD.toMillis();
        beating = HEARTBEATS.scheduleWithFixedDelay(this::beatOrSkip, millis, millis, TimeUnit.MILLISECONDS);
        return true;
    }

    private boolean isStillHeld(LockOwner owner, Path path) throws IOException {
        return switch (owner.holdOn(path)) {
            case HELD -> true;
            case RELEASED -> false;
            case UNKNOWN -> !SILENT_PROCESSES.contains(owner.process()) && showsHeartbeat(owner);
        };
    }

    private boolean showsHeartbeat(LockOwner owner) throws IOException {
        boolean interrupted = false;
        try {
            for (long start = System.nanoTime(); System.nanoTime() - start < LONGEST_SILENCE.toNanos(); ) {
                releaseHeartbeat();
                interrupted |= Thread.interrupted();
                LockSupport.parkNanos(HEARTBEAT_PERIOD.toNanos() / 4);
                if (!beat()) {
                    return true;
                }
            }
            SILENT_PROCESSES.add(owner.process());
            return false;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Takes the heartbeat's lock anew. Returns false if another process has it. */
    private synchronized boolean beat() throws IOException {
        releaseHeartbeat();
        heartbeat = file.getChannel().tryLock(HEARTBEAT_POSITION, 1, false);
        return heartbeat != null;
    }

    private synchronized void releaseHeartbeat() throws IOException {
        if (heartbeat != null) {
            heartbeat.release();
            heartbeat = null;
        }
    }

    private void beatOrSkip() {
        try {
            var _ = beat();
        } catch (IOException | OutOfMemoryError e) {
            // A task that throws is never run again, and the next beat may well succeed.
        }
    }

    @Override
    public synchronized void close() throws IOException {
        try (guard;
                file) {
            if (beating != null && beating.cancel(false)) {
                file.setLength(0);
            }
        }
    }
}
