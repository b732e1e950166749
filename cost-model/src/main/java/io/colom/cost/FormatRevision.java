package io.colom.cost;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides which levels of a running store change their format, so that none flaps.
 *
 * <p>A margin on the saving is not enough. The tree has steps: a little more data, or a few more updates, bring a level
 * into use and change what every other costs at once. So a change must hold on both sides of any step that is near. The
 * store's measurements waver too, so it must also hold if they are off by their standard error.
 */
public final class FormatRevision {
    /** The share of the keyspace's time that a change must save. */
    private static final double MARGIN = 0.02;
    /**
     * The factor by which the entries and the updates may grow or shrink while a change still saves the {@link
     * #MARGIN}.
     */
    private static final double LEEWAY = 1.1;

    /** With two parts each off by this many standard errors, their sum is off by about one of its own. */
    private static final double TILT = 0.7;

    private FormatRevision() {}

    public static List<LevelFormat> of(
            List<LevelFormat> assignment, KeyspaceModel keyspace, Workload workload, double spaceWeight) {
        CostModel model = keyspace.corrected(workload, spaceWeight);
        List<List<LevelFormat>> views = Stream.of(
                        scaled(model, keyspace.tree(), LEEWAY),
                        scaled(model, keyspace.tree(), 1 / LEEWAY),
                        model.with(model.corrections().tilted(TILT)),
                        model.with(model.corrections().tilted(-TILT)))
                .map(view -> view.improve(assignment, MARGIN))
                .toList();
        return IntStream.range(0, assignment.size())
                .mapToObj(level -> views.stream().allMatch(view -> view.get(level) != assignment.get(level))
                        ? assignment.get(level).other()
                        : assignment.get(level))
                .toList();
    }

    private static CostModel scaled(CostModel model, StoreTree tree, double factor) {
        Mix mix = model.workload().mix();
        return model.with(tree.withEntries(Math.clamp(factor * tree.entries(), 1, Workload.MAX_ENTRIES)))
                .with(model.workload().with(new Mix(mix.point(), mix.range(), factor * mix.update(), mix.scan())));
    }
}
