package io.colom.cost;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Decides which levels of a running store change their format, so that none flaps.
 *
 * <p>A margin on the saving is not enough. The tree has steps: a little more data, or a few more updates, bring a level
 * into use and change what every other costs at once. So a change must hold on both sides of any step that is near.
 */
public final class FormatRevision {
    /** The share of the keyspace's whole cost that a change must save. */
    private static final double MARGIN = 0.02;
    /**
     * The factor by which the entries and the updates may grow or shrink while a change still saves the {@link
     * #MARGIN}.
     */
    private static final double LEEWAY = 1.1;

    private FormatRevision() {}

    public static List<LevelFormat> of(
            List<LevelFormat> assignment, DataCosts costs, StoreTree tree, Workload workload, double spaceWeight) {
        List<LevelFormat> busier =
                scaled(costs, tree, workload, spaceWeight, LEEWAY).improve(assignment, MARGIN);
        List<LevelFormat> quieter =
                scaled(costs, tree, workload, spaceWeight, 1 / LEEWAY).improve(assignment, MARGIN);
        return IntStream.range(0, assignment.size())
                .mapToObj(level -> busier.get(level) == quieter.get(level) ? busier.get(level) : assignment.get(level))
                .toList();
    }

    private static CostModel scaled(
            DataCosts costs, StoreTree tree, Workload workload, double spaceWeight, double factor) {
        Mix mix = workload.mix();
        return new CostModel(
                costs,
                tree.withEntries(Math.clamp(factor * tree.entries(), 1, Workload.MAX_ENTRIES)),
                workload.with(new Mix(mix.point(), mix.range(), factor * mix.update(), mix.scan())),
                spaceWeight);
    }
}
