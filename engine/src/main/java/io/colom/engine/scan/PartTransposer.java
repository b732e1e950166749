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
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives the columns of parts that are stored as rows: from the cache, or else by reading them. For one thread. */
final class PartTransposer {
    /** A part whose columns outgrow this is given piece by piece, and is not cached. */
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

    /** Gives a part's blocks in key order: in one piece, or in several if they are too large to cache. */
    Iterator<KnownPart> read(ScanPart part) {
        KnownPart.Coverage coverage = part instanceof ScanPart.OfMemtable rows
                ? new KnownPart.Coverage(rows.source.keyspace(), rows.source.lastSequence(), part.start, part.end)
                : null;
        KnownPart known = part.cached();
        if (known == null || !known.isFrom(coverage)) {
            return new Pass(part, fields, coverage);
        } else if (known.hasAll(fields)) {
            return List.of(known).iterator();
        }
        // Keep the cached fields too, or queries that take turns would each undo the work of the last.
        BitSet both = (BitSet) fields.clone();
        both.or(known.fields);
        return new Pass(part, both, coverage);
    }

    /** One reading of one part. Between its pieces, the transposer holds no rows. */
    private final class Pass implements Iterator<KnownPart> {
        private final ScanPart part;
        private final BitSet wanted;
        private final KnownPart.@Nullable Coverage coverage;
        private final Layout rowLayout;
        private final Transposer rows;
        private boolean begun;
        private boolean ended;

        Pass(ScanPart part, BitSet wanted, KnownPart.@Nullable Coverage coverage) {
            this.part = part;
            this.wanted = wanted;
            this.coverage = coverage;
            // A file may hold rows that are newer than an old snapshot's layout, so the file's own layout is used.
            rowLayout = part instanceof ScanPart.OfFile stored
                    ? Objects.requireNonNullElse(stored.file.summary().layout(), layout)
                    : layout;
            rows = transposer == null ? new Transposer() : transposer;
            transposer = rows;
        }

        @Override
        public boolean hasNext() {
            return !ended;
        }

        @Override
        public KnownPart next() {
            boolean isFirst = !begun;
            List<Transposer.Block> blocks = new ArrayList<>();
            while (!ended && KnownPart.heapBytes(blocks) <= MAX_KEPT_BYTES) {
                while (!ended && !rows.isFull()) {
                    ended = !(part instanceof ScanPart.OfFile stored ? addEntry(stored) : addVisibleVersion());
                    begun = true;
                }
                if (!rows.isEmpty()) {
                    blocks.add(rows.finish(rowLayout, wanted));
                }
            }
            KnownPart known = new KnownPart(blocks, wanted, coverage);
            return isFirst && ended ? part.remember(known) : known;
        }

        /** Adds a file's next entry, or gives false at the end of the part. */
        private boolean addEntry(ScanPart.OfFile stored) {
            FileCursor cursor = fileCursor == null ? new FileCursor(new Entry()) : fileCursor;
            fileCursor = cursor;
            if (!begun) {
                cursor.open(stored.file);
            }
            boolean found =
                    (begun ? cursor.next() : cursor.firstOf(stored.firstBlock)) && cursor.block() < stored.endBlock;
            if (found) {
                add(cursor.entry(), cursor);
            }
            return found;
        }

        /** Adds the visible version, if any, of a memtable's next key, or gives false at the end of the part. */
        private boolean addVisibleVersion() {
            EntryCursor cursor = masker.cursor(part.rank);
            boolean found =
                    (begun ? cursor.nextKey() : cursor.seek(part.start)) && cursor.entry.compareKey(part.end) < 0;
            if (found && cursor.seekVersion(scan.sources.get(part.rank).lastSequence())) {
                add(cursor.entry, cursor);
            }
            return found;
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
        }
    }
}
