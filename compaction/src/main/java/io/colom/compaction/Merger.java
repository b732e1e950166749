package io.colom.compaction;

import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.FileCursor;
import io.colom.run.Fragment;
import io.colom.run.Keys;
import io.colom.run.MergingCursor;
import io.colom.run.RangeDeletions;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * Writes sorted inputs as one run, dropping what no reader can see any more. A flush is a merge with one input.
 *
 * <p>It works on two levels. A block that nothing else touches, and in which nothing must change, is copied as bytes.
 * The rest is merged entry by entry.
 */
public final class Merger {
    private static final int READ_AHEAD_BYTES = 128 << 10;

    private final MergingCursor input;
    private final RangeDeletions deletions;
    private final boolean hasDeletions;
    private final Retention retention;
    private final RunOutput output;
    private final VersionWriter versions;

    /** The newest range deletion of the current key. */
    private Fragment fragment;

    private Merger(
            List<? extends EntryCursor> inputs, RangeDeletions deletions, Retention retention, RunOutput output) {
        this.deletions = deletions;
        this.retention = retention;
        this.output = output;
        input = new MergingCursor(inputs);
        hasDeletions = !deletions.deletesNothing();
        versions = new VersionWriter(input, deletions, retention, output);
        fragment = deletions.fragmentAt(Keys.START, Long.MAX_VALUE);
    }

    /** Writes one cursor's entries, and the range deletions that go with them. */
    public static void write(EntryCursor entries, RangeDeletions deletions, Retention retention, RunOutput output)
            throws IOException {
        new Merger(List.of(entries), deletions, retention, output).run(() -> false);
    }

    /**
     * Merges runs, given newest first.
     *
     * @throws CancellationException soon after {@code cancelled} turns true
     */
    public static void merge(List<Run> runs, Retention retention, RunOutput output, BooleanSupplier cancelled)
            throws IOException {
        RangeDeletions deletions = RangeDeletions.of(runs.stream()
                .flatMap(run -> run.files().stream())
                .flatMap(file -> file.deletions().all().stream())
                .toList());
        int readAheadBytes = Math.min(READ_AHEAD_BYTES, output.options.maxBlockBytes());
        List<RunCursor> cursors = runs.stream()
                .map(run -> RunCursor.streaming(run, readAheadBytes))
                .toList();
        try {
            new Merger(cursors, deletions, retention, output).run(cancelled);
        } finally {
            cursors.forEach(RunCursor::close);
        }
    }

    private void run(BooleanSupplier cancelled) throws IOException {
        output.addDeletions(retention.keep(deletions.all()));
        for (boolean hasKey = input.seek(Keys.START); hasKey; hasKey = step()) {
            if (cancelled.getAsBoolean()) {
                throw new CancellationException();
            }
        }
        output.finish();
    }

    /** Deals with the current key, or with the whole block that it begins. False once the input is spent. */
    private boolean step() throws IOException {
        EntryCursor source = input.current();
        if (hasDeletions && source.entry.compareKey(fragment.end) >= 0) {
            fragment = deletions.fragmentAt(source.entry.copyKey(), Long.MAX_VALUE);
        }
        if (source instanceof RunCursor run
                && run.fileCursor().isAtBlockStart()
                && canCopy(run.fileCursor())
                && output.writerFor(source.entry).tryCopyBlock(run.fileCursor())) {
            return input.resume(source.nextKey());
        }
        versions.writeKey(fragment.sequence);
        return input.advance();
    }

    private boolean canCopy(FileCursor block) {
        if (fragment.sequence != Fragment.NOT_DELETED || retention.cleanup.mayChange(block.file())) {
            return false;
        }
        byte[] limit = block.blockLimit();
        Entry other = input.runnerUp();
        return (other == null || other.compareKey(limit) > 0)
                && Keys.compare(limit, fragment.end) < 0
                && block.isCopyable(output.format, output.options, retention.settledUpTo());
    }
}
