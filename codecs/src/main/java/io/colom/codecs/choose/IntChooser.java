package io.colom.codecs.choose;

import io.colom.codecs.column.AlpColumn;
import io.colom.codecs.column.BitSplitColumn;
import io.colom.codecs.column.BuffPlanner;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.DecimalScale;
import io.colom.codecs.column.DeflatedColumn;
import io.colom.codecs.column.DeltaColumn;
import io.colom.codecs.column.DictionaryColumn;
import io.colom.codecs.column.EncodingPlan;
import io.colom.codecs.column.LecoPlanner;
import io.colom.codecs.column.LinearColumn;
import io.colom.codecs.column.MinMax;
import io.colom.codecs.column.PackedColumn;
import io.colom.codecs.column.PartChooser;
import io.colom.codecs.column.PatchedColumn;
import io.colom.codecs.column.PolynomialPlanner;
import io.colom.codecs.column.RunLengthColumn;
import io.colom.codecs.column.ScaledColumn;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.column.WordSample;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the encoding of a column of words and, through narrower choosers, those of its parts: codes, runs, residuals
 * and patches are integer columns like any other. Immutable.
 */
final class IntChooser implements PartChooser {
    /** The chooser that is allowed no codec, and so only packs bits. */
    static final IntChooser PLAIN =
            new IntChooser(CodecSearch.exhaustive(Tradeoff.SPEED), 0, EnumSet.noneOf(Codec.class));

    /** The plain size below which a column is too small for another encoding to repay its header. */
    private static final int LEAST_BYTES = 48;

    /** The codecs for positions, which readers search, so that their encodings must need no search themselves. */
    private static final Set<Codec> FOR_POSITIONS = EnumSet.of(Codec.LECO, Codec.POLYNOMIAL, Codec.DEFLATE);

    private static final Set<Codec> FOR_INTEGERS = beyondPlain(false);
    private static final Set<Codec> FOR_DOUBLES = beyondPlain(true);

    private final CodecSearch search;
    private final int depth;
    private final Set<Codec> allowed;

    IntChooser(CodecSearch search, int depth, Set<Codec> allowed) {
        this.search = search;
        this.depth = depth;
        this.allowed = allowed;
    }

    private static Set<Codec> beyondPlain(boolean doubles) {
        Set<Codec> codecs = EnumSet.allOf(Codec.class);
        codecs.removeIf(codec -> codec == Codec.PLAIN || !codec.holdsWords(doubles));
        return codecs;
    }

    /** Makes a chooser among those of the allowed codecs that the search's aim permits. */
    static IntChooser of(CodecSearch search, Set<Codec> allowed) {
        Set<Codec> left = EnumSet.copyOf(allowed);
        left.removeIf(codec -> !search.tradeoff.allows(codec));
        return new IntChooser(search, search.tradeoff.depth, left);
    }

    /** Gives a copy of this chooser without some codecs, which could find nothing more in the values. */
    IntChooser without(Codec... spent) {
        return narrowed(depth, spent);
    }

    private IntChooser below(Codec... spent) {
        return narrowed(depth - 1, spent);
    }

    private IntChooser narrowed(int newDepth, Codec... spent) {
        Set<Codec> left = EnumSet.noneOf(Codec.class);
        left.addAll(allowed);
        for (Codec codec : spent) {
            left.remove(codec);
        }
        return new IntChooser(search, newDepth, left);
    }

    @Override
    public EncodingPlan plan(long[] values, int size, boolean doubles) {
        return plan(values, size, doubles, null);
    }

    /**
     * Plans the first {@code size} values in the cheapest encoding found.
     *
     * @param bandit the column's bandit, or null for a part that has none
     */
    EncodingPlan plan(long[] values, int size, boolean doubles, @Nullable Bandit bandit) {
        return plan(values, size, MinMax.of(values, size), doubles, bandit);
    }

    EncodingPlan plan(long[] values, int size, MinMax bounds, boolean doubles, @Nullable Bandit bandit) {
        if (LinearColumn.fits(values, size)) {
            return LinearColumn.planFitting(values, size);
        }
        long least = bounds.least();
        long step = doubles || depth <= 0 ? 1 : ScaledColumn.stepOf(values, size, least);
        return step > 1
                ? ScaledColumn.plan(values, size, least, step, steps -> plan(steps, size, false, bandit))
                : choose(values, size, bounds, doubles, allowed, bandit);
    }

    @Override
    public EncodingPlan positions(long[] values, int size) {

        if (LinearColumn.fits(values, size)) {
            return LinearColumn.planFitting(values, size);
        }
        return choose(values, size, MinMax.of(values, size), false, FOR_POSITIONS, null);
    }

    private EncodingPlan choose(
            long[] values, int size, MinMax bounds, boolean doubles, Set<Codec> among, @Nullable Bandit bandit) {
        EncodingPlan plain = PackedColumn.planPlain(values, size, bounds);
        if (depth <= 0 || plain.sizeBytes() < LEAST_BYTES) {
            return plain;
        }
        Set<Codec> candidates = EnumSet.copyOf(among);
        candidates.retainAll(allowed);
        candidates.retainAll(doubles ? FOR_DOUBLES : FOR_INTEGERS);
        // While one codec keeps winning, most batches need no sample.
        Lazy<WordSample> sample = new Lazy<>(() -> new WordSample(values, size, bounds.width()));
        CodecSearch.Question question = new CodecSearch.Question(
                false,
                depth,
                () -> sample.get().features(doubles),
                candidates,
                () -> favourites(values, size, doubles, sample.get()));
        return search.best(question, plain, bandit, codec -> {
            boolean hopeless = isHopeless(codec, values, size, bounds, sample);
            return hopeless ? null : tryPlan(codec, values, size, bounds, doubles, sample, size * 3 / 4);
        });
    }

    /**
     * Gives the codecs that are tried whatever the model says: BUFF for exact decimals, which it filters without
     * decoding, and LeCo for sorted values, which it finds with its line.
     */
    private static Set<Codec> favourites(long[] values, int size, boolean doubles, WordSample sample) {
        if (doubles) {
            return sample.decimals().exactShare() > 0.8
                            && !sample.decimals().scale().single()
                    ? Set.of(Codec.BUFF)
                    : Set.of();
        }
        return WordColumn.isSorted(values, size) ? Set.of(Codec.LECO) : Set.of();
    }

    /** Plans values in the given codec, however badly it suits them. */
    EncodingPlan pinned(Codec codec, long[] values, int size, boolean doubles) {
        return Objects.requireNonNull(tryPlan(
                codec,
                values,
                size,
                MinMax.of(values, size),
                doubles,
                new Lazy<>(() -> WordSample.of(values, size)),
                size));
    }

    /** Whether a glance shows that the codec would only wrap the same problem. */
    private static boolean isHopeless(Codec codec, long[] values, int size, MinMax bounds, Lazy<WordSample> sample) {
        return switch (codec) {
            case RUN_LENGTH -> RunLengthColumn.countRuns(values, size, 0) > size * 3 / 4;
            case RAMPS ->
                sample.get().commonStep() == 0
                        || RunLengthColumn.countRuns(values, size, sample.get().commonStep()) > size / 2;
            case FREQUENT -> sample.get().frequent().bitsPerValue() >= bounds.width();
            case OUTLIERS -> sample.get().narrowSpan().bitsPerValue() >= bounds.width();
            case ALP -> sample.get().decimals().nearShare() < 0.25;
            case SCALED -> ScaledColumn.stepOf(values, size, bounds.least()) == 1;
            default -> false;
        };
    }

    private @Nullable EncodingPlan tryPlan(
            Codec codec,
            long[] values,
            int size,
            MinMax bounds,
            boolean doubles,
            Lazy<WordSample> sample,
            int maxEntries) {
        long least = bounds.least();
        return switch (codec) {
            case PLAIN -> PackedColumn.planPlain(values, size, bounds);
            case DICTIONARY -> DictionaryColumn.tryPlan(values, size, maxEntries, doubles, below(codec));
            case DEFLATE -> DeflatedColumn.plan(values, size);
            case RUN_LENGTH -> RunLengthColumn.plan(values, size, doubles, below(codec));
            case RAMPS -> RunLengthColumn.planRamps(values, size, sample.get().commonStep(), below(codec));
            case DELTA -> DeltaColumn.plan(values, size);
            case LECO -> LecoPlanner.planFixed(values, size);
            case POLYNOMIAL -> PolynomialPlanner.plan(values, size);
            case FREQUENT -> planFrequent(values, size, doubles, sample.get());
            // BUFF sets outliers aside by itself, so it is of no use for the parts of this codec.
            case OUTLIERS ->
                PatchedColumn.planOutliers(
                        values, size, doubles, sample.get().narrowSpan(), below(Codec.OUTLIERS, Codec.BUFF));
            case BUFF -> BuffPlanner.plan(values, size);
            case ALP -> planAlp(values, size, sample.get().decimals().scale());
            case BIT_SPLIT ->
                BitSplitColumn.plan(values, size, sample.get().split().parameter(), below());
            case SCALED ->
                ScaledColumn.plan(
                        values,
                        size,
                        least,
                        ScaledColumn.stepOf(values, size, least),
                        steps -> below().integers(steps, size));
            default -> throw new IllegalArgumentException(codec + " holds no words");
        };
    }

    private EncodingPlan planFrequent(long[] values, int size, boolean doubles, WordSample sample) {
        long[] common = sample.commonest(1 << sample.frequent().parameter());
        IntChooser parts = below();
        IntChooser narrow = below(Codec.DICTIONARY, Codec.FREQUENT, Codec.OUTLIERS);
        return PatchedColumn.plan(
                values,
                size,
                value -> Arrays.binarySearch(common, value) >= 0,
                (kept, count) -> common.length == 1
                        ? LinearColumn.planConstant(common[0])
                        : DictionaryColumn.plan(kept, count, doubles, narrow),
                (aside, count) -> parts.plan(aside, count, doubles),
                parts);
    }

    /** Plans ALP, with the values that this scale does not come near as patches, which may suit another scale. */
    private EncodingPlan planAlp(long[] words, int size, DecimalScale scale) {
        IntChooser parts = below();
        return PatchedColumn.planIfNeeded(
                words,
                size,
                scale::comesNear,
                (near, count) -> AlpColumn.plan(near, count, scale, parts),
                (far, count) -> parts.plan(far, count, true),
                parts);
    }
}
