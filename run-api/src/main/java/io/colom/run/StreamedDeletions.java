package io.colom.run;

import io.colom.records.Keys;
import io.colom.run.fs.ReadableFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A run's range deletions for a compaction, which must ask for keys in ascending order. For one thread. It reads with
 * system calls, checks every page, and holds only the deletions that cover the last key asked for.
 */
public final class StreamedDeletions implements DeletedRanges, AutoCloseable {
    private static final Comparator<Fragment> BY_END = Comparator.comparing(each -> each.end, Keys::compare);

    private final Run run;
    private final int readAheadBytes;
    private final PriorityQueue<Fragment> coveringByEnd = new PriorityQueue<>(BY_END);
    private final TreeSet<Fragment> coveringBySequence = new TreeSet<>(
            Comparator.<Fragment>comparingLong(each -> each.sequence).thenComparing(BY_END));

    private int nextFile;
    private @Nullable ReadableFile source;
    private @Nullable DeletionScanner scanner;

    /** The first deletion that starts after the last key asked for, once it has been read. */
    private @Nullable Fragment upcoming;

    public StreamedDeletions(Run run, int readAheadBytes) {
        this.run = run;
        this.readAheadBytes = readAheadBytes;
    }

    @Override
    public int count() {
        return run.count();
    }

    /** Returns a fragment that begins at {@code key}, which must be no less than the key of the call before. */
    @Override
    public Fragment fragmentAt(byte[] key, long snapshot) {
        Fragment next = upcoming == null ? read() : upcoming;
        for (; next != null && Keys.compare(next.start, key) <= 0; next = read()) {
            coveringByEnd.add(next);
            coveringBySequence.add(next);
        }
        upcoming = next;
        while (!coveringByEnd.isEmpty() && Keys.compare(coveringByEnd.element().end, key) <= 0) {
            coveringBySequence.remove(coveringByEnd.remove());
        }
        Fragment newest = coveringBySequence.floor(new Fragment(key, Keys.END, snapshot));
        return (newest == null ? Fragment.UNTOUCHED : newest).within(key, next == null ? Keys.END : next.start);
    }

    private @Nullable Fragment read() {
        Fragment deletion = scanner == null ? null : scanner.next();
        while (deletion == null && nextFile < run.fileCount()) {
            RunFile file = run.file(nextFile++);
            deletion = file.deletions().deletesNothing() ? null : open(file).next();
        }
        return deletion;
    }

    private DeletionScanner open(RunFile file) {
        close();
        try {
            source = file.openForReading();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot open " + file.path() + ": " + e.getMessage(), e);
        }
        scanner = new DeletionScanner(
                new StreamedPages(file.path(), file.footer.bodyBytes(), source, readAheadBytes),
                file.summary().deletionsOffset(),
                file.deletionBytes(),
                file.id().runSequence());
        return scanner;
    }

    @Override
    public void close() {
        ReadableFile open = source;
        source = null;
        scanner = null;
        if (open != null) {
            RunCursor.closeQuietly(open);
        }
    }
}
