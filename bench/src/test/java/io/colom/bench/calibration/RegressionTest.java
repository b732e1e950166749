package io.colom.bench.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.colom.cost.Curve;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class RegressionTest {
    private static List<Curve.Sample> samples(DoubleUnaryOperator nanos) {
        return DoubleStream.of(1e3, 1e4, 1e5, 1e6)
                .mapToObj(x -> new Curve.Sample(x, nanos.applyAsDouble(x)))
                .toList();
    }

    @Test
    void exactSamplesGiveTheirLines() {
        Curve lookups = Regression.lookups(samples(x -> 35 * Math.log(x) - 200));
        Curve merges = Regression.merges(samples(x -> 400 * x + 70_000));

        assertThat(new double[] {lookups.slope(), lookups.intercept(), lookups.rSquared()})
                .containsExactly(new double[] {35, -200, 1}, within(1e-6));
        assertThat(new double[] {merges.slope(), merges.intercept(), merges.rSquared()})
                .containsExactly(new double[] {400, 70_000, 1}, within(1e-6));
    }

    @Test
    void runsSmallerThanAnySampleNeverCostLessThanTheLeastThatWasMeasured() {
        assertThat(Regression.lookups(samples(x -> 35 * Math.log(x) - 200)).lookupNanos(2))
                .isEqualTo(35 * Math.log(1e3) - 200);
        assertThat(Regression.merges(samples(x -> 400 * x - 300_000)).mergeNanosPerEntry(2))
                .isEqualTo(100);
    }

    @Test
    void noiseInTheLargestMergeLeavesSmallOnesAlone() {
        Curve merges = Regression.merges(samples(x -> x == 1e6 ? 440 * x : 400 * x));

        // An unweighted fit would price the smallest below zero.
        assertThat(merges.slope() + merges.intercept() / 1e3).isCloseTo(400, withinPercentage(15));
        assertThat(merges.rSquared()).isBetween(0.999, 0.9999);
    }
}
