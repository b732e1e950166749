package io.colom;

import io.colom.cost.Profile;
import io.colom.cost.ProfileText;
import io.colom.engine.base.Stopwatch;
import io.colom.engine.base.SystemStopwatch;
import io.colom.run.fs.LocalFileSystem;
import io.colom.run.fs.ReadableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What each operation costs in each {@link Format} on some machine, from which {@link FormatPolicy#adaptive} chooses.
 * A store corrects it with the times of its own work. Immutable. The command {@code colom calibrate} measures one.
 *
 * @see Options.Builder#costProfile
 */
public final class CostProfile {
    private static final CostProfile BUILT_IN = new CostProfile(null, SystemStopwatch.INSTANCE);

    /** Null for the built-in one, which is not read until it is needed. */
    private final @Nullable Profile profile;

    /** What a store times itself with, to correct the profile. Tests give null, or simulated times. */
    private final @Nullable Stopwatch stopwatch;

    CostProfile(@Nullable Profile profile, @Nullable Stopwatch stopwatch) {
        this.stopwatch = stopwatch;
        this.profile = profile;
    }

    /** The profile that comes with the library. The default. */
    public static CostProfile builtIn() {
        return BUILT_IN;
    }

    /**
     * Reads a file that {@code colom calibrate} has saved. If it measures only keyspaces or only tables, the built-in
     * profile serves for the others.
     *
     * @throws IllegalArgumentException if the file is damaged or is no profile; the message names the field
     * @throws ColomException if it cannot be read
     */
    public static CostProfile read(Path file) {
        Objects.requireNonNull(file, "the file is null");
        try (ReadableFile in = new LocalFileSystem().open(file)) {
            byte[] bytes = new byte[(int) Math.min(in.sizeBytes(), ProfileText.MAX_BYTES + 1)];
            in.read(0, bytes, 0, bytes.length);
            return new CostProfile(ProfileText.parse(bytes), SystemStopwatch.INSTANCE);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(file + " is not a sound profile: " + e.getMessage(), e);
        } catch (IOException e) {
            throw Failures.translate(e);
        }
    }

    @Nullable
    Stopwatch stopwatch() {
        return stopwatch;
    }

    Profile profile() {
        return profile == null ? Profile.builtIn() : profile;
    }

    @Override
    public String toString() {
        return (profile == null ? "the built-in profile, of " : "a profile of ")
                + profile().machine();
    }
}
