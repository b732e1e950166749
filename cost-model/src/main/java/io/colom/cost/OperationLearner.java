package io.colom.cost;

import io.colom.cost.Estimator.Sample;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Learns from sampled operations. For one thread. Single ones vary too much to compare, so they are gathered in
 * batches, and those of each format in a batch make one measurement. Gets that are far slower than a processor could be
 * are waits for the disk, and teach the {@link Disk}.
 */
final class OperationLearner {
    /**
     * How many reads of a format a batch needs. A range is dozens of entries and a scan thousands, so they vary less.
     */
    private static final int LEAST_READS = 32;

    private static final int LEAST_RANGES = 12;
    private static final int LEAST_SCANS = 2;
    /** A batch of one format alone needs this many times as many, so that a rare other has its chance to join. */
    private static final int ALONE = 3;
    /** A batch that has so many reads of one format waits no longer for those of the other. */
    private static final int MAX_READS = 1024;
    /** A read counts for at most this many times the median, since its thread may have been put aside. */
    private static final double OUTLIER = 4;
    /** A cursor or a query that is this many times slower than the profile is waiting for its caller. */
    private static final double CALLER_BOUND = 8;

    /** A get has waited for the disk if it takes this long, and {@link #WAIT_FACTOR} times its prediction on top. */
    private static final double LEAST_WAIT_NANOS = 30_000;

    private static final double WAIT_FACTOR = 8;
    /** Fewer slow gets than this share are put down to the scheduler and the garbage collector. */
    private static final double LEAST_WAITING_SHARE = 0.05;
    /** The number of gets over which the share of those that wait is averaged. */
    private static final double GETS_REMEMBERED = 2048;

    private final Function<Part, Estimator> estimators;
    private final Map<Part, Batch> batches = new EnumMap<>(Part.class);
    private Disk disk;
    private double gets;
    private double waits;

    /** The reads of each format, and for all of them the counterparts that would be guessed in the other. */
    private record Batch(List<Sample> sstable, List<Sample> vest, List<Sample> guesses) {
        Batch() {
            this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        }

        List<Sample> of(LevelFormat format) {
            return format == LevelFormat.VEST ? vest : sstable;
        }
    }

    OperationLearner(Function<Part, Estimator> estimators, Disk stored) {
        this.estimators = estimators;
        disk = stored;
    }

    Disk disk() {
        return disk;
    }

    void add(List<TimedOperation> reads, OperationSetting setting) {
        List<Double> waitNanos = new ArrayList<>();
        int newGets = 0;
        for (TimedOperation read : reads) {
            Sample sample = setting.sample(read);
            boolean isGet = read.part() == Part.LOOKUPS;
            boolean waited = isGet && read.nanos() > waitThreshold(sample, setting);
            if (isGet && read.format() == setting.mainFormat) {
                newGets++;
                if (waited) {
                    waitNanos.add(read.nanos());
                }
            }
            // The waits of a cursor or a scan cannot be told from its work, and the disk's term has them already.
            if (sample.isUsable()
                    && setting.isTypical(read)
                    && (isGet ? !waited : read.part() == Part.WRITES || disk.readNanos() == 0)) {
                Batch batch = batches.computeIfAbsent(read.part(), _ -> new Batch());
                batch.of(read.format()).add(sample);
                batch.guesses.add(guess(sample, setting.sample(read.inOtherFormat())));
                if (tryToLearn(read.part(), batch)) {
                    batches.remove(read.part());
                }
            }
        }
        learnDisk(newGets, waitNanos, setting);
    }

    /**
     * What a read would have taken in the other format. Time beyond the prediction is mostly for cold caches and fresh
     * pages, which any format meets; so it is added to the other's prediction, and does not multiply it.
     */
    private static Sample guess(Sample read, Sample other) {
        double excess = read.measured() - read.predicted();
        return new Sample(
                other.rows(),
                other.columns(),
                excess > 0 ? other.predicted() + excess : other.predicted() * read.measured() / read.predicted());
    }

    private static double waitThreshold(Sample get, OperationSetting setting) {
        return LEAST_WAIT_NANOS
                + WAIT_FACTOR
                        * Math.max(get.predicted(), setting.keyspace.tree().entryBytes());
    }

    private boolean tryToLearn(Part part, Batch batch) {
        int least = switch (part) {
            case SCANS -> LEAST_SCANS;
            case RANGES -> LEAST_RANGES;
            default -> LEAST_READS;
        };
        int fewer = Math.min(batch.sstable.size(), batch.vest.size());
        int more = Math.max(batch.sstable.size(), batch.vest.size());
        if (fewer < least && more < (fewer == 0 ? ALONE * least : MAX_READS)) {
            return false;
        }
        List<Sample> sums = new ArrayList<>();
        for (LevelFormat format : LevelFormat.values()) {
            if (batch.of(format).size() >= least) {
                sums.add(sum(batch.of(format)));
            }
        }
        boolean includesCaller = part == Part.RANGES || part == Part.SCANS;
        if (!includesCaller || sums.stream().anyMatch(sum -> sum.level(0) < Math.log(CALLER_BOUND))) {
            Estimator estimator = estimators.apply(part);
            sums.forEach(estimator::add);
            if (fewer >= least) {
                estimator.compare(sums.getFirst(), sums.getLast());
            } else if (fewer == 0 && (part == Part.LOOKUPS || part == Part.RANGES)) {
                estimator.guess(sums.getFirst(), sum(batch.guesses));
            }
        }
        return true;
    }

    /** The sum of some reads, with outliers cut down. */
    private static Sample sum(List<Sample> reads) {
        double limit = OUTLIER
                * Estimator.median(reads.stream()
                        .map(read -> read.measured() / read.predicted())
                        .toList());
        return reads.stream().map(read -> read.atMost(limit * read.predicted())).reduce(Sample.NONE, Sample::plus);
    }

    private void learnDisk(int newGets, List<Double> waitNanos, OperationSetting setting) {
        double kept = Math.exp(-newGets / GETS_REMEMBERED);
        gets = kept * gets + newGets;
        waits = kept * waits + waitNanos.size();
        if (gets < GETS_REMEMBERED / 4) {
            return;
        }
        // The disk is forgotten at half the share at which it is noticed, so that it does not come and go.
        if (waits / gets < LEAST_WAITING_SHARE / (disk.readNanos() == 0 ? 1 : 2)) {
            disk = Disk.NONE;
        } else if (!waitNanos.isEmpty()) {
            // A get waits unless all its pages are in memory, and then for as many as are not.
            double pages = Disk.pagesPerLookup(setting.keyspace.costs(), setting.mainFormat)
                    + (setting.keyspace.costs().values().storedBytes() > 0 ? 1 : 0);
            double residentShare = Math.pow(1 - waits / gets, 1 / pages);
            double pagesPerWait = pages * (1 - residentShare) * gets / waits;
            double readNanos = Math.min(Disk.MAX_READ_NANOS, Estimator.median(waitNanos) / pagesPerWait);
            disk = new Disk(
                    residentShare * setting.bytes,
                    disk.readNanos() == 0 ? readNanos : readNanos + kept * (disk.readNanos() - readNanos));
        }
    }
}
