package io.colom.cost;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Prices a workload on a tree, in nanoseconds of the average operation, and finds the cheapest format for each level.
 * Immutable. The cost is a sum over levels, so each is chosen alone and no solver is needed.
 */
public final class CostModel {
    public static final double MAX_SPACE_WEIGHT = 1e9;

    /** Enough that a table which is only written settles in columns, whatever its width and size. */
    public static final double DEFAULT_SPACE_WEIGHT = 100;

    private final DataCosts costs;
    private final Geometry tree;
    private final Workload workload;
    private final double spaceWeight;
    private final Corrections corrections;
    private final Disk disk;
    private final Traffic traffic;

    /**
     * Makes a model. The {@code spaceWeight} is how many nanoseconds of each operation one byte of each entry is worth.
     */
    public CostModel(DataCosts costs, Geometry tree, Workload workload, double spaceWeight) {
        this(costs, tree, workload, spaceWeight, Corrections.NONE, Disk.NONE, tree.traffic(workload));
    }

    private CostModel(
            DataCosts costs,
            Geometry tree,
            Workload workload,
            double spaceWeight,
            Corrections corrections,
            Disk disk,
            Traffic traffic) {
        this.costs = costs;
        this.tree = tree;
        this.workload = workload;
        this.spaceWeight = Figures.check("the weight on space", spaceWeight, 0, MAX_SPACE_WEIGHT);
        this.corrections = corrections;
        this.disk = disk;
        this.traffic = traffic;
    }

    public DataCosts costs() {
        return costs;
    }

    public Geometry tree() {
        return tree;
    }

    public Workload workload() {
        return workload;
    }

    public double spaceWeight() {
        return spaceWeight;
    }

    public Corrections corrections() {
        return corrections;
    }

    public Disk disk() {
        return disk;
    }

    public CostModel with(Workload other) {
        return new CostModel(costs, tree, other, spaceWeight, corrections, disk, tree.traffic(other));
    }

    public CostModel with(Geometry other) {
        return new CostModel(costs, other, workload, spaceWeight, corrections, disk, other.traffic(workload));
    }

    public CostModel with(DataCosts other) {
        return new CostModel(other, tree, workload, spaceWeight, corrections, disk, traffic);
    }

    public CostModel with(Corrections other) {
        return new CostModel(costs, tree, workload, spaceWeight, other, disk, traffic);
    }

    public CostModel with(Disk other) {
        return new CostModel(costs, tree, workload, spaceWeight, corrections, other, traffic);
    }

    public CostModel withTieredLevels(int boundary) {
        return with(tree.withTieredLevels(boundary));
    }

    public Level level(int level) {
        return traffic.levels().get(level);
    }

    public Cost cost(int level, LevelFormat format) {
        return cost(level, level(level), format);
    }

    /** The cost of some other work at a level than the tree's usual. */
    public Cost cost(int level, Level work, LevelFormat format) {
        Cost cost = corrections.applyTo(work.cost(workload, costs.of(format), spaceWeight), format);
        if (corrections.of(Part.MERGES).isMeasured()) {
            double update = workload.mix().update() * work.writes() * correctedMergeNanos(format, work.runEntries());
            cost = new Cost(cost.point(), cost.range(), update, cost.scan(), cost.space());
        }
        if (level < tree.levels() - 1 || disk.readNanos() == 0) {
            return cost;
        }
        double storedBytes = costs.of(format).storedBytes() * corrections.factor(Part.SPACE, format);
        return cost.plus(disk.waits(work, workload, costs, format, storedBytes));
    }

    /** One entry's part in a merge. A correction holds only for what was timed, and the rest goes by no format. */
    private double correctedMergeNanos(LevelFormat format, double runEntries) {
        double untimed = Math.min(
                costs.sstable().merge().untimedNanos(), costs.vest().merge().untimedNanos());
        return corrections.factor(Part.MERGES, format)
                        * costs.of(format).merge().timedNanosPerEntry(runEntries)
                + corrections.speed() * untimed / Math.max(1, runEntries);
    }

    /** What the log, the memtable, the filters and the value files cost, whatever the formats. */
    public double sharedNanos() {
        Mix mix = workload.mix();
        MemtableCosts memtable = costs.memtable();
        double valuesRead = mix.point() * (workload.hitRate() - traffic.memtableHits())
                + mix.range() * workload.rangeEntries()
                + mix.scan() * workload.scanRows();
        double nanos = mix.update() * costs.values().updateNanos()
                + mix.point()
                        * (traffic.memtableHits() * memtable.getNanos()
                                + traffic.filterProbes() * StoreTree.FILTER_NANOS)
                + mix.range() * memtableSeekNanos()
                + mix.scan() * workload.scanRows() * traffic.memtableShare() * memtable.scanNanos()
                + valuesRead * costs.values().readNanos();
        return nanos * corrections.speed()
                + mix.update() * memtable.putNanos() * corrections.factor(Part.WRITES, LevelFormat.SSTABLE);
    }

    double memtableSeekNanos() {
        return traffic.memtableShare() > 0 ? costs.memtable().seekNanos() : 0;
    }

    /** The paper's C(W), given a format for each level, with the weight on space. */
    public double nanos(List<LevelFormat> assignment) {
        double nanos = sharedNanos() + spaceWeight * costs.values().storedBytes();
        for (int level = 0; level < tree.levels(); level++) {
            nanos += cost(level, assignment.get(level)).total();
        }
        return nanos;
    }

    /** The time that the average operation takes, which is its cost without the weight on space. */
    public double timeNanos(List<LevelFormat> assignment) {
        double nanos = sharedNanos();
        for (int level = 0; level < tree.levels(); level++) {
            Cost cost = cost(level, assignment.get(level));
            nanos += cost.total() - cost.space();
        }
        return nanos;
    }

    /** The cost with SSTables above {@code boundary}, and VEST from it down. */
    public double nanosColumnarFrom(int boundary) {
        return nanos(LevelFormat.columnarFrom(boundary, tree.levels()));
    }

    public List<LevelFormat> cheapest() {
        return improve(LevelFormat.columnarFrom(0, tree.levels()), 0);
    }

    /**
     * An assignment with each level's format changed if that saves more than {@code margin} of the time. A
     * level that is not used, or costs less than that, follows the one below, so that its files could move down as they
     * are.
     */
    List<LevelFormat> improve(List<LevelFormat> assignment, double margin) {
        double worthwhile = margin * Math.abs(timeNanos(assignment));
        List<LevelFormat> improved = new ArrayList<>(assignment);
        for (int level = tree.levels() - 1; level >= 0; level--) {
            LevelFormat format = assignment.get(level);
            double now = cost(level, format).total();
            double other = cost(level, format.other()).total();
            boolean slight = margin > 0 && level < tree.levels() - 1 && Math.max(now, other) <= worthwhile;
            if (!level(level).isUsed() || slight) {
                improved.set(level, improved.get(level + 1));
            } else if (now - other > worthwhile) {
                improved.set(level, format.other());
            }
        }
        return List.copyOf(improved);
    }

    /** The tiering boundary at which the cheapest assignment costs least: the present one, unless another is better. */
    public int cheapestTiering() {
        int best = tree.tieredLevels();
        double least = nanos(cheapest());
        for (int boundary = 0; boundary <= tree.levels(); boundary++) {
            CostModel other = withTieredLevels(boundary);
            double nanos = other.nanos(other.cheapest());
            if (nanos < least) {
                best = boundary;
                least = nanos;
            }
        }
        return best;
    }

    /** For each level, how much less its format costs than the other. */
    public List<Cost> savings(List<LevelFormat> assignment) {
        return IntStream.range(0, tree.levels())
                .mapToObj(level -> saving(level, assignment.get(level)))
                .toList();
    }

    private Cost saving(int level, LevelFormat format) {
        return level(level).isUsed() ? cost(level, format.other()).minus(cost(level, format)) : Cost.NONE;
    }

    /** What a format gains and loses at a level against the other, as a sentence without its subject. */
    public String reason(int level, LevelFormat format) {
        return level(level).isUsed()
                ? Reasons.of(format, saving(level, format))
                : "follows the level below, since no data rests here";
    }
}
