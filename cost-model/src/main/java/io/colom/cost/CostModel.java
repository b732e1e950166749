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
    private final Traffic traffic;

    /**
     * Makes a model. The {@code spaceWeight} is how many nanoseconds of each operation one byte of each entry is worth.
     */
    public CostModel(DataCosts costs, Geometry tree, Workload workload, double spaceWeight) {
        this.costs = costs;
        this.tree = tree;
        this.workload = workload;
        this.spaceWeight = Figures.check("the weight on space", spaceWeight, 0, MAX_SPACE_WEIGHT);
        traffic = tree.traffic(workload);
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

    public CostModel with(Workload other) {
        return new CostModel(costs, tree, other, spaceWeight);
    }

    public CostModel with(DataCosts other) {
        return new CostModel(other, tree, workload, spaceWeight);
    }

    public CostModel withTieredLevels(int boundary) {
        return new CostModel(costs, tree.withTieredLevels(boundary), workload, spaceWeight);
    }

    public Level level(int level) {
        return traffic.levels().get(level);
    }

    public Cost cost(int level, LevelFormat format) {
        return level(level).cost(workload, costs.of(format), spaceWeight);
    }

    /** What the log, the memtable and the filters cost, whatever the formats. */
    public double sharedNanos() {
        Mix mix = workload.mix();
        MemtableCosts memtable = costs.memtable();
        return mix.update() * memtable.putNanos()
                + mix.point()
                        * (traffic.memtableHits() * memtable.getNanos()
                                + traffic.filterProbes() * StoreTree.FILTER_NANOS)
                + mix.range() * (traffic.memtableShare() > 0 ? memtable.seekNanos() : 0)
                + mix.scan() * workload.scanRows() * traffic.memtableShare() * memtable.scanNanos();
    }

    /** The paper's C(W), given a format for each level. */
    public double nanos(List<LevelFormat> assignment) {
        double nanos = sharedNanos();
        for (int level = 0; level < tree.levels(); level++) {
            nanos += cost(level, assignment.get(level)).total();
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
     * An assignment with each level's format changed if that saves more than {@code margin} of the whole cost. A
     * level that is not used, or costs less than that, follows the one below, so that its files could move down as they
     * are.
     */
    List<LevelFormat> improve(List<LevelFormat> assignment, double margin) {
        double worthwhile = margin * Math.abs(nanos(assignment));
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
