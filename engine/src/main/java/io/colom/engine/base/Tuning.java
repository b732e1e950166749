package io.colom.engine.base;

import io.colom.cost.Profile;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The settings of the cost model.
 *
 * @param adaptive whether the model chooses the formats, or only watches
 * @param spaceWeight how many nanoseconds of each operation one byte of each entry is worth
 * @param stopwatch times the store's own work, to correct the profile; null if nothing is timed or tried
 */
public record Tuning(
        boolean adaptive,
        Supplier<Profile> profile,
        double spaceWeight,
        @Nullable Stopwatch stopwatch) {}
