package io.colom.compaction;

import io.colom.run.Aging;
import io.colom.run.ArrayValue;
import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.EntryKind;
import io.colom.run.MergingCursor;
import io.colom.run.OperandPile;
import io.colom.run.RunFileWriter;
import io.colom.run.Value;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes, key by key, the versions that a flush or a compaction must keep. For one thread. */
final class VersionWriter {
    private static final byte[] NO_VALUE = {};

    private final MergingCursor input;
    private final DeletionSweep deletions;
    private final KeepPolicy keep;
    private final CleanupRules cleanup;
    private final long settledUpTo;
    private final RunOutput output;
    private final @Nullable OperandFolder folder;
    private final Entry made = new Entry();
    private final ArrayValue madeValue = new ArrayValue();

    /** The writer of the current key's file, or null until a version of that key has been written. */
    private @Nullable RunFileWriter writer;

    VersionWriter(MergingCursor input, DeletionSweep deletions, KeepPolicy keep, RunOutput output) {
        this.input = input;
        this.deletions = deletions;
        this.keep = keep;
        this.output = output;
        cleanup = keep.cleanup;
        settledUpTo = keep.settledUpTo();
        folder = cleanup.operator() == null
                ? null
                : new OperandFolder(
                        cleanup.operator(), cleanup.failures(), OperandPile.foldBytes(output.options), this::write);
    }

    /**
     * Writes what must be kept of the input's current key, which must lie in the {@link DeletionSweep}'s current
     * stretch.
     */
    void writeKey() throws IOException {
        writer = null;
        long stripeEnd = -1;
        boolean hidden = false;
        do {
            EntryCursor source = input.current();
            if (keep.stripeEnd(source.entry.sequence) != stripeEnd) {
                writeFolded(false);
                stripeEnd = keep.stripeEnd(source.entry.sequence);
                hidden = false;
            }
            if (!hidden && deletions.newestUpTo(stripeEnd) > source.entry.sequence) {
                writeFolded(true);
                hidden = true;
            }
            hidden = hidden || take(source);
            if (hidden && stripeEnd == keep.stripeEnd(0)) {
                return;
            }
        } while (input.olderVersion());
        writeFolded(keep.bottommost);
    }

    /**
     * Writes, folds or drops one version. Gives true if it hides the older versions of its stripe, which an operand
     * does not.
     */
    private boolean take(EntryCursor source) throws IOException {
        Entry entry = source.entry;
        Aging aging = cleanup.aging();
        long time = entry.kind() != EntryKind.DELETE && aging.concerns(entry.expiry)
                ? aging.timeOf(entry, source)
                : Aging.FOREVER;
        boolean expired = time <= cleanup.cutoff();
        if (expired && !aging.hidesOnceExpired(entry)) {
            return false;
        }
        if (expired || entry.kind() == EntryKind.DELETE) {
            if (folder == null || !folder.tryFoldIntoNothing()) {
                writeTombstone(entry.sequence);
            }
            return true;
        }
        boolean isPut = entry.kind() == EntryKind.PUT;
        if (folder == null || !(isPut ? folder.tryFoldInto(time, source) : folder.tryAdd(entry, time, source))) {
            write(entry, source);
        }
        return isPut;
    }

    private void writeFolded(boolean restsOnNothing) throws IOException {
        if (folder != null && restsOnNothing) {
            folder.tryFoldIntoNothing();
        } else if (folder != null) {
            folder.writeOperands();
        }
    }

    private void writeTombstone(long sequence) throws IOException {
        write(EntryKind.DELETE, sequence, Entry.NEVER, NO_VALUE);
    }

    private void write(EntryKind kind, long sequence, long expiry, byte[] value) throws IOException {
        made.key = input.current().entry.key;
        made.keyLength = input.current().entry.keyLength;
        made.tag = kind.code();
        made.sequence = sequence;
        made.expiry = expiry;
        madeValue.bytes = value;
        write(made, madeValue);
    }

    private void write(Entry entry, Value value) throws IOException {
        if (cleanup.filter() != null && isFilteredOut(entry, value)) {
            writeTombstone(entry.sequence);
            return;
        }
        // A merge operand keeps its sequence number, to stay newer than what it builds on.
        boolean settled = entry.kind() != EntryKind.MERGE && entry.sequence <= settledUpTo;
        if (!settled || entry.kind() == EntryKind.PUT) {
            RunFileWriter file = writer;
            if (file == null) {
                file = output.writerFor(entry);
                writer = file;
            }
            output.add(entry, settled ? 0 : entry.sequence, value, file);
        }
    }

    /**
     * Whether the compaction filter deletes an entry. The filter sees only a key's newest value, and only if no
     * snapshot does.
     */
    private boolean isFilteredOut(Entry entry, Value value) {
        return writer == null
                && entry.kind() == EntryKind.PUT
                && keep.stripeEnd(entry.sequence) == Long.MAX_VALUE
                && cleanup.filtersOut(entry.copyKey(), value.value());
    }
}
