package io.colom.bench.calibration;

import io.colom.Colom;
import io.colom.Format;
import io.colom.WorkloadStats;
import io.colom.bench.Units;
import io.colom.cost.LevelFormat;
import io.colom.cost.StoreTree;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Puts a new adaptive store through a workload, so that it learns its costs and chooses its formats. */
final class Learner {
    private static final int LAST = StoreTree.LEVELS - 1;

    private final Colom db;
    private final Job job;
    private final Passes passes;

    Learner(Colom db, Job job, Dataset dataset, Passes passes) {
        this.db = db;
        this.job = job;
        this.passes = passes;
        dataset.in(db).load(IntStream.range(0, dataset.size()));
    }

    /** Runs the workload for so much processor time, and says how the store's formats changed meanwhile. */
    String learn(double seconds) throws IOException {
        if (job.followsWrites()) {
            var _ = passes.run(List.of(db), Job.WRITE_ONLY.mix);
            db.compact();
        }
        String first = LevelFormat.describe(formats());
        passes.usedLevels.retainAll(List.of(LAST));
        Passes.Pass pass = passes.begin(db, job.mix);
        List<LevelFormat> formats = formats();
        int changes = 0;
        double changedAt = 0;
        for (int step = 0; pass.spentNanos() < 1e9 * seconds || !pass.hasSeenEveryLevel(); step++) {
            passes.prepare(step, job.mix);
            pass.step();
            if (!formats().equals(formats)) {
                formats = formats();
                changes++;
                changedAt = pass.spentNanos() / 1e9;
            }
        }
        db.compact();
        return (job.followsWrites() ? "after only writes it had " + first + "; " : "") + changes
                + (changes == 1 ? " change in " : " changes in ")
                + Units.tenths(pass.spentNanos() / 1e9) + " s"
                + (changes == 0 ? "" : ", the last after " + Units.tenths(changedAt) + " s");
    }

    WorkloadStats stats() {
        return Collections.max(db.stats().workloads(), Comparator.comparingLong(WorkloadStats::entries));
    }

    List<LevelFormat> formats() {
        return stats().formats().stream()
                .map(format -> format == Format.VEST ? LevelFormat.VEST : LevelFormat.SSTABLE)
                .toList();
    }
}
