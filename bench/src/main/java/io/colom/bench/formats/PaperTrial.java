package io.colom.bench.formats;

import io.colom.bench.CpuClock;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Measures one format for Figures 6.3 to 6.7, with the operations of {@link RunOperations}. */
record PaperTrial(String format, int entries, int spellMillis) implements Trial<PaperReport.Point[]> {
    private static final int[] VALUE_SIZES = {16, 64, 256, 1024, 4096};
    private static final int STEPS = 4;
    private static final int SMALL_RUN_BYTES = 2 << 20;
    /** The paper merges runs of 35,000 entries where it searches one of a million. */
    private static final double MERGED_SHARE = 0.035;
    /** Some systems count user time in ticks of 10 ms, so it needs a longer spell. */
    private static final int SPELLS_OF_USER_TIME = 5;

    @Override
    public PaperReport.Point[] run(Path dir) throws IOException {
        Session session = new Session(this, dir);
        int merged = (int) Math.ceil(entries * MERGED_SHARE);
        for (int valueBytes : VALUE_SIZES) {
            System.err.println("values of " + valueBytes + " bytes");
            session.reads(
                    PaperFigure.LOOKUP_BY_VALUE, PaperFigure.RANGE_BY_VALUE, valueBytes, entries / STEPS, valueBytes);
            session.merge(PaperFigure.MERGE_BY_VALUE, PaperFigure.USER_MERGE_BY_VALUE, valueBytes, merged, valueBytes);
            int fitting = SMALL_RUN_BYTES / (Long.BYTES + valueBytes);
            session.merge(
                    PaperFigure.MERGE_BY_VALUE_AT_2_MIB,
                    PaperFigure.USER_MERGE_BY_VALUE_AT_2_MIB,
                    valueBytes,
                    fitting,
                    valueBytes);
        }
        for (int step = 1; step <= STEPS; step++) {
            int count = step * entries;
            System.err.println(Units.whole(count) + " entries");
            session.reads(
                    PaperFigure.LOOKUP_BY_ENTRIES,
                    PaperFigure.RANGE_BY_ENTRIES,
                    count,
                    count,
                    RunOperations.VALUE_BYTES);
            int each = Math.max(1, step * merged / 2);
            session.merge(
                    PaperFigure.MERGE_BY_ENTRIES,
                    PaperFigure.USER_MERGE_BY_ENTRIES,
                    each,
                    each,
                    RunOperations.VALUE_BYTES);
            session.size(PaperFigure.SIZE, count / STEPS, false);
            session.size(PaperFigure.COMPRESSED_SIZE, count / STEPS, true);
        }
        return session.points.toArray(PaperReport.Point[]::new);
    }

    /** The points so far. */
    private static final class Session {
        final List<PaperReport.Point> points = new ArrayList<>();
        private final CpuClock clock = new CpuClock();
        private final PaperTrial trial;
        private final Path dir;

        Session(PaperTrial trial, Path dir) {
            this.trial = trial;
            this.dir = dir;
        }

        void reads(PaperFigure lookups, PaperFigure ranges, int x, int count, int valueBytes) throws IOException {
            RunOperations operations = start(count, valueBytes, false);
            operations.writeWhole();
            operations.readAll();
            add(lookups, x, clock.perCall(operations::pointLookup, trial.spellMillis));
            add(ranges, x, clock.perCall(operations::range, trial.spellMillis));
            operations.deleteRuns();
        }

        void merge(PaperFigure whole, PaperFigure inUserMode, int x, int each, int valueBytes) throws IOException {
            RunOperations operations = start(2 * each, valueBytes, false);
            operations.writeHalves();
            Runnable merge = () -> {
                try {
                    operations.mergeDisjoint();
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            };
            add(whole, x, clock.perCall(merge, trial.spellMillis) / 1e6);
            add(inUserMode, x, CpuClock.inUserMode(merge, SPELLS_OF_USER_TIME * trial.spellMillis) / 1e6);
            operations.deleteRuns();
        }

        void size(PaperFigure figure, int count, boolean compress) throws IOException {
            RunOperations operations = start(count, RunOperations.VALUE_BYTES, compress);
            add(figure, count, Units.mebibytes(operations.writeWhole().sizeBytes()));
            operations.deleteRuns();
        }

        private RunOperations start(int count, int valueBytes, boolean compress) {
            RunOperations operations = new RunOperations();
            operations.entries = count;
            operations.start(new RunFiles(dir, trial.format, compress), valueBytes);
            return operations;
        }

        private void add(PaperFigure figure, int x, double value) {
            points.add(new PaperReport.Point(figure, Integer.toString(x), trial.format, value));
        }
    }
}
