package io.colom.engine.scan;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.engine.base.OperationTimes;
import io.colom.records.Layout;
import io.colom.records.ScanBatch;
import io.colom.records.TimeColumn;
import io.colom.run.ColumnBlock;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Reads the parts of a scan as batches. For one thread. */
public final class PartReader {
    private static final BitSet NO_FIELDS = new BitSet();

    private final TableScan scan;
    private final Layout layout;
    private final boolean forQuery;
    private final double columnShare;
    private final Masker masker;
    private final PartTransposer transposer;
    private final @Nullable TimeColumn timeColumn;
    private final Selection scratch = new Selection();
    private final ByteSink keyScratch = new ByteSink();
    private @Nullable ScanPart current;

    /** When the current part was opened, and whether it was in the cache, if it is timed for the cost model. */
    private long timedFrom;

    private boolean wasCached;
    private Iterator<KnownPart> pieces = Collections.emptyIterator();
    private final Queue<ScanBatch> batches = new ArrayDeque<>();

    /** Makes a reader. Only what is read {@code forQuery} counts as use of the table. */
    PartReader(TableScan scan, Layout layout, BitSet fields, boolean forQuery) {
        this.forQuery = forQuery;
        this.scan = scan;
        this.layout = layout;
        columnShare = Math.min(1, (double) fields.cardinality() / layout.live().size());
        masker = new Masker(scan);
        TimeColumn column = scan.pin.timeColumn();
        // A time column that was added after a snapshot is null in all that the snapshot sees.
        timeColumn = column != null && column.id() < layout.fields().size() ? column : null;
        BitSet needed = (BitSet) fields.clone();
        if (timeColumn != null) {
            needed.set(timeColumn.id());
        }
        transposer = new PartTransposer(scan, layout, needed, masker);
    }

    /** Turns to a part, whether or not the last one was read to its end. */
    public void open(ScanPart part) {
        current = part;
        batches.clear();
        timedFrom = OperationTimes.UNTIMED;
        ColumnBlock section = null;
        if (part instanceof ScanPart.OfFile stored) {
            if (forQuery) {
                scan.pin.count(part.estimateRows(), columnShare);
                scan.footprint.addRows(part.estimateRows());
                if (part.rank == scan.sources.size() - 1 && part.slot != ScanPart.NO_SLOT) {
                    wasCached = part.cached() != null;
                    timedFrom = scan.pin.startTiming();
                }
            }
            section = stored.file.columns(stored.firstBlock);
        }
        if (section == null) {
            pieces = transposer.read(part);
        } else {
            pieces = Collections.emptyIterator();
            batches.add(new PartBatch(section, part, null, 0));
        }
    }

    /** Gives the part's next batch in key order, or null. Most parts have one. */
    public @Nullable ScanBatch next() {
        while (batches.isEmpty() && pieces.hasNext()) {
            KnownPart known = pieces.next();
            for (int i = 0; i < known.blocks.size(); i++) {
                batches.add(new PartBatch(known.blocks.get(i), Objects.requireNonNull(current), known, i));
            }
        }
        if (batches.isEmpty() && current instanceof ScanPart.OfFile stored) {
            scan.pin.endTiming(timedFrom, stored, wasCached);
            timedFrom = OperationTimes.UNTIMED;
        }
        return batches.poll();
    }

    /** Turns what this reader or one of its batches has thrown into damage to the current part, if it can be that. */
    public RuntimeException explain(RuntimeException thrown) {
        boolean undecodable = thrown instanceof MalformedDataException || thrown instanceof IndexOutOfBoundsException;
        return undecodable && current instanceof ScanPart.OfFile stored
                ? stored.file.damage(stored.firstBlock, thrown)
                : thrown;
    }

    /**
     * A batch over a section, or over one block of a part that is stored as rows. For a section, {@code known} is null,
     * and the cache is asked only when the mask is needed.
     */
    private final class PartBatch extends BlockBatch {
        private final ScanPart part;
        private final @Nullable KnownPart known;
        private final int index;

        PartBatch(ColumnBlock block, ScanPart part, @Nullable KnownPart known, int index) {
            super(block, layout, keyScratch);
            this.part = part;
            this.known = known;
            this.index = index;
        }

        @Override
        public void selectLive(Selection selection) {
            if (forQuery && part instanceof ScanPart.OfFile stored) {
                stored.file.use().note(stored.firstBlock);
            }
            if (masker.hidesNothing(part)) {
                selection.selectAll(size());
            } else {
                KnownPart holder = known == null ? part.cached() : known;
                holder = holder == null ? part.remember(new KnownPart(List.of(), NO_FIELDS, null)) : holder;
                long start = timedFrom == OperationTimes.UNTIMED ? 0 : System.nanoTime();
                holder.masks[index] = masker.select(part, block, holder.masks[index], selection);
                // A mask's time goes by what has been written since the last scan, and would drown that of the format.
                timedFrom += timedFrom == OperationTimes.UNTIMED ? 0 : System.nanoTime() - start;
            }
            if (part instanceof ScanPart.OfFile) {
                int from = part.start.length == 0 ? 0 : masker.lowerBound(block.rows(), part.start);
                selection.keepRange(from, masker.lowerBound(block.rows(), part.end));
            }
            if (timeColumn != null && !selection.isEmpty()) {
                timeColumn.keepAfter(scan.pin.cutoff(), (WordColumn) column(timeColumn.id()), selection, scratch);
            }
        }
    }
}
