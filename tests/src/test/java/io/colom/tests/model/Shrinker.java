package io.colom.tests.model;

import io.colom.tests.model.Simulation.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/** Cuts a failing history down to the few calls that matter. */
final class Shrinker {
    /** Once it has replayed so many steps, it settles for what it has. */
    private static final long MAX_REPLAYED_STEPS = 3_000_000;

    private Shrinker() {}

    /** The calls of the shortest history that it finds to fail, and how that fails. */
    static String explain(List<Step> history, Configuration configuration) {
        // Without threads, the same history always fails in the same way.
        Configuration calm = configuration.withBudget(0);
        Configuration chosen = failure(history, calm) == null ? configuration : calm;
        List<Step> least = shrink(history, steps -> failure(steps, chosen) != null);
        return Objects.requireNonNullElse(failure(least, chosen), "It did not fail again: it depends on timing.");
    }

    /** Drops ever shorter stretches, until no single element can go. */
    static <T> List<T> shrink(List<T> failing, Predicate<List<T>> fails) {
        List<T> least = failing;
        long replayed = 0;
        for (int stretch = Math.max(1, least.size() / 2); stretch > 0; ) {
            int before = least.size();
            for (int end = before; end > 0 && replayed < MAX_REPLAYED_STEPS; end -= stretch) {
                List<T> candidate = new ArrayList<>(least);
                candidate.subList(Math.max(0, end - stretch), end).clear();
                replayed += candidate.size();
                least = fails.test(candidate) ? candidate : least;
            }
            stretch = stretch == 1 && least.size() < before ? 1 : stretch / 2;
        }
        return least;
    }

    /** Null if it passes. */
    private static String failure(List<Step> history, Configuration configuration) {
        Simulation simulation = new Simulation(configuration);
        try {
            simulation.run(history);
            return null;
        } catch (RuntimeException | AssertionError e) {
            return simulation.journal + "\n" + e;
        }
    }
}
