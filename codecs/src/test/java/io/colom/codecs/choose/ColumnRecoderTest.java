package io.colom.codecs.choose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.lossy.LossyBandit;
import io.colom.codecs.lossy.LossyCodec;
import io.colom.codecs.lossy.StandardLoss;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** However often a column is recoded, it keeps its promises about the values that were written. */
class ColumnRecoderTest {
    private static final double ANY = Double.POSITIVE_INFINITY;
    private static final Set<LossyCodec> ALL = EnumSet.allOf(LossyCodec.class);
    private static final Double[] ODD = {null, Double.NaN, ANY, -ANY, Double.MAX_VALUE, -0.0, Double.MIN_VALUE};

    private final ColumnRecoder recoder = new ColumnRecoder();
    private final Random random = new Random(1);

    private record Stored(WordColumn column, int sizeBytes) {
        double[] values() {
            return IntStream.range(0, column.size())
                    .mapToDouble(row -> Doubles.fromWord(column.get(row)))
                    .toArray();
        }
    }

    private List<IntFunction<Double>> shapes() {
        return List.of(
                i -> 20 + 5 * Math.sin(i / 90.0) + random.nextGaussian() / 50,
                _ -> random.nextGaussian(),
                i -> 1e9 + i / 100 * 7 % 13 + random.nextDouble() / 1000,
                _ -> -random.nextDouble() / 3,
                _ -> random.nextInt(40) == 0 ? 1000 * random.nextDouble() : 0,
                _ -> 1e-300 * random.nextDouble(),
                i -> i % 11 == 3 ? ODD[random.nextInt(ODD.length)] : (Double) (i / 7.0));
    }

    @ParameterizedTest
    @EnumSource(LossyCodec.class)
    void errorExtremesAndSumHoldThroughEveryHalving(LossyCodec codec) {
        int recodings = 0;
        for (IntFunction<Double> shape : shapes()) {
            for (double maxError : new double[] {1e-4, 0.1, 0.5, ANY}) {
                Double[] written = new Double[new int[] {4096, 1000, 513, 300, 300, 65, 65, 37}[random.nextInt(8)]];
                Arrays.setAll(written, shape);
                LossyBandit only = new LossyBandit(StandardLoss.VALUES, Set.of(codec));
                LossyBandit any = new LossyBandit(StandardLoss.SUMS, ALL);
                for (Stored stored = exact(written); stored != null; recodings++) {
                    check(written, stored.column, maxError);
                    Stored next = halve(stored, maxError, random.nextInt(3) == 0 ? any : only);
                    stored = next == null ? halve(stored, maxError, any) : next;
                }
            }
        }
        assertThat(recodings).isGreaterThan(60);
    }

    @Test
    void cuttingBitsAgainAndAgainEndsAsSmallAsCuttingThemOnce() {
        Double[] written = new Double[4096];
        Arrays.setAll(written, _ -> 8 * random.nextGaussian());
        LossyBandit bandit = new LossyBandit(StandardLoss.VALUES, Set.of(LossyCodec.BUFF));

        Stored once = recode(exact(written), 0, 0.5, bandit);
        Stored last = exact(written);
        for (Stored next = last; next != null; next = halve(last, 0.5, bandit)) {
            last = next;
        }

        assertThat(last.values()).isEqualTo(once.values());
        assertThat(last.column.maxError()).isBetween(0.49, 0.5);
    }

    @ParameterizedTest
    @EnumSource(LossyCodec.class)
    void halvingAboutHalves(LossyCodec codec) {
        Double[] written = new Double[4096];
        Arrays.setAll(written, shapes().getFirst());
        LossyBandit bandit = new LossyBandit(StandardLoss.VALUES, Set.of(codec));

        for (Stored stored = exact(written); stored.sizeBytes > 500; ) {
            Stored next = halve(stored, ANY, bandit);
            assertThat((double) next.sizeBytes / stored.sizeBytes).isBetween(0.25, 0.6);
            assertThat(next.column.encoding()).isEqualToIgnoringCase("lossy " + codec);
            stored = next;
        }
    }

    @Test
    void banditFollowsItsTargetAndDataThatChanges() {
        ToDoubleBiFunction<double[], double[]> unchanged = (before, after) -> IntStream.range(0, before.length)
                .filter(i -> Math.abs(before[i] - after[i]) > 1)
                .count();
        IntFunction<Double> waves = i -> 50 * Math.sin(i / 3.0) + random.nextGaussian();
        IntFunction<Double> switches = i -> i / 150 % 2 * 40 + random.nextGaussian() / 10;

        for (ToDoubleBiFunction<double[], double[]> loss :
                List.of(StandardLoss.VALUES, StandardLoss.SUMS, StandardLoss.EXTREMES, unchanged)) {
            LossyBandit bandit = new LossyBandit(loss, ALL);
            for (IntFunction<Double> shape : List.of(waves, switches)) {
                Double[] written = new Double[512];
                Arrays.setAll(written, shape);
                Stored exact = exact(written);
                double best = ALL.stream()
                        .map(codec -> recode(exact, 200, ANY, new LossyBandit(loss, Set.of(codec))))
                        .filter(stored -> stored.sizeBytes < 260)
                        .mapToDouble(stored -> loss.applyAsDouble(exact.values(), stored.values()))
                        .min()
                        .orElseThrow();

                List<Double> losses = IntStream.range(0, 150)
                        .mapToObj(_ -> loss.applyAsDouble(
                                exact.values(), recode(exact, 200, ANY, bandit).values()))
                        .toList();

                assertThat(losses.getLast()).as("%s: %s", loss, losses).isLessThanOrEqualTo(best);
            }
        }
    }

    private static void check(Double[] written, WordColumn column, double maxError) {
        WordColumn errors = column.errors(false);
        DoubleSummaryStatistics were = new DoubleSummaryStatistics();
        DoubleSummaryStatistics are = new DoubleSummaryStatistics();
        for (int row = 0; row < written.length; row++) {
            if (column.isNull(row) != (written[row] == null)) {
                throw new AssertionError("null has changed in row " + row);
            } else if (written[row] != null) {
                double value = Doubles.fromWord(column.get(row));
                double bound = Doubles.fromWord(errors.get(row));
                boolean isWithin = written[row].equals(value)
                        || new BigDecimal(value)
                                        .subtract(new BigDecimal(written[row]))
                                        .abs()
                                        .compareTo(new BigDecimal(bound))
                                <= 0;
                if (!isWithin || bound > maxError) {
                    throw new AssertionError(written[row] + " is " + value + " within " + bound + " of " + maxError);
                }
                were.accept(written[row]);
                are.accept(value);
            }
        }
        Selection present = new Selection();
        present.selectAll(written.length);
        column.dropNulls(present);
        assertThat(List.of(are.getMin(), are.getMax())).containsExactly(were.getMin(), were.getMax());
        if (Double.isFinite(were.getSum())) {
            double scale = Math.max(Math.abs(were.getMin()), Math.abs(were.getMax()));
            assertThat(column.sumOfDoubles(present)).isCloseTo(were.getSum(), within(scale * 1e-9));
            assertThat(column.errors(true).sumOfDoubles(present)).isZero();
        }
    }

    private static Stored exact(Double[] values) {
        Selection nulls = new Selection();
        nulls.selectNone(values.length);
        IntStream.range(0, values.length).filter(row -> values[row] == null).forEach(nulls::add);
        long[] words = Arrays.stream(values)
                .mapToLong(value -> Doubles.toWord(Objects.requireNonNullElse(value, 0.0)))
                .toArray();
        ByteSink out = new ByteSink();
        new ColumnWriter(ColumnWriter.Effort.ENCODE).writeWords(0, words, nulls, true, out);
        return read(out, values.length);
    }

    private Stored halve(Stored stored, double maxError, LossyBandit bandit) {
        return recode(stored, stored.sizeBytes / 2, maxError, bandit);
    }

    private Stored recode(Stored stored, int targetBytes, double maxError, LossyBandit bandit) {
        ByteSink out = new ByteSink();
        return recoder.recode(stored.column, stored.sizeBytes, targetBytes, maxError, bandit, out)
                ? read(out, stored.column.size())
                : null;
    }

    private static Stored read(ByteSink out, int size) {
        return new Stored(new WordColumn(new ByteScanner(out.array(), 0, out.size()), size), out.size());
    }
}
