package io.colom.cost;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides when a store tries the format that it has not chosen, of which it would otherwise never learn anything. A
 * trial writes one flush in that format, or rewrites one file of the oldest run in it. Trials grow rare as they teach.
 */
public final class TrialPolicy {
    /** A kind of work is worth a trial if it takes this share of the time. */
    private static final double LEAST_SHARE = 0.1;
    /** A format that seems this many times dearer at the last level is tried there as seldom as can be. */
    private static final double DOUBT = 3;

    private static final int LEAST_FLUSH_GAP = 4;
    private static final int MAX_FLUSH_GAP = 64;
    /** The wait for a trial doubles after this many pairs. A trial flush gives two. */
    private static final int PAIRS_PER_DOUBLING = 8;

    /** The work before a trial of a file, as a multiple of rewriting the file and rewriting it back. */
    private static final double FIRST_PATIENCE = 4;

    private static final double MAX_PATIENCE = 512;
    /** The patience doubles with each trial too, but only so often while a kind of read has not been compared. */
    private static final int MAX_DOUBLINGS_UNCOMPARED = 4;

    private static final int LAST = StoreTree.LEVELS - 1;

    private TrialPolicy() {}

    /** One flush in how many is a trial; zero if merges matter too little for any. */
    public static int flushesPerTrial(CostModel model, List<LevelFormat> formats) {
        double doublings = Math.floor(model.corrections().of(Part.MERGES).pairs() / PAIRS_PER_DOUBLING);
        return matters(Part.MERGES, model, formats)
                ? (int) Math.min(MAX_FLUSH_GAP, LEAST_FLUSH_GAP * Math.pow(2, doublings))
                : 0;
    }

    /**
     * Whether to rewrite a file of the oldest run, all of which is in the {@code present} format.
     *
     * @param rewrites the work since the last such trial, as a multiple of the time to rewrite the file
     * @param trials how many there have been
     */
    public static boolean isFileDue(
            CostModel model, List<LevelFormat> formats, LevelFormat present, double rewrites, int trials) {
        Optional<Correction> leastKnown = Stream.of(Part.LOOKUPS, Part.RANGES, Part.SCANS)
                .filter(part -> matters(part, model, formats))
                .map(model.corrections()::of)
                .filter(Correction::isMeasured)
                .min(Comparator.comparingDouble(Correction::pairs));
        // A trial needs reads of the present format to be compared with, and none are timed on cold code.
        if (leastKnown.isEmpty()) {
            return false;
        }
        double doublings = leastKnown.get().isCompared()
                ? trials + leastKnown.get().pairs() / PAIRS_PER_DOUBLING
                : Math.min(trials, MAX_DOUBLINGS_UNCOMPARED);
        boolean hopeless = model.cost(LAST, present.other()).total()
                > DOUBT * model.cost(LAST, present).total();
        double patience = hopeless ? MAX_PATIENCE : Math.min(MAX_PATIENCE, FIRST_PATIENCE * Math.pow(2, doublings));
        // A run that is waiting for its rewrite loses nothing by a file that goes first.
        return formats.getLast() != present || rewrites >= 2 * patience;
    }

    private static boolean matters(Part part, CostModel model, List<LevelFormat> formats) {
        double nanos = IntStream.range(0, formats.size())
                .mapToDouble(level -> model.cost(level, formats.get(level)).of(part))
                .sum();
        return nanos > 0 && nanos >= LEAST_SHARE * model.timeNanos(formats);
    }
}
