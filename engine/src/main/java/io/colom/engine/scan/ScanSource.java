package io.colom.engine.scan;

import io.colom.memtable.Memtable;
import io.colom.records.Keys;
import io.colom.run.DeletedRanges;
import io.colom.run.EntryCursor;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import io.colom.run.RunFile;
import io.colom.run.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A memtable or a run, as one scan of one table sees it. */
sealed interface ScanSource {
    /** The log2 of the rows in a part of a source that is stored as rows, chosen so that most parts make one batch. */
    int LOG2_PART_ROWS = 11;

    /** A bound on the source's sequence numbers: no write in it that the scan sees has a greater one. */
    long lastSequence();

    DeletedRanges deletions();

    EntryCursor newCursor();

    /** The source's parts within a range, in key order. The rank is the source's place among all, newest first. */
    List<ScanPart> parts(int rank, byte[] start, byte[] end);

    /** Estimates the rows in a range. Hidden rows count too, and a block that the range touches counts whole. */
    long estimateRows(byte[] start, byte[] end);

    /**
     * A memtable, as of a sequence number that is no later than the scan's.
     *
     * @param recent if not null, opens a cursor over the only keys that count: those written above a {@link Watermark}
     */
    record InMemory(
            Memtable memtable,
            int keyspace,
            long lastSequence,
            @Nullable Supplier<EntryCursor> recent) implements ScanSource {
        /** The cache slot of a part. Tables that share the memtable start far apart among its slots. */
        static int slot(int keyspace, int part) {
            return Math.floorMod(keyspace * 797L + part, Memtable.SCAN_SLOTS);
        }

        @Override
        public long estimateRows(byte[] start, byte[] end) {
            return (long) parts(0, start, end).size() << LOG2_PART_ROWS;
        }

        @Override
        public DeletedRanges deletions() {
            return memtable.deletions(keyspace);
        }

        @Override
        public EntryCursor newCursor() {
            return recent == null ? memtable.cursor(keyspace) : recent.get();
        }

        @Override
        public List<ScanPart> parts(int rank, byte[] start, byte[] end) {
            if (recent != null) {
                return List.of(new ScanPart.OfMemtable(rank, start, end, ScanPart.NO_SLOT, this));
            }
            List<byte[]> cuts = new ArrayList<>(memtable.sampleKeys(keyspace, LOG2_PART_ROWS));
            cuts.addFirst(Keys.START);
            cuts.addLast(Keys.END);
            List<ScanPart> parts = new ArrayList<>();
            for (int i = 0; i + 1 < cuts.size(); i++) {
                byte[] from = Keys.max(cuts.get(i), start);
                byte[] to = Keys.min(cuts.get(i + 1), end);
                if (Keys.compare(from, to) < 0) {

                    boolean whole = Keys.compare(start, cuts.get(i)) <= 0 && Keys.compare(cuts.get(i + 1), end) <= 0;
                    parts.add(new ScanPart.OfMemtable(
                            rank, from, to, whole ? slot(keyspace, i) : ScanPart.NO_SLOT, this));
                }
            }
            return parts;
        }
    }

    /** A run, in any format. */
    record OnDisk(Run run, long lastSequence) implements ScanSource {
        /** Bounds the bytes of a part where rows are long. */
        private static final int MAX_PART_BLOCKS = 128;

        OnDisk(Run run) {
            this(
                    run,
                    run.files().stream()
                            .mapToLong(RunFile::greatestSequence)
                            .max()
                            .orElse(0));
        }

        @Override
        public DeletedRanges deletions() {
            return run;
        }

        @Override
        public EntryCursor newCursor() {
            return RunCursor.inPlace(run);
        }

        @Override
        public List<ScanPart> parts(int rank, byte[] start, byte[] end) {
            List<ScanPart> parts = new ArrayList<>();
            for (RunFile file : run.overlapping(start, end)) {
                Summary summary = file.summary();
                boolean cutBelow = Keys.compare(start, file.start()) > 0;
                boolean cutAbove = Keys.compare(end, file.end()) < 0;
                int first = firstBlock(file, start);
                int last = lastBlock(file, end);
                int stride = file.format().splitsRows() ? 1 : blocksPerPart(summary);
                for (int aligned = first - first % stride; Math.max(aligned, first) <= last; aligned += stride) {
                    int from = Math.max(aligned, first);
                    int to = Math.min(aligned + stride, last + 1);
                    boolean whole = from == aligned && to == Math.min(aligned + stride, summary.blocks());
                    parts.add(new ScanPart.OfFile(
                            rank,
                            cutBelow && from == first ? start : Keys.START,
                            cutAbove && to > last ? end : Keys.END,
                            whole ? from : ScanPart.NO_SLOT,
                            file,
                            from,
                            to));
                }
            }
            return parts;
        }

        @Override
        public long estimateRows(byte[] start, byte[] end) {
            long rows = 0;
            for (RunFile file : run.overlapping(start, end)) {
                Summary summary = file.summary();
                int blocks = lastBlock(file, end) - firstBlock(file, start) + 1;
                rows += blocks <= 0 ? 0 : summary.entries() * blocks / summary.blocks();
            }
            return rows;
        }

        private static int firstBlock(RunFile file, byte[] start) {
            return Keys.compare(start, file.start()) > 0 ? file.blockFor(start) : 0;
        }

        private static int lastBlock(RunFile file, byte[] end) {
            return Math.min(
                    file.summary().blocks() - 1,
                    Keys.compare(end, file.end()) < 0 ? file.blockFor(end) : Integer.MAX_VALUE);
        }

        private static int blocksPerPart(Summary summary) {
            return Math.clamp(
                    ((long) summary.blocks() << LOG2_PART_ROWS) / Math.max(1, summary.entries()), 1, MAX_PART_BLOCKS);
        }
    }
}
