package io.colom.engine.log;

import io.colom.run.fs.LogFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The write-ahead logs of an open store, with group commit.
 *
 * <p>Any thread may call {@link #sync}, {@link #prepareSpace} and {@link #retire}; changes are for the thread that
 * holds the store's write lock. A position counts the bytes of all logs since the store was opened. These always hold:
 *
 * <ol>
 *   <li>All before {@code synced} is on disk, in a log or in a run.
 *   <li>A record is whole in its file before the release store of {@code appended}, which {@link #sync} reads before
 *       it syncs.
 *   <li>A file is written over only after the manifest has dropped the log that it held.
 *   <li>Once a sync has failed, no later sync of the same files succeeds: the kernel may have thrown the unwritten
 *       pages away.
 * </ol>
 */
public final class WriteAheadLog implements Closeable {
    private static final byte[] NO_PAYLOAD = {};

    private final LogFiles names;
    private final LogFile[] files;
    private final SyncMarkWriter marks;
    private final AtomicLong appended = new AtomicLong();
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition syncEnded = lock.newCondition();
    private volatile Log current;
    private volatile @Nullable Log previous;
    private volatile long synced;
    private boolean syncing;
    private @Nullable IOException syncFailure;
    private long spareFileBytes;
    private volatile boolean closed;

    /** The writer of the next log, if {@link #trim} has emptied its file and written its header already. */
    private @Nullable RecordWriter spare;

    private record Log(long number, long start, RecordWriter writer) {
        long end() {
            return start + writer.sizeBytes();
        }
    }

    private WriteAheadLog(LogFiles names, LogFile[] files, long firstLog, SyncMarkWriter marks) {
        this.marks = marks;
        this.names = names;
        this.files = files;
        current = new Log(firstLog, 0, newWriter(firstLog));
    }

    /** Creates both files, empty. The manifest must name no live log meanwhile. */
    public static WriteAheadLog create(LogFiles names, long firstLog, SyncMarkWriter marks) throws IOException {
        LogFile first = names.fs().createLog(names.path(0));
        try {
            return new WriteAheadLog(
                    names, new LogFile[] {first, names.fs().createLog(names.path(1))}, firstLog, marks);
        } catch (IOException | RuntimeException e) {
            first.close();
            throw e;
        }
    }

    /**
     * A log that has no files and takes no appends until it is {@linkplain #restart restarted}.
     *
     * @param number the number of the last log whose writes the store's memtable holds
     */
    public static WriteAheadLog none(LogFiles names, long number, SyncMarkWriter marks) {
        WriteAheadLog log = new WriteAheadLog(names, new LogFile[] {new NoLogFile(), new NoLogFile()}, number, marks);
        log.closed = true;
        return log;
    }

    private RecordWriter newWriter(long number) {
        return new RecordWriter(fileOf(number), names.header(number), 0);
    }

    private LogFile fileOf(long number) {
        return files[(int) (number % LogFiles.COUNT)];
    }

    /** The number of the log that takes appends. */
    public long number() {
        return current.number;
    }

    /** The position after the last record. */
    public long position() {
        return appended.get();
    }

    /** Whether the log has no files open, as in a store that is read-only or could not finish its recovery. */
    public boolean isClosed() {
        return closed;
    }

    /** The size of a log that has been ended and not retired, or -1 for any other. Any thread may ask. */
    public long endedBytes(long number) {
        Log ended = previous;
        return ended != null && ended.number == number ? ended.writer.sizeBytes() : -1;
    }

    /** About how many bytes the logs hold that have not been retired. Any thread may ask. */
    public long liveBytes() {
        Log ended = previous;
        return appended.get() - (ended == null ? current : ended).start;
    }

    public void append(long firstSequence, byte[] batch, int length) throws IOException {
        Log log = current;
        log.writer.append(firstSequence, Math.max(0, synced - log.start), batch, length);
        appended.setRelease(log.end());
    }

    /** Has the current log's file {@linkplain LogFile#prepareSpace prepare space} for later appends. */
    public boolean prepareSpace() {
        return fileOf(current.number).prepareSpace();
    }

    /**
     * Ends the current log and begins the next, in the other file, whose log must have been retired.
     *
     * @param keptBytes if the other file last held more than this, its space is given back
     */
    public void rotate(long keptBytes) throws IOException {
        Log ended = current;
        if (spareFileBytes > keptBytes) {
            trim();
        }
        RecordWriter next = spare;
        if (next == null) {
            fileOf(ended.number + 1).rewind();
            next = newWriter(ended.number + 1);
        }
        append(LogFiles.END_OF_LOG, NO_PAYLOAD, 0);
        spareFileBytes = ended.writer.sizeBytes();
        previous = ended;
        spare = null;
        current = new Log(ended.number + 1, ended.end(), next);
    }

    /** Gives back the space of the file that is not in use, if its log has been retired. */
    public void trim() throws IOException {
        if (previous == null && spareFileBytes > 0 && !closed) {
            fileOf(current.number + 1).truncate();
            spareFileBytes = 0;
            // Should the manifest lose the edit that retired the log, this header shows that the log is gone.
            spare = newWriter(current.number + 1);
            spare.begin();
        }
    }

    /** Notes that a log's writes are in runs, and that the manifest has dropped it. */
    public void retire(long number) {
        lock.lock();
        try {
            Log log = current;
            synced = Math.max(synced, number < log.number ? log.start : appended.get());
            previous = null;
            syncEnded.signalAll();
        } finally {
            lock.unlock();
        }
    }

    /**
     * Returns once all before {@code position} is on disk. Threads that wait together share the next sync.
     *
     * @param onFailure is told of a sync that fails on this thread, before any other thread can learn of it
     */
    public void sync(long position, Consumer<IOException> onFailure) throws IOException {
        lock.lock();
        try {
            while (synced < position) {
                if (syncFailure != null) {
                    throw new IOException(syncFailure.getMessage(), syncFailure);
                } else if (syncing) {
                    syncEnded.awaitUninterruptibly();
                } else {
                    leadSync(onFailure);
                }
            }
        } finally {
            lock.unlock();
        }
    }

    private void leadSync(Consumer<IOException> onFailure) {
        syncing = true;
        long target = appended.get();
        Log log = current;
        boolean coverPrevious = synced < log.start;
        boolean done = false;
        IOException failure = null;
        lock.unlock();
        try {
            if (coverPrevious) {
                fileOf(log.number - 1).sync();
            }
            fileOf(log.number).sync();
            marks.noteLog(log.number, Math.max(0, target - log.start));
            done = true;
        } catch (IOException e) {
            failure = e;
        } finally {
            lock.lock();
            syncing = false;
            if (done) {
                synced = Math.max(synced, target);
            } else {
                syncFailure = failure == null ? new IOException("a sync of the log did not finish") : failure;
                onFailure.accept(syncFailure);
            }
            syncEnded.signalAll();
        }
    }

    /** Reads the live logs back, and checks that every record appended to them is sound. */
    public void verify() throws IOException {
        if (closed) {
            return;
        }
        Log log = current;
        Log unflushed = previous;
        RecordWriter other = unflushed == null ? spare : unflushed.writer;
        if (other != null) {
            other.verify(names.fs(), names.path(log.number + 1));
        }
        log.writer.verify(names.fs(), names.path(log.number));
    }

    /**
     * Replaces both files with new, empty ones, and the sync mark too, durably. Every write must be in runs, and the
     * manifest must name no live log. If this fails, the log stays closed, and it may be tried again.
     */
    public void restart(long firstLog) throws IOException {
        retire(current.number);
        spare = null;
        spareFileBytes = 0;
        close();
        for (int number = 0; number < LogFiles.COUNT; number++) {
            names.fs().delete(names.path(number));
            files[number] = names.fs().createLog(names.path(number));
        }
        marks.open();
        names.fs().syncFolder(names.folder());
        lock.lock();
        try {
            current = new Log(firstLog, appended.get(), newWriter(firstLog));
            syncFailure = null;
            closed = false;
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() throws IOException {
        lock.lock();
        try {
            while (syncing) {
                syncEnded.awaitUninterruptibly();
            }
            closed = true;
            if (syncFailure == null) {
                syncFailure = new IOException("the log is closed");
            }
        } finally {
            lock.unlock();
        }
        try {
            files[0].close();
        } finally {
            files[1].close();
        }
    }
}
