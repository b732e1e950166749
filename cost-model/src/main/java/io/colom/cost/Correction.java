package io.colom.cost;

/**
 * How far a profile is off for one {@link Part}, by a store's own measurements. Factors are kept as natural logarithms.
 *
 * @param samples how many measurements there have been; without any, the profile stands
 * @param level the measured cost of SSTables over the profile's
 * @param pairs how many times both formats have been measured side by side
 * @param contrast what VEST's factor has over the SSTable's; a guess until there are enough pairs
 * @param error the standard error of the contrast; zero while that is a guess
 */
public record Correction(double samples, double level, double pairs, double contrast, double error) {
    public static final Correction NONE = new Correction(0, 0, 0, 0, 0);

    /** A measurement that differs from its prediction by more than this, about 1,000 times, counts as this. */
    static final double MAX_LOG = 7;

    public Correction {
        Figures.check("the samples of a correction", samples, 0, Workload.MAX_ENTRIES);
        Figures.check("the level of a correction", level, -MAX_LOG, MAX_LOG);
        Figures.check("the pairs of a correction", pairs, 0, Workload.MAX_ENTRIES);
        Figures.check("the contrast of a correction", contrast, -MAX_LOG, MAX_LOG);
        Figures.check("the error of a correction", error, 0, MAX_LOG);
    }

    public boolean isMeasured() {
        return samples > 0;
    }

    /** Whether the formats have been compared often enough for the contrast to be more than a guess. */
    public boolean isCompared() {
        return error > 0;
    }

    double logFactor(LevelFormat format) {
        return format == LevelFormat.VEST ? level + contrast : level;
    }

    /** The factor on which both formats agree, which is put down to the machine. The rest is the profile's fault. */
    double logSpeed() {
        return Math.clamp(0, Math.min(level, level + contrast), Math.max(level, level + contrast));
    }
}
