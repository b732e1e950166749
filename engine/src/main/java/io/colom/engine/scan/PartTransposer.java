package io.colom.engine.scan;

import io.colom.records.Layout;
import io.colom.run.ArrayValue;
import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.EntryKind;
import io.colom.run.FileCursor;
import io.colom.run.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives the columns of parts that are stored as rows: from the cache, or else by reading them. For one thread. */
final class PartTransposer {
    /** A part whose columns outgrow this is visited as it is read, and is not cached. */
    private static final long MAX_KEPT_BYTES = 4 << 20;

    private final TableScan scan;
    private final Layout layout;
    private final BitSet fields;
    private final Masker masker;
    private @Nullable Transposer transposer;
    private @Nullable FileCursor fileCursor;
    private @Nullable Function<Entry, byte[]> resolver;

    /** Makes a transposer that reads memtables with the masker's cursors. */
    PartTransposer(TableScan scan, Layout layout, BitSet fields, Masker masker) {
        this.scan = scan;
        this.layout = layout;
        this.fields = fields;
        this.masker = masker;
    }

    /** Gives the visitor a part's blocks in key order: in one call, or in several if they are too large to cache. */
    void read(ScanPart part, Consumer<KnownPart> visitor) {
        KnownPart.Coverage coverage = part instanceof ScanPart.OfMemtable rows
                ? new KnownPart.Coverage(rows.source.keyspace(), rows.source.lastSequence(), part.start, part.end)
                : null;
        KnownPart known = part.cached();
        if (known == null || !known.isFrom(coverage)) {
            new Pass(part, fields, coverage, visitor).run();
        } else if (known.hasAll(fields)) {
            visitor.accept(known);
        } else {
            // Keep the cached fields too, or queries that take turns would each undo the work of the last.
            BitSet both = (BitSet) fields.clone();
            both.or(known.fields);
            new Pass(part, both, coverage, visitor).run();
        }
    }

    /** One reading of one part. */
    private final class Pass {
        private final ScanPart part;
        private final BitSet wanted;
        private final KnownPart.@Nullable Coverage coverage;
        private final Consumer<KnownPart> visitor;
        private final Layout rowLayout;
        private final Transposer rows;
        private final List<Transposer.Block> blocks = new ArrayList<>();
        private boolean keptAll = true;

        Pass(ScanPart part, BitSet wanted, KnownPart.@Nullable Coverage coverage, Consumer<KnownPart> visitor) {
            this.part = part;
            this.wanted = wanted;
            this.coverage = coverage;
            this.visitor = visitor;
            // A file may hold rows that are newer than an old snapshot's layout, so the file's own layout is used.
            rowLayout = part instanceof ScanPart.OfFile stored
                    ? Objects.requireNonNullElse(stored.file.summary().layout(), layout)
                    : layout;
            rows = transposer == null ? new Transposer() : transposer;
            transposer = rows;
        }

        void run() {
            if (part instanceof ScanPart.OfFile stored) {
                addEntries(stored);
            } else {
                addVisibleVersions();
            }
            if (!rows.isEmpty()) {
                blocks.add(rows.finish(rowLayout, wanted));
            }
            KnownPart known = new KnownPart(blocks, wanted, coverage);
            visitor.accept(keptAll ? part.remember(known) : known);
        }

        private void addEntries(ScanPart.OfFile stored) {
            FileCursor cursor = fileCursor == null ? new FileCursor(new Entry()) : fileCursor;
            fileCursor = cursor;
            cursor.open(stored.file);
            for (boolean found = cursor.firstOf(stored.firstBlock);
                    found && cursor.block() < stored.endBlock;
                    found = cursor.next()) {
                add(cursor.entry(), cursor);
            }
        }

        private void addVisibleVersions() {
            EntryCursor cursor = masker.cursor(part.rank);
            long upTo = scan.sources.get(part.rank).lastSequence();
            for (boolean found = cursor.seek(part.start);
                    found && cursor.entry.compareKey(part.end) < 0;
                    found = cursor.nextKey()) {
                if (cursor.seekVersion(upTo)) {
                    add(cursor.entry, cursor);
                }
            }
        }

        /**
         * Adds an entry to the current block. A merge operand goes in as the row that it makes, and then hides older
         * versions as a put does.
         */
        private void add(Entry entry, Value value) {
            if (entry.kind() == EntryKind.MERGE) {
                resolver = resolver == null ? scan.pin.newResolver() : resolver;
                rows.add(entry, ArrayValue.of(resolver.apply(entry)));
            } else {
                rows.add(entry, value);
            }
            if (rows.isFull()) {
                endBlock();
            }
        }

        private void endBlock() {
            blocks.add(rows.finish(rowLayout, wanted));
            if (KnownPart.heapBytes(blocks) > MAX_KEPT_BYTES) {
                visitor.accept(new KnownPart(blocks, wanted, coverage));
                blocks.clear();
                keptAll = false;
            }
        }
    }
}
