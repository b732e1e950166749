package io.colom.codecs.choose;

import io.colom.codecs.column.Codec;
import io.colom.codecs.column.EncodingPlan;
import io.colom.codecs.column.Logarithms;
import io.colom.codecs.column.Tradeoff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Decides which codecs are tried on a column, and which of those wins. Immutable.
 *
 * <p>As in CodecDB, a {@link CodecModel} ranks them from a sample. They are then tried in that order for as long as the
 * next is predicted to come near the best so far. An exhaustive search tries all, and serves to train and judge the
 * model.
 */
public final class CodecSearch {
    /** How far behind the best a codec may be predicted and still be tried, as a logarithm to base two. */
    private static final double BENEFIT_OF_DOUBT = 0.2;

    /** The margin that replaces {@link #BENEFIT_OF_DOUBT} once the bandit has seen how a codec does on such data. */
    private static final double DOUBT_WHEN_KNOWN = 0.02;

    private static final int MAX_TRIALS = 3;

    /** The bytes that any codec must save before it beats the plain encoding. */
    private static final int LEAST_SAVING_BYTES = 8;

    final Tradeoff tradeoff;

    private final @Nullable Function<Boolean, CodecModel> models;
    private final @Nullable Consumer<Example> observer;
    private final LongSupplier nanoClock;
    private final long seed;

    /**
     * What a search is told about the column to be encoded.
     *
     * @param depth how many more encodings may be cascaded
     * @param favourites codecs that suit such data so plainly that they are tried whatever the model says
     */
    record Question(
            boolean strings,
            int depth,
            Supplier<double[]> features,
            Set<Codec> candidates,
            Supplier<Set<Codec>> favourites) {}

    /**
     * What an exhaustive search found for a column or a part of one.
     *
     * @param outcomes what a {@link CodecModel} should predict; NaN for a codec that was no candidate
     */
    @SuppressWarnings("ArrayRecordComponent") // Examples are never compared, and never change.
    public record Example(boolean strings, double[] inputs, double[] outcomes, long plainBytes) {}

    private CodecSearch(
            Tradeoff tradeoff,
            @Nullable Function<Boolean, CodecModel> models,
            @Nullable Consumer<Example> observer,
            LongSupplier nanoClock,
            long seed) {
        this.tradeoff = tradeoff;
        this.models = models;
        this.observer = observer;
        this.nanoClock = nanoClock;
        this.seed = seed;
    }

    /** Makes the search that a store uses: guided by the built-in models, and timed by the system's clock. */
    public static CodecSearch learned(Tradeoff tradeoff) {
        return learned(tradeoff, CodecModel::builtIn, System::nanoTime, 0);
    }

    /**
     * Makes a search guided by models. With the same clock readings and seed, the same data gets the same encodings.
     *
     * @param models gives the model for strings, or that for words
     */
    public static CodecSearch learned(
            Tradeoff tradeoff, Function<Boolean, CodecModel> models, LongSupplier nanoClock, long seed) {
        return new CodecSearch(tradeoff, models, null, nanoClock, seed);
    }

    public static CodecSearch exhaustive(Tradeoff tradeoff) {
        return new CodecSearch(tradeoff, null, null, () -> 0, 0);
    }

    public static CodecSearch exhaustive(Tradeoff tradeoff, Consumer<Example> observer) {
        return new CodecSearch(tradeoff, null, observer, () -> 0, 0);
    }

    CodecSearch under(Tradeoff other) {
        return new CodecSearch(other, models, observer, nanoClock, seed);
    }

    Bandit newBandit(int column) {
        return new Bandit(nanoClock, seed + column);
    }

    /**
     * Searches for the cheapest plan, which is {@code plain} if no codec beats that.
     *
     * @param planner gives null for a codec that cannot hold the values, or is plainly of no use
     */
    EncodingPlan best(
            Question question,
            EncodingPlan plain,
            @Nullable Bandit bandit,
            Function<Codec, @Nullable EncodingPlan> planner) {
        Contest contest = new Contest(plain, planner);
        if (models != null && question.candidates.size() > 1) {
            if (bandit == null || !championHolds(question, contest, bandit)) {
                tryLikely(question, models.apply(question.strings).predict(inputs(question)), contest, bandit);
            }
            return contest.best;
        }
        double[] outcomes = new double[CodecModel.OUTPUTS];
        Arrays.fill(outcomes, Double.NaN);
        question.candidates.forEach(codec -> outcomes[codec.output()] = contest.enter(codec));
        if (observer != null && question.candidates.size() > 1) {
            observer.accept(new Example(question.strings, inputs(question), outcomes, plain.sizeBytes()));
        }
        return contest.best;
    }

    /**
     * Whether the bandit's steady winner still does as well as usual, so that the search can be skipped. On steady
     * data, features and trials would cost more than the encoding itself.
     */
    private static boolean championHolds(Question question, Contest contest, Bandit bandit) {
        bandit.begin(contest.plainBytes);
        Codec champion = bandit.champion();
        if (champion == null || !question.candidates.contains(champion)) {
            return champion == Codec.PLAIN;
        }
        return bandit.isUsual(champion, contest.enter(champion));
    }

    private double[] inputs(Question question) {
        double[] features = question.features.get();
        double[] inputs = Arrays.copyOf(features, features.length + 3);
        inputs[features.length] = tradeoff == Tradeoff.SIZE ? 1 : 0;
        inputs[features.length + 1] = question.depth > 1 ? 1 : 0;
        inputs[features.length + 2] = question.depth > 2 ? 1 : 0;
        return inputs;
    }

    private void tryLikely(Question question, double[] predictions, Contest contest, @Nullable Bandit bandit) {

        ToDoubleFunction<Codec> expected = codec -> tradeoff.handicap(codec)
                + (bandit == null ? predictions[codec.output()] : bandit.corrected(codec, predictions[codec.output()]));
        List<Codec> ranking = new ArrayList<>(question.candidates);
        ranking.sort(Comparator.comparingDouble(expected));
        Set<Codec> favourites = question.favourites.get();
        List<Codec> untried = new ArrayList<>();
        for (Codec codec : ranking) {
            boolean known = bandit != null && bandit.knows(codec, predictions[codec.output()]);
            double doubt = known ? DOUBT_WHEN_KNOWN : BENEFIT_OF_DOUBT;
            boolean likely = contest.planned < MAX_TRIALS && expected.applyAsDouble(codec) < contest.bestScore + doubt;
            if (likely || (favourites.contains(codec) && !known)) {
                enter(codec, predictions, contest, bandit);
            } else {
                untried.add(codec);
            }
        }
        if (contest.winner == Codec.PLAIN && untried.remove(Codec.PLAIN)) {
            // Strings that stay plain can still have their offsets encoded.
            enter(Codec.PLAIN, predictions, contest, bandit);
        }
        Codec outsider = bandit == null ? null : bandit.explore(untried, contest.winner);
        if (outsider != null) {
            enter(outsider, predictions, contest, bandit);
        }
    }

    private static void enter(Codec codec, double[] predictions, Contest contest, @Nullable Bandit bandit) {
        long start = bandit == null ? 0 : bandit.now();
        double outcome = contest.enter(codec);
        if (bandit != null) {
            bandit.observe(codec, predictions[codec.output()], outcome, bandit.now() - start);
        }
    }

    /** The trials on one column. A score is the logarithm of a cost over the plain size, plus the codec's handicap. */
    private final class Contest {
        final double plainBytes;
        final Function<Codec, @Nullable EncodingPlan> planner;

        EncodingPlan best;
        Codec winner = Codec.PLAIN;
        double bestScore;
        int planned;

        Contest(EncodingPlan plain, Function<Codec, @Nullable EncodingPlan> planner) {
            this.planner = planner;
            plainBytes = (double) plain.sizeBytes();
            best = plain;
        }

        /** Tries a codec, keeps its plan if that is the best so far, and returns its score without the handicap. */
        double enter(Codec codec) {
            EncodingPlan plan = planner.apply(codec);
            if (plan == null) {
                return CodecModel.USELESS;
            }
            planned++;
            double outcome = Logarithms.log2((plan.cost() + LEAST_SAVING_BYTES) / plainBytes);
            if (outcome + tradeoff.handicap(codec) < bestScore) {
                best = EncodingPlan.weighted(plan, StrictMath.pow(2, tradeoff.handicap(codec)));
                winner = codec;
                bestScore = outcome + tradeoff.handicap(codec);
            }
            return Math.min(CodecModel.USELESS, outcome);
        }
    }
}
