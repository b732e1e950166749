package io.colom.codecs.lossy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the lossy codec for one column, with an epsilon-greedy bandit for each range of ratios, after AdaEdge. For
 * one thread at a time.
 *
 * <p>Losses differ more between sections than between codecs, so an arm's reward is not its loss. To explore, the
 * bandit tries several codecs on one section, keeps the best, and notes how much worse each of the others was.
 */
public final class LossyBandit {
    private static final LossyCodec[] CODECS = LossyCodec.values();

    /** Each range of ratios is half the one before. */
    private static final int RANGES = 12;

    private static final int FIRST_TRIALS = 4;
    private static final int EXPLORE_ONE_IN = 16;
    private static final double LEARNING_RATE = 0.25;

    /** An arm's regret is the logarithm of its loss over the best, up to this. */
    private static final double MAX_REGRET = 1;

    /** Arms with less regret than this are close enough to the best to be tried every time. */
    private static final double CLOSE_REGRET = 0.15;

    /** An arm that has always been at the greatest regret takes part in only one exploration of so many. */
    private static final int HOPELESS_ONE_IN = 4;

    /**
     * A codec other than BUFF may use this share of a finite error. It may use more only to make a piece that BUFF
     * could not, since the error that it takes is lost to all later recodings.
     */
    private static final double SHARE_OF_ERROR = 0.125;

    private final ToDoubleBiFunction<double[], double[]> loss;
    private final Set<LossyCodec> allowed;
    private final SplittableRandom random = new SplittableRandom(1);
    private final double[][] regrets = new double[RANGES][CODECS.length];
    private final int[] trials = new int[RANGES];

    private record Outcome(Piece piece, boolean fits, double loss) {}

    /** Takes the measure of a recoding's loss, from the values before and after, and the codecs to choose among. */
    public LossyBandit(ToDoubleBiFunction<double[], double[]> loss, Set<LossyCodec> allowed) {
        this.loss = loss;
        this.allowed = allowed;
    }

    /** Whether a value can be in a piece: it is finite, and not so large that the error is lost in its last bits. */
    public static boolean canRecode(double value, double maxError) {
        return Math.abs(value) <= Math.min(1e150, maxError * (1L << (PieceFitter.MAX_STEP_BITS - 1)));
    }

    /**
     * Gives the piece of at most {@code targetBytes} that loses least. If there is none within the error, gives the
     * smallest that is, or null.
     */
    public @Nullable Piece recode(Readings readings, int targetBytes, double maxError) {
        PieceFitter fitter = new PieceFitter(readings, maxError);
        int range = Math.min(
                RANGES - 1,
                Integer.SIZE - Integer.numberOfLeadingZeros(Long.BYTES * readings.size() / Math.max(1, targetBytes)));
        double[] regret = regrets[range];
        double leastRegret = allowed.stream()
                .mapToDouble(codec -> regret[codec.number])
                .min()
                .orElseThrow();
        boolean isNew = trials[range] < FIRST_TRIALS;
        boolean explores = isNew || random.nextInt(EXPLORE_ONE_IN) == 0;
        List<LossyCodec> arms = new ArrayList<>();
        for (LossyCodec codec : CODECS) {
            double behind = regret[codec.number] - leastRegret;
            boolean isHopeless = !isNew && behind > 0.9 * MAX_REGRET;
            if (allowed.contains(codec)
                    && (behind < CLOSE_REGRET || (explores && (!isHopeless || random.nextInt(HOPELESS_ONE_IN) == 0)))) {
                arms.add(codec);
            }
        }
        Piece piece = play(arms, fitter, readings, targetBytes, maxError, range);
        return piece != null || arms.size() == allowed.size()
                ? piece
                : play(List.copyOf(allowed), fitter, readings, targetBytes, maxError, range);
    }

    private @Nullable Piece play(
            List<LossyCodec> arms, PieceFitter fitter, Readings readings, int targetBytes, double maxError, int range) {
        List<Outcome> outcomes = new ArrayList<>();
        for (LossyCodec codec : arms) {
            PieceFitter.Fit fit =
                    codec != LossyCodec.BUFF && fitter.isNearlySpent() ? null : fitter.fit(codec, targetBytes);
            if (fit != null && (codec == LossyCodec.BUFF || isThrifty(fit.piece(), fitter, maxError))) {
                boolean fits = fit.piece().sizeBytes() <= Math.max(targetBytes, Piece.HEADER_BYTES) + 2 * Long.BYTES;
                double lost = arms.size() == 1 ? 0 : loss.applyAsDouble(readings.values, fit.values());
                outcomes.add(new Outcome(fit.piece(), fits, lost));
            }
        }
        Outcome best = outcomes.stream()
                .min(Comparator.comparingInt((Outcome outcome) -> outcome.fits ? 0 : outcome.piece.sizeBytes())
                        .thenComparingDouble(Outcome::loss)
                        .thenComparingDouble(outcome -> outcome.piece.error))
                .orElse(null);
        if (best != null && arms.size() > 1) {
            learn(arms, outcomes, best, range);
        }
        return best == null ? null : best.piece;
    }

    private boolean isThrifty(Piece piece, PieceFitter fitter, double maxError) {
        if (piece.error <= SHARE_OF_ERROR * maxError || !allowed.contains(LossyCodec.BUFF)) {
            return true;
        }
        PieceFitter.Fit coarsest = fitter.fit(LossyCodec.BUFF, 0);
        return coarsest == null || piece.sizeBytes() < coarsest.piece().sizeBytes();
    }

    private void learn(List<LossyCodec> arms, List<Outcome> outcomes, Outcome best, int range) {
        // An upset means that the data has changed, so the old regrets count for little until there are new ones.
        if (regrets[range][best.piece.codec.number] > MAX_REGRET / 2) {
            trials[range] = Math.min(trials[range], 1);
        }
        double rate = Math.max(LEARNING_RATE, 1.0 / ++trials[range]);
        for (LossyCodec codec : arms) {
            double regret = outcomes.stream()
                    .filter(outcome -> outcome.piece.codec == codec && (outcome.fits || outcome.equals(best)))
                    .mapToDouble(outcome -> outcome.loss <= best.loss ? 0 : StrictMath.log(outcome.loss / best.loss))
                    .filter(logarithm -> logarithm < MAX_REGRET)
                    .findAny()
                    .orElse(MAX_REGRET);
            regrets[range][codec.number] += rate * (regret - regrets[range][codec.number]);
        }
    }
}
