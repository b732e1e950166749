package io.colom.codecs.choose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.codecs.column.Codec;
import io.colom.codecs.column.EncodingPlan;
import io.colom.codecs.column.Tradeoff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Which codecs are tried, with made-up plans and a made-up clock. */
class CodecSearchTest {
    private static final long PLAIN_BYTES = 10_000;
    private static final Set<Codec> CANDIDATES =
            EnumSet.of(Codec.DICTIONARY, Codec.RUN_LENGTH, Codec.DELTA, Codec.LECO, Codec.POLYNOMIAL);

    private final Map<Codec, Long> sizes = new EnumMap<>(Codec.class);
    private final Map<Codec, Long> trialNanos = new EnumMap<>(Codec.class);
    private final List<Codec> tried = new ArrayList<>();
    private long now;

    /** It believes in dictionaries, whatever the data. */
    private static CodecModel prejudiced() {
        double[][] outputs = new double[CodecModel.OUTPUTS][2];
        Arrays.stream(outputs).forEach(unit -> unit[0] = CodecModel.USELESS);
        outputs[Codec.DICTIONARY.output()][0] = -1;
        return new CodecModel(new double[1][4], outputs);
    }

    private CodecSearch learned(long seed) {
        return CodecSearch.learned(Tradeoff.SIZE, _ -> prejudiced(), () -> now, seed);
    }

    private long bytesChosen(CodecSearch search, Bandit bandit) {
        CodecSearch.Question question = new CodecSearch.Question(false, 1, () -> new double[0], CANDIDATES, Set::of);
        return search.best(question, EncodingPlan.of(PLAIN_BYTES, _ -> {}), bandit, codec -> {
                    tried.add(codec);
                    now += trialNanos.getOrDefault(codec, 1000L);
                    return EncodingPlan.of(sizes.getOrDefault(codec, 2 * PLAIN_BYTES), _ -> {});
                })
                .sizeBytes();
    }

    private long[] run(CodecSearch search, Bandit bandit, int batches) {
        return LongStream.generate(() -> bytesChosen(search, bandit))
                .limit(batches)
                .toArray();
    }

    @Test
    void modelAloneTriesOnlyWhatItBelievesIn() {
        sizes.putAll(Map.of(Codec.DICTIONARY, 5000L, Codec.DELTA, 1000L));

        assertEquals(5000, bytesChosen(learned(0), null));
        assertEquals(List.of(Codec.DICTIONARY), tried);
        assertEquals(1000, bytesChosen(CodecSearch.exhaustive(Tradeoff.SIZE), null));
    }

    @Test
    void banditFindsWhatTheModelMissesAndFollowsADrift() {
        CodecSearch search = learned(1);
        Bandit bandit = search.newBandit(0);
        sizes.putAll(Map.of(Codec.DICTIONARY, 5000L, Codec.DELTA, 1000L));
        run(search, bandit, 400);
        tried.clear();

        assertThat(run(search, bandit, 50)).containsOnly(1000);
        assertThat(tried).hasSizeLessThan(65);

        sizes.putAll(Map.of(Codec.DELTA, 9000L, Codec.LECO, 2000L));
        assertEquals(5000, bytesChosen(search, bandit));
        run(search, bandit, 400);
        assertThat(run(search, bandit, 50)).containsOnly(2000);
    }

    @Test
    void codecThatIsSlowToTryIsExploredLess() {
        CodecSearch search = learned(2);
        sizes.put(Codec.DICTIONARY, 5000L);
        trialNanos.put(Codec.LECO, 10_000_000L);
        run(search, search.newBandit(0), 2000);

        assertThat(Collections.frequency(tried, Codec.DELTA)).isGreaterThan(20);
        assertThat(Collections.frequency(tried, Codec.LECO)).isBetween(1, 5);
    }

    @Test
    void sameSeedAndClockReplayTheSameTrials() {
        List<List<Codec>> histories = new ArrayList<>();
        for (long seed : new long[] {3, 3, 4}) {
            tried.clear();
            run(learned(seed), learned(seed).newBandit(0), 200);
            histories.add(List.copyOf(tried));
        }
        assertThat(histories.get(0)).isEqualTo(histories.get(1)).isNotEqualTo(histories.get(2));
    }

    @Test
    void slowerCodecMustSaveMoreUnderAQuickerAim() {
        sizes.put(Codec.DELTA, 8200L);
        assertEquals(PLAIN_BYTES, bytesChosen(CodecSearch.exhaustive(Tradeoff.SPEED), null));
        assertEquals(8200, bytesChosen(CodecSearch.exhaustive(Tradeoff.BALANCE), null));

        sizes.put(Codec.DELTA, 9700L);
        assertEquals(PLAIN_BYTES, bytesChosen(CodecSearch.exhaustive(Tradeoff.BALANCE), null));
        assertEquals(9700, bytesChosen(CodecSearch.exhaustive(Tradeoff.SIZE), null));
    }

    @Test
    void modelsSurviveTheirTextAndHaveAnOutputForEachCodec() {
        assertThat(Stream.of(Codec.values()).filter(codec -> codec != Codec.MOP).map(Codec::output))
                .isEqualTo(IntStream.range(0, CodecModel.OUTPUTS).boxed().toList());
        for (boolean strings : new boolean[] {false, true}) {
            double[] inputs = new Random(6).doubles(20).toArray();
            CodecModel model = CodecModel.builtIn(strings);
            assertArrayEquals(
                    model.predict(inputs), CodecModel.parse(model.toText()).predict(inputs));
        }
    }

    @Test
    void modelThatIsOlderThanSomeCodecsStillRanksTheOthers() {
        CodecModel ofTwoCodecs = CodecModel.parse("0 1000\n-1000 0\n0 -500\n");

        double[] predictions = ofTwoCodecs.predict(new double[] {4});

        assertThat(predictions).hasSize(CodecModel.OUTPUTS).startsWith(-1, -2);
        assertThat(Arrays.copyOfRange(predictions, 2, CodecModel.OUTPUTS)).containsOnly(CodecModel.USELESS);
    }
}
