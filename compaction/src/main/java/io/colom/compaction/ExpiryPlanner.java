package io.colom.compaction;

import io.colom.run.Aging;
import io.colom.run.Lifespan;
import io.colom.run.RunFile;
import io.colom.run.Summary;
import java.time.Duration;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Chooses the compactions that take one tree's expired entries off the disk. */
public final class ExpiryPlanner {
    /** A half-expired file waits up to this long to expire wholly, since it can then be dropped unread. */
    private static final long PATIENCE_MILLIS = Duration.ofHours(1).toMillis();

    private static final long LONGEST_WAIT_MILLIS = Duration.ofDays(7).toMillis();

    private final Tree tree;
    private final Aging aging;

    public ExpiryPlanner(Tree tree, Aging aging) {
        this.tree = tree;
        this.aging = aging;
    }

    /** When a file is next due to be cleaned, or {@link Aging#FOREVER}. */
    public long nextDueMillis() {
        long time = Aging.FOREVER;
        for (FilePlacement placement : tree.placements()) {
            time = Math.min(time, dueTime(placement.file()));
        }
        return aging.millisAt(time);
    }

    /**
     * A compaction that drops a file in which all has expired, and which hides nothing older. A file with writes newer
     * than a snapshot stays, or a transaction would miss its conflict with them.
     */
    public @Nullable Compaction forDropping(long nowMillis, long oldestSnapshot) {
        for (FilePlacement placement : tree.placements()) {
            Summary summary = placement.file().summary();
            Lifespan span = aging.lifespanOf(summary);
            if (span.mortal() > 0
                    && span.mortal() + summary.tombstones() == summary.entries()
                    && span.latest() <= aging.cutoff(nowMillis)
                    && placement.file().greatestSequence() <= oldestSnapshot
                    && tree.hasNothingOlder(placement)) {
                return Compaction.inPlace(tree, placement, Compaction.Action.DROP);
            }
        }
        return null;
    }

    /**
     * A compaction that rewrites, without its expired entries, the oldest file that is due. Newer files may then hide
     * nothing, and be dropped.
     */
    public @Nullable Compaction forCleaning(long nowMillis) {
        return tree.placements().stream()
                .filter(placement -> dueTime(placement.file()) <= aging.cutoff(nowMillis))
                .max(Comparator.comparingInt(FilePlacement::level)
                        .thenComparing(FilePlacement::runId, Comparator.reverseOrder()))
                .map(placement -> Compaction.inPlace(tree, placement, Compaction.Action.REWRITE))
                .orElse(null);
    }

    private long dueTime(RunFile file) {
        Lifespan span = aging.lifespanOf(file.summary());
        return Math.min(
                span.latest(),
                Math.min(later(span.median(), PATIENCE_MILLIS), later(span.earliest(), LONGEST_WAIT_MILLIS)));
    }

    private static long later(long time, long millis) {
        return Math.min(time, Aging.FOREVER - millis) + millis;
    }
}
