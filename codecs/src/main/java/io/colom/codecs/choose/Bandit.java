package io.colom.codecs.choose;

import io.colom.codecs.column.Codec;
import io.colom.codecs.column.Logarithms;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Corrects the {@link CodecModel}'s predictions for one column from what its trials have shown, after AdaEdge. It lasts
 * for one flush or compaction. For one thread.
 *
 * <p>Old outcomes fade, and now and then a codec that looks bad is tried all the same, so it follows data that drifts.
 */
final class Bandit {
    private static final double LEARNING_RATE = 0.6;
    private static final double KEPT_PER_BATCH = 0.99;
    /** If a prediction or the plain size moves further than this, on a log scale, the data is no longer the same. */
    private static final double SAME_DATA = 0.4;

    private static final double USUAL_SPREAD = 0.05;
    private static final int EXPLORE_ONE_IN = 12;

    /** A trial that takes no longer than this, or than the winner's, is cheap. */
    private static final double CHEAP_NANOS = 20_000;

    private final LongSupplier nanoClock;
    private final SplittableRandom random;
    private final Map<Codec, Arm> arms = new EnumMap<>(Codec.class);

    private double plainScale;

    /** The winner of the latest search, how many searches in a row it has won, and the batches since. */
    private Codec champion = Codec.PLAIN;

    private int wins;
    private int batches;

    private static final class Arm {
        /** The average of the codec's latest outcomes, and its weight against a prediction. */
        double outcome;

        double trust;

        double prediction;
        double nanos;
    }

    Bandit(LongSupplier nanoClock, long seed) {
        this.nanoClock = nanoClock;
        random = new SplittableRandom(seed);
    }

    /** Begins a batch. If the plain size shows that the data has changed, outcomes are dropped; timings are kept. */
    void begin(double plainBytes) {
        double scale = Logarithms.log2(plainBytes);
        if (Math.abs(scale - plainScale) > SAME_DATA) {
            arms.values().forEach(arm -> arm.prediction = Double.POSITIVE_INFINITY);
            wins = 0;
        }
        plainScale = scale;
        batches++;
    }

    /** Gives the codec that has won so steadily that this batch needs no search, or null. */
    @Nullable
    Codec champion() {
        return batches < Math.min((wins - 1L) * wins / 2, EXPLORE_ONE_IN) ? champion : null;
    }

    /** Whether a codec has done about as well as it used to. */
    boolean isUsual(Codec codec, double outcome) {
        Arm arm = arms.get(codec);
        return arm != null && outcome < arm.outcome + USUAL_SPREAD;
    }

    long now() {
        return nanoClock.getAsLong();
    }

    double corrected(Codec codec, double prediction) {
        Arm arm = armFor(codec, prediction);
        return arm == null ? prediction : prediction + arm.trust * (arm.outcome - prediction);
    }

    /** Whether the codec has been tried on data like this. */
    boolean knows(Codec codec, double prediction) {
        return armFor(codec, prediction) != null;
    }

    private @Nullable Arm armFor(Codec codec, double prediction) {
        Arm arm = arms.get(codec);
        return arm == null || Math.abs(prediction - arm.prediction) > SAME_DATA ? null : arm;
    }

    /**
     * Gives the chance of exploring a codec: 1 or more if its trials are cheap or unknown, less the slower they are.
     */
    private double cheapness(Codec codec, Codec winner) {
        Arm arm = arms.get(codec);
        Arm other = arms.get(winner);
        return arm == null ? 1 : Math.max(CHEAP_NANOS, other == null ? 0 : other.nanos) / Math.max(1, arm.nanos);
    }

    void observe(Codec codec, double prediction, double outcome, long nanos) {
        double rate = armFor(codec, prediction) == null ? 1 : LEARNING_RATE;
        Arm arm = arms.computeIfAbsent(codec, _ -> new Arm());
        arm.prediction = prediction;
        arm.outcome += rate * (outcome - arm.outcome);
        arm.trust = 1;
        arm.nanos += rate * ((double) nanos - arm.nanos);
    }

    /**
     * Records a search's winner. Now and then returns an untried codec to explore, slow ones more seldom; else null.
     */
    @Nullable
    Codec explore(List<Codec> untried, Codec winner) {
        int since = batches;
        batches = 0;
        wins = winner == champion ? wins + 1 : 1;
        champion = winner;
        arms.values().forEach(arm -> arm.trust *= StrictMath.pow(KEPT_PER_BATCH, since));
        if (untried.isEmpty() || random.nextInt(EXPLORE_ONE_IN) >= since) {
            return null;
        }
        Codec codec = untried.get(random.nextInt(untried.size()));
        return random.nextDouble() < cheapness(codec, winner) ? codec : null;
    }
}
