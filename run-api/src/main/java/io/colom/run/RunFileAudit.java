package io.colom.run;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.records.RowCodec;
import io.colom.run.fs.ReadableFile;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;

/** Reads every byte of a run file from the disk, to check it or to explain it. */
public final class RunFileAudit {
    private static final int READ_BYTES = 256 << 10;

    private RunFileAudit() {}

    /** Checks every checksum, decodes every entry and row, and checks order, bounds, index, filter and counts. */
    public static void verify(RunFile file) throws IOException {
        try (ReadableFile source = file.openForReading()) {
            verify(file, source);
        }
    }

    /** Checks a file as {@link #verify(RunFile)} does, reading from a {@code source} that the caller has opened. */
    public static void verify(RunFile file, ReadableFile source) throws IOException {
        Blocks blocks = file.stream(source, READ_BYTES);
        verifyTail(file, source, blocks.pages());
        FileCursor cursor = new FileCursor(new Entry());
        cursor.open(file, blocks);
        try {
            verifyEntries(file, cursor);
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw cursor.damage(e);
        }
    }

    private static void verifyTail(RunFile file, ReadableFile source, Pages pages) throws IOException {
        Footer footer = file.footer;
        if (!Footer.read(source, file.path()).equals(footer) || source.sizeBytes() != footer.fileBytes()) {
            throw new DamagedFileException(file.path(), footer.fileBytes(), "it has changed since it was opened");
        }
        for (long at = file.summary().blockBytes(); at < footer.bodyBytes(); at += READ_BYTES) {
            pages.scan(at, Math.min(READ_BYTES, footer.bodyBytes() - at));
        }
        var _ = footer.readChecksums(source, file.path());
    }

    private static void verifyEntries(RunFile file, FileCursor cursor) {
        Entry entry = cursor.entry();
        byte[] previousKey = file.start();
        byte[] limit = Keys.END;
        byte[] value = {};
        Layout layout = file.summary().layout();
        RowCodec rows = layout == null ? null : new RowCodec(layout);
        long previousSequence = 0;
        boolean expectOlder = false;
        long entries = 0;
        ValueRefs.Builder values = new ValueRefs.Builder();
        for (boolean found = cursor.first(); found; found = cursor.next()) {
            int order = entry.compareKey(previousKey);
            boolean older = (entry.tag & Entry.HAS_NEWER) != 0;
            require(older == expectOlder && entry.kind() != EntryKind.DELETE_RANGE, "an entry has the wrong tag");
            boolean ascends = entries == 0 ? order >= 0 : order > 0;
            require(older ? order == 0 && entry.sequence < previousSequence : ascends, "entries are out of order");
            if (cursor.isAtBlockStart()) {
                require(entries == 0 || older || entry.compareKey(limit) > 0, "a key precedes its place in the index");
                limit = cursor.blockLimit();
            }
            require(entry.compareKey(limit) <= 0 && entry.compareKey(file.end()) < 0, "a key exceeds its bound");
            require(file.mayContain(Keys.hash(entry.key, 0, entry.keyLength)), "the filter lacks a key");
            int prefix = file.summary().prefixBytes();
            require(
                    prefix == 0 || prefix > entry.keyLength || file.mayContain(Keys.hash(entry.key, 0, prefix)),
                    "the filter lacks a prefix");
            if (cursor.separatedId() != Value.NOT_SEPARATED) {
                require(rows == null && entry.kind() == EntryKind.PUT, "a reference stands where none can");
                values.addReference(cursor.separatedId(), cursor.separatedBytes(), cursor.block());
            } else {
                value = cursor.valueLength() > value.length ? new byte[cursor.valueLength()] : value;
                cursor.copyValue(value, 0);
            }
            if (file.holdsValues()) {
                values.add(Words.head(entry.key, 0, entry.keyLength), cursor.blockBytes());
            }
            previousKey = entry.copyKey();
            if (rows != null && entry.kind() == EntryKind.PUT) {
                rows.decode(previousKey, Arrays.copyOf(value, cursor.valueLength()));
            }
            previousSequence = entry.sequence;
            expectOlder = (entry.tag & Entry.HAS_OLDER) != 0;
            entries++;
        }
        require(entries == file.summary().entries() && !expectOlder, "entries are missing");
        require(
                Arrays.equals(
                        values.build().encode(new ByteSink()).toArray(),
                        file.summary().values().encode(new ByteSink()).toArray()),
                "the summary lists other large values than the entries have");
    }

    private static void require(boolean sound, String otherwise) {
        if (!sound) {
            throw new MalformedDataException(otherwise);
        }
    }

    /** Explains the file's parts, a line at a time; if {@code verbose}, every block and entry too. */
    public static void describe(RunFile file, boolean verbose, Consumer<String> lines) throws IOException {
        Summary summary = file.summary();
        FilterKind filter = FilterKind.withNumber(summary.filterKind());
        lines.accept("run file, format " + file.format().name() + " version " + file.footer.version() + ", "
                + file.sizeBytes() + " bytes");
        if (summary.origin().isKnown()) {
            lines.accept("origin   store " + Long.toHexString(summary.origin().storeId()) + " at revision "
                    + summary.origin().revision());
        }
        lines.accept("keys     from " + Keys.show(file.start()) + " up to " + Keys.show(file.end()));
        lines.accept("entries  " + summary.entries() + ", of which " + summary.tombstones() + " tombstones and "
                + summary.olderVersions() + " older versions; greatest sequence number " + file.greatestSequence());
        if (summary.operands() > 0) {
            lines.accept("operands " + summary.operands());
        }
        if (!summary.values().isEmpty()) {
            lines.accept("values   " + summary.values().totalBytes() + " bytes of large values, from "
                    + summary.values().batchCount() + " batches");
        }
        Lifespan span = summary.lifespan();
        if (span.mortal() > 0) {
            lines.accept("expiring " + span.mortal() + ", with times from " + Instant.ofEpochMilli(span.earliest())
                    + " to " + Instant.ofEpochMilli(span.latest()));
        }
        if (summary.layout() != null) {
            lines.accept("table    " + summary.layout());
        }
        lines.accept("blocks   " + summary.blocks() + ", " + summary.blockBytes() + " bytes");
        if (summary.dictionaries().fileBytes() > 0) {
            lines.accept("shared   dictionaries of " + summary.dictionaries().fileBytes() + " bytes");
        }
        lines.accept("index    " + file.indexBytes() + " bytes: " + file.blocks.index.limits + ", offsets "
                + file.blocks.index.offsets.encoding());
        lines.accept("filter   " + filter.name().toLowerCase(Locale.ROOT) + ", " + file.filterBytes() + " bytes");
        lines.accept("deleted  " + summary.deletedRanges() + " ranges");
        if (verbose) {
            file.deletions().stream()
                    .forEach(range -> lines.accept("  from " + Keys.show(range.start) + " up to " + Keys.show(range.end)
                            + " at " + range.sequence));
        }
        try (ReadableFile source = file.openForReading()) {
            Blocks blocks = file.stream(source, READ_BYTES);
            FileCursor cursor = new FileCursor(new Entry());
            cursor.open(file, blocks);
            for (boolean found = cursor.first(); found; found = verbose && cursor.next()) {
                if (cursor.isAtBlockStart()) {
                    lines.accept("block " + cursor.block() + " at " + blocks.offset(cursor.block()) + ": "
                            + cursor.describeBlock());
                }
                if (verbose) {
                    lines.accept(describe(cursor.entry(), cursor.valueLength()));
                }
            }
        }
    }

    private static String describe(Entry entry, int valueLength) {
        String kind = switch (entry.kind()) {
            case PUT -> "put";
            case DELETE -> "delete";
            case MERGE -> "merge";
            case DELETE_RANGE -> "unknown";
        };
        return "  " + Keys.show(entry.copyKey()) + " @" + entry.sequence + " " + kind + ", " + valueLength + " bytes"
                + (entry.expiry == Entry.NEVER ? "" : ", expires " + entry.expiry);
    }
}
