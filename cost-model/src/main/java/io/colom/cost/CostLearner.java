package io.colom.cost;

import io.colom.cost.Estimator.Sample;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns the measurements of one keyspace into its {@link Experience}, by setting each beside what the profile predicts
 * for it. For one thread. It reads no clock, so the same measurements always teach the same.
 */
public final class CostLearner {
    /** The share of a merge's time that goes to reading its inputs. The rest goes to writing its output. */
    private static final double READ_SHARE = 0.3;

    private static final int LEAST_PAIRS_OF_TIMES = 4;
    private static final double LEAST_DEVIATION_OF_TIMES = 0.04;
    private static final double LEAST_DEVIATION_OF_SIZES = 0.002;

    /** The weight of the latest flush in the running means of the data's shape. */
    private static final double LATEST_WEIGHT = 0.25;

    private final Map<Part, Estimator> estimators = new EnumMap<>(Part.class);
    private final OperationLearner operations;
    private final int profile;
    private DataShape shape;
    private int fileTrials;

    /** How skewed the updates are, from 0 for even ones to 1 for YCSB's. */
    private double skew;

    private @Nullable TimedJob lastFlush;

    /** Goes on from what a store has learned before, as far as that holds under this profile. */
    public CostLearner(Experience stored, Profile profile) {
        this.profile = profile.fingerprint();
        Corrections corrections = stored.under(profile).corrections();
        for (Part part : Part.values()) {
            estimators.put(
                    part,
                    part == Part.SPACE
                            ? new Estimator(corrections.of(part), 1, LEAST_DEVIATION_OF_SIZES)
                            : new Estimator(corrections.of(part), LEAST_PAIRS_OF_TIMES, LEAST_DEVIATION_OF_TIMES));
        }
        operations = new OperationLearner(this::estimator, stored.disk());
        shape = stored.shape();
        fileTrials = stored.under(profile).fileTrials();
        skew = shape.skewed() ? 1 : 0;
    }

    private Estimator estimator(Part part) {
        return Objects.requireNonNull(estimators.get(part));
    }

    public Experience experience() {
        List<Correction> parts =
                estimators.values().stream().map(Estimator::correction).toList();
        return new Experience(profile, shape, operations.disk(), new Corrections(parts), fileTrials);
    }

    /** Notes the mean size of some entries that are being flushed, and how much of that is large values. */
    public void sawEntries(double entryBytes, double separatedBytes) {
        double weight = shape.entryBytes() == 0 ? 1 : LATEST_WEIGHT;
        double whole = shape.entryBytes() + weight * (entryBytes - shape.entryBytes());
        double separated = shape.separatedBytes() + weight * (separatedBytes - shape.separatedBytes());
        shape = new DataShape(whole, separated < 1 ? 0 : Math.min(whole, separated), shape.skewed());
    }

    /** Notes that so many updates touched so many different keys, of the {@code live} ones of the keyspace. */
    public void sawUpdates(double updates, double keys, double live) {
        double even = new Popularity(live, false).distinct(updates);
        double skewed = new Popularity(live, true).distinct(updates);
        if (even > skewed) {
            skew += LATEST_WEIGHT * (Math.clamp((even - keys) / (even - skewed), 0, 1) - skew);
            // The two thresholds keep a skew that lies between them from changing the model back and forth.
            shape = new DataShape(shape.entryBytes(), shape.separatedBytes(), skew > (shape.skewed() ? 0.3 : 0.6));
        }
    }

    /** Learns from a flush or a compaction. Two flushes in a row that differ in format are a pair. */
    public void wrote(TimedJob job, DataCosts costs) {
        Sample size = size(job.format(), job.output(), costs);
        estimator(Part.MERGES).add(time(job, costs));
        estimator(Part.SPACE).add(size);
        LevelFormat other = job.format().other();
        if (job.isFlush()) {
            if (lastFlush != null && lastFlush.format() == other) {
                estimator(Part.MERGES).compare(time(lastFlush, costs), time(job, costs));
                estimator(Part.SPACE).compare(size(other, lastFlush.output(), costs), size);
            }
            lastFlush = job;
        } else if (job.input(job.format()).entries() == 0
                && job.input(other).entries() == job.output().entries()) {
            estimator(Part.SPACE).compare(size(other, job.input(other), costs), size);
        }
    }

    /** A memtable is taken to cost as much to read as an SSTable. */
    private static Sample time(TimedJob job, DataCosts costs) {
        double entries = job.output().entries();
        double rows = READ_SHARE * (job.isFlush() ? entries : job.sstables().entries());
        double columns = READ_SHARE * job.vest().entries();
        double written = (1 - READ_SHARE) * entries;
        rows += job.format() == LevelFormat.SSTABLE ? written : 0;
        columns += job.format() == LevelFormat.VEST ? written : 0;
        return new Sample(
                rows * costs.sstable().merge().timedNanosPerEntry(entries)
                        + (job.isFlush() ? entries * costs.values().writeNanos() : 0),
                columns * costs.vest().merge().timedNanosPerEntry(entries),
                job.nanos());
    }

    private static Sample size(LevelFormat format, TimedJob.Amount files, DataCosts costs) {
        double predicted = files.entries() * costs.of(format).storedBytes();
        return format == LevelFormat.VEST
                ? new Sample(0, predicted, files.bytes())
                : new Sample(predicted, 0, files.bytes());
    }

    /**
     * Leaves what has been measured so far this share of its weight. All parts fade together, so that a slow spell of
     * the machine weighs on each alike.
     */
    public void fade(double keptShare) {
        estimators.values().forEach(estimator -> estimator.fade(keptShare));
    }

    /** Notes that a file is rewritten as a trial. */
    public void triedFile() {
        fileTrials = Math.min(Experience.MAX_FILE_TRIALS, fileTrials + 1);
    }

    /** Learns from the reads and writes that have been sampled since the last call. */
    public void sampled(List<TimedOperation> timed, OperationSetting setting) {
        operations.add(timed, setting);
    }
}
