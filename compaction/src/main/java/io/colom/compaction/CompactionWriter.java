package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.DeletedRanges;
import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.FileCursor;
import io.colom.run.MergingCursor;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import io.colom.run.StreamedDeletions;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * Writes sorted inputs as one run, dropping what no reader can see any more. A flush is a compaction with one input.
 *
 * <p>The work is done in two ways. A block that nothing else touches, and in which nothing must change, is copied as
 * bytes. The rest is merged entry by entry.
 */
public final class CompactionWriter {
    private static final int READ_AHEAD_BYTES = 128 << 10;

    private static final int DELETIONS_READ_AHEAD_BYTES = 16 << 10;

    private final MergingCursor input;
    private final DeletionSweep deletions;
    private final KeepPolicy keep;
    private final RunOutput output;
    private final VersionWriter versions;

    private final byte[] start;
    private final byte[] end;

    private CompactionWriter(
            List<? extends EntryCursor> inputs,
            List<? extends DeletedRanges> ranges,
            Slice slice,
            KeepPolicy keep,
            RunOutput output) {
        this.keep = keep;
        this.output = output;
        input = new MergingCursor(inputs);
        start = slice.start();
        end = slice.end();
        deletions = new DeletionSweep(ranges.stream().map(slice::clip).toList(), keep, output);
        versions = new VersionWriter(input, deletions, keep, output);
    }

    /** Writes one cursor's entries, and the range deletions that go with them. */
    public static void write(EntryCursor entries, DeletedRanges deletions, KeepPolicy keep, RunOutput output)
            throws IOException {
        write(entries, deletions, Slice.ALL, keep, output);
    }

    /** Writes what a cursor and its range deletions have within a slice. */
    public static void write(
            EntryCursor entries, DeletedRanges deletions, Slice slice, KeepPolicy keep, RunOutput output)
            throws IOException {
        new CompactionWriter(List.of(entries), List.of(deletions), slice, keep, output).run(() -> false);
    }

    /**
     * Merges runs, given newest first.
     *
     * @throws CancellationException soon after {@code cancelled} turns true
     */
    public static void merge(List<Run> runs, KeepPolicy keep, RunOutput output, BooleanSupplier cancelled)
            throws IOException {
        merge(runs, Slice.ALL, keep, output, cancelled);
    }

    /** Merges what some runs have within a slice: entries, tombstones and range deletions. */
    public static void merge(List<Run> runs, Slice slice, KeepPolicy keep, RunOutput output, BooleanSupplier cancelled)
            throws IOException {
        int readAheadBytes = Math.min(READ_AHEAD_BYTES, output.options.maxBlockBytes());
        List<RunCursor> cursors = runs.stream()
                .map(run -> RunCursor.streaming(run, readAheadBytes))
                .toList();
        List<StreamedDeletions> deletions = runs.stream()
                .map(run -> new StreamedDeletions(run, Math.min(DELETIONS_READ_AHEAD_BYTES, readAheadBytes)))
                .toList();
        try {
            new CompactionWriter(cursors, deletions, slice, keep, output).run(cancelled);
        } finally {
            cursors.forEach(RunCursor::close);
            deletions.forEach(StreamedDeletions::close);
        }
    }

    /** Writes what a run holds from {@code start} up to {@code end}: entries, tombstones and range deletions. */
    public static void clip(Run run, byte[] start, byte[] end, RunOutput output) throws IOException {
        merge(List.of(run), new Slice(start, end), new KeepPolicy(new long[0], false), output, () -> false);
    }

    private void run(BooleanSupplier cancelled) throws IOException {
        boolean hasKey = input.seek(start) && isBeforeEnd();
        while (hasKey || deletions.hasNext()) {
            if (cancelled.getAsBoolean()) {
                throw new CancellationException();
            }
            if (!hasKey || deletions.endsBefore(input.current().entry)) {
                deletions.next();
            } else {
                hasKey = step() && isBeforeEnd();
            }
        }
        output.finish();
    }

    private boolean isBeforeEnd() {
        return Keys.isEnd(end) || input.current().entry.compareKey(end) < 0;
    }

    /** Writes the current key, or copies the whole block that it begins. Gives false once the input is spent. */
    private boolean step() throws IOException {
        EntryCursor source = input.current();
        if (source instanceof RunCursor run
                && run.fileCursor().isAtBlockStart()
                && canCopy(run.fileCursor())
                && output.writerFor(source.entry).tryCopyBlock(run.fileCursor())) {
            return input.resume(source.nextKey());
        }
        versions.writeKey();
        return input.advance();
    }

    private boolean canCopy(FileCursor block) {
        if (keep.cleanup.mayChange(block.file())) {
            return false;
        }
        byte[] limit = block.blockLimit();
        Entry other = input.runnerUp();
        return (other == null || other.compareKey(limit) > 0)
                && Keys.compare(limit, end) < 0
                && deletions.isClearThrough(limit)
                && block.isCopyable(output.format, output.options, keep.settledUpTo());
    }
}
