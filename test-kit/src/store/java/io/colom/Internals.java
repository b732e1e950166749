package io.colom;

import io.colom.cost.Profile;
import io.colom.engine.base.Stopwatch;
import io.colom.run.fs.FileSystem;
import io.colom.testkit.store.Profiles;
import java.nio.file.Path;

/** The tests' way to what this package keeps from users. */
public final class Internals {
    private Internals() {}

    /**
     * The store keeps the formats that it starts with, whatever the built-in profile says, and no timer writes to its
     * disk.
     */
    public static Options.Builder optionsOn(FileSystem fs) {
        return Options.builder()
                .fileSystem(fs)
                .costProfile(Profiles.INDIFFERENT)
                .publishStats(false);
    }

    public static Backups backupsOn(FileSystem fs, Path folder) {
        return new Backups(fs, folder);
    }

    /** A profile that no store corrects, so that its choices do not depend on the machine. */
    public static CostProfile costProfile(Profile profile) {
        return new CostProfile(profile, null);
    }

    /** A profile that a store corrects with these times. */
    public static CostProfile costProfile(Profile profile, Stopwatch stopwatch) {
        return new CostProfile(profile, stopwatch);
    }

    /** How many deleted or invisible keys the store's cursors have stepped over, one by one. */
    public static long deadKeySteps(Colom db) {
        return db.keyspace("default").store().reads().deadKeySteps.sum();
    }

    public static long reservedBytes(Resources resources) {
        return resources.shared().budget().reservedBytes();
    }

    /** For one store at a time, which then flushes and merges only when a caller needs it to, and so repeatably. */
    public static Resources withoutThreads(long budgetBytes) {
        Resources resources = Resources.of(budgetBytes, 1);
        resources.shared().threads().shutDown();
        return resources;
    }
}
