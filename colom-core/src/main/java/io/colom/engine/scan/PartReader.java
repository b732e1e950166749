package io.colom.engine.scan;

import io.colom.codecs.MalformedDataException;
import io.colom.codecs.Selection;
import io.colom.codecs.TypedColumn;
import io.colom.codecs.WordColumn;
import io.colom.records.Layout;
import io.colom.records.TimeColumn;
import io.colom.run.ArrayValue;
import io.colom.run.ColumnBlock;
import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.FileCursor;
import io.colom.run.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the parts of a scan as batches. For one thread. */
public final class PartReader {
    private static final BitSet NO_FIELDS = new BitSet();

    /** A part whose columns outgrow this is visited as it is read, and is not cached. */
    private static final long MAX_KEPT_BYTES = 4 << 20;

    private final TableScan scan;
    private final Layout layout;
    private final BitSet fields;
    private final double columnShare;
    private final Masker masker;
    private final @Nullable TimeColumn timeColumn;
    private final Selection scratch = new Selection();
    private final Entry picked = new Entry();
    private final ArrayValue pickedValue = new ArrayValue();
    private @Nullable Transposer transposer;
    private @Nullable Transposer pickedRows;
    private @Nullable FileCursor fileCursor;
    private @Nullable Function<Entry, byte[]> resolver;
    private boolean keptAll;

    PartReader(TableScan scan, Layout layout, BitSet fields) {
        this.scan = scan;
        this.layout = layout;
        this.fields = (BitSet) fields.clone();
        columnShare = Math.min(1, (double) fields.cardinality() / layout.live().size());
        masker = new Masker(scan);
        TimeColumn column = scan.pin.timeColumn();
        // One that was added after a snapshot is null in all that the snapshot sees.
        timeColumn = column != null && column.id() < layout.fields().size() ? column : null;
        if (timeColumn != null) {
            this.fields.set(timeColumn.id());
        }
    }

    /** Visits a part's batches in key order. Most parts have one. */
    public void read(Part part, Consumer<ScanBatch> visitor) {
        if (!(part instanceof Part.OfFile stored)) {
            readRows(part, visitor);
            return;
        }
        scan.pin.count(part.estimateRows(), columnShare);
        try {
            ColumnBlock section = stored.file.columns(stored.firstBlock);
            if (section == null) {
                readRows(part, visitor);
            } else {
                visitor.accept(new Batch(section, part, null, 0));
            }
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw stored.file.damage(stored.firstBlock, e);
        }
    }

    /** Adds a row that the caller has picked, after those of lesser keys; false if the batch is full now. */
    public boolean add(byte[] key, byte[] value) {
        Transposer rows = pickedRows == null ? new Transposer() : pickedRows;
        pickedRows = rows;
        picked.key = key;
        picked.keyLength = key.length;
        pickedValue.bytes = value;
        rows.add(picked, pickedValue);
        return !rows.isFull();
    }

    /** Visits the rows that have been added, if any, as one batch. */
    public void drain(Consumer<ScanBatch> visitor) {
        if (pickedRows != null && !pickedRows.isEmpty()) {
            visitor.accept(new Batch(pickedRows.finish(layout, fields), null, null, 0));
        }
    }

    private void readRows(Part part, Consumer<ScanBatch> visitor) {
        KnownPart.Origin origin = part instanceof Part.OfMemtable rows
                ? new KnownPart.Origin(rows.source.keyspace(), rows.source.lastSequence(), part.start, part.end)
                : null;
        KnownPart known = cached(part);
        if (known == null || !known.isFrom(origin)) {
            known = transpose(part, fields, origin, visitor);
        } else if (!known.hasAll(fields)) {
            // Keep the others too, or queries that take turns would each undo the work of the last.
            BitSet both = (BitSet) fields.clone();
            both.or(known.fields);
            known = transpose(part, both, origin, visitor);
        }
        visit(part, known, visitor);
    }

    private void visit(Part part, KnownPart known, Consumer<ScanBatch> visitor) {
        for (int i = 0; i < known.blocks.size(); i++) {
            visitor.accept(new Batch(known.blocks.get(i), part, known, i));
        }
    }

    /** Gives the blocks that it has not had to visit itself, which are all unless the rows are long. */
    private KnownPart transpose(
            Part part, BitSet wanted, KnownPart.@Nullable Origin origin, Consumer<ScanBatch> visitor) {
        Transposer rows = transposer == null ? new Transposer() : transposer;
        transposer = rows;
        List<Transposer.Block> blocks = new ArrayList<>();
        // A file holds rows that are newer than an old snapshot's layout, and so brings its own.
        Layout rowLayout = part instanceof Part.OfFile stored
                ? Objects.requireNonNullElse(stored.file.summary().layout(), layout)
                : layout;
        keptAll = true;
        Runnable added = () -> {
            if (rows.isFull()) {
                blocks.add(rows.finish(rowLayout, wanted));
                if (KnownPart.heapBytes(blocks) > MAX_KEPT_BYTES) {
                    visit(part, new KnownPart(blocks, wanted, origin), visitor);
                    blocks.clear();
                    keptAll = false;
                }
            }
        };
        if (part instanceof Part.OfFile stored) {
            addEntries(stored, rows, added);
        } else {
            addVisibleVersions(part, rows, added);
        }
        if (!rows.isEmpty()) {
            blocks.add(rows.finish(rowLayout, wanted));
        }
        KnownPart known = new KnownPart(blocks, wanted, origin);
        return keptAll ? remember(part, known) : known;
    }

    private void addEntries(Part.OfFile part, Transposer rows, Runnable added) {
        FileCursor cursor = fileCursor == null ? new FileCursor(new Entry()) : fileCursor;
        fileCursor = cursor;
        cursor.open(part.file);
        for (boolean found = cursor.firstOf(part.firstBlock);
                found && cursor.block() < part.endBlock;
                found = cursor.next()) {
            add(cursor.entry(), cursor, rows);
            added.run();
        }
    }

    private void addVisibleVersions(Part part, Transposer rows, Runnable added) {
        EntryCursor cursor = masker.cursor(part.rank);
        long upTo = scan.sources.get(part.rank).lastSequence();
        for (boolean found = cursor.seek(part.start);
                found && cursor.entry.compareKey(part.end) < 0;
                found = cursor.nextKey()) {
            if (Masker.findVisible(cursor, upTo)) {
                add(cursor.entry, cursor, rows);
                added.run();
            }
        }
    }

    /** An operand goes in as the row that it makes, and then hides older versions as a put does. */
    private void add(Entry entry, Value value, Transposer rows) {
        if (entry.kind() == Entry.MERGE) {
            resolver = resolver == null ? scan.pin.newResolver() : resolver;
            rows.add(entry, ArrayValue.of(resolver.apply(entry)));
        } else {
            rows.add(entry, value);
        }
    }

    private static @Nullable KnownPart cached(Part part) {
        return part.slot != Part.NO_SLOT && part.slots().get(part.slot) instanceof KnownPart known ? known : null;
    }

    private static KnownPart remember(Part part, KnownPart known) {
        if (part.slot != Part.NO_SLOT && part.slots().wants(KnownPart.heapBytes(known.blocks))) {
            part.slots().offer(part.slot, known);
        }
        return known;
    }

    /** A section, which has no {@code known} part until its mask is needed, or one of a part's blocks of rows. */
    private final class Batch implements ScanBatch {
        private final ColumnBlock block;
        private final @Nullable Part part;
        private final @Nullable KnownPart known;
        private final int index;

        Batch(ColumnBlock block, @Nullable Part part, @Nullable KnownPart known, int index) {
            this.block = block;
            this.part = part;
            this.known = known;
            this.index = index;
        }

        @Override
        public int size() {
            return block.rows().size();
        }

        @Override
        public TypedColumn column(int field) {
            TypedColumn column = block.rows().column(field);
            return column == null
                    ? TypedColumn.allNull(size(), layout.field(field).kind().isString())
                    : column;
        }

        @Override
        public void selectLive(Selection selection) {
            if (part == null || masker.hidesNothing(part)) {
                selection.selectAll(size());
            } else {
                KnownPart holder = known == null ? cached(part) : known;
                holder = holder == null ? remember(part, new KnownPart(List.of(), NO_FIELDS, null)) : holder;
                holder.masks[index] = masker.select(part, block, holder.masks[index], selection);
            }
            if (part instanceof Part.OfFile) {
                int from = part.start.length == 0 ? 0 : masker.lowerBound(block.rows(), part.start);
                selection.keepRange(from, masker.lowerBound(block.rows(), part.end));
            }
            if (timeColumn != null && !selection.isEmpty()) {
                timeColumn.keepAfter(scan.pin.cutoff(), (WordColumn) column(timeColumn.id()), selection, scratch);
            }
        }

        @Override
        public byte[] key(int row) {
            return masker.key(block.rows(), row);
        }

        @Override
        public boolean isSection() {
            return !(block instanceof Transposer.Block);
        }
    }
}
