package io.colom.cost;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What a store has measured of one keyspace.
 *
 * @param profile the {@linkplain Profile#fingerprint fingerprint} of the profile that the corrections are to
 * @param fileTrials how often a file has been rewritten to try the other format
 */
public record Experience(int profile, DataShape shape, Disk disk, Corrections corrections, int fileTrials) {
    public static final Experience NONE = new Experience(0, DataShape.UNKNOWN, Disk.NONE, Corrections.NONE, 0);

    static final int MAX_FILE_TRIALS = 1 << 30;

    private static final int FIRST_CORRECTION = 7;
    private static final int PER_CORRECTION = 5;
    public static final int NUMBERS = FIRST_CORRECTION + Part.values().length * PER_CORRECTION;

    public Experience {
        Figures.check("the trials of files", fileTrials, 0, MAX_FILE_TRIALS);
    }

    /** The experience of a store that knows its data, and has timed nothing. */
    public static Experience of(DataShape shape) {
        return new Experience(0, shape, Disk.NONE, Corrections.NONE, 0);
    }

    /** This experience for a store that has this profile, to which the corrections of another do not apply. */
    public Experience under(Profile present) {
        return corrections.equals(Corrections.NONE) || profile == present.fingerprint()
                ? this
                : new Experience(0, shape, disk, Corrections.NONE, 0);
    }

    /** The stored form: the components' numbers in order, all zero for {@link #NONE}. */
    public double[] numbers() {
        return DoubleStream.concat(
                        DoubleStream.of(
                                profile,
                                shape.entryBytes(),
                                shape.separatedBytes(),
                                shape.skewed() ? 1 : 0,
                                disk.pageCacheBytes(),
                                disk.readNanos(),
                                fileTrials),
                        corrections.parts().stream()
                                .flatMapToDouble(each -> DoubleStream.of(
                                        each.samples(), each.level(), each.pairs(), each.contrast(), each.error())))
                .toArray();
    }

    /** Reads what {@link #numbers} gave. An impossible one is an {@link IllegalArgumentException}. */
    public static Experience of(double[] numbers) {
        List<Correction> parts = IntStream.iterate(FIRST_CORRECTION, at -> at < NUMBERS, at -> at + PER_CORRECTION)
                .mapToObj(at ->
                        new Correction(numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3], numbers[at + 4]))
                .toList();
        return new Experience(
                (int) numbers[0],
                new DataShape(numbers[1], numbers[2], numbers[3] != 0),
                new Disk(numbers[4], numbers[5]),
                new Corrections(parts),
                (int) numbers[6]);
    }
}
