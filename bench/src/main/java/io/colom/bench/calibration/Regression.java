package io.colom.bench.calibration;

import io.colom.cost.Curve;
import java.util.List;
import org.hipparchus.stat.regression.SimpleRegression;

/** Fits the model's two curves by least squares. */
final class Regression {
    private Regression() {}

    static Curve lookups(List<Curve.Sample> samples) {
        SimpleRegression fit = new SimpleRegression();
        samples.forEach(sample -> fit.addData(Math.log(sample.entries()), sample.nanos()));
        double least = samples.stream().mapToDouble(Curve.Sample::nanos).min().orElseThrow();
        // Samples that are all alike leave nothing to explain, and so have no R squared.
        return new Curve(fit.getSlope(), fit.getIntercept(), least, orZero(fit.getRSquare()), samples);
    }

    /**
     * Each error is weighed against the size of its merge, by fitting {@code u(x) / x} to {@code 1 / x}. Unweighted,
     * the noise of the largest merge would go into the intercept, and from there into every entry of a small one.
     */
    static Curve merges(List<Curve.Sample> samples) {
        SimpleRegression fit = new SimpleRegression();
        SimpleRegression unweighted = new SimpleRegression();
        samples.forEach(sample -> fit.addData(1 / sample.entries(), sample.nanos() / sample.entries()));
        samples.forEach(sample -> unweighted.addData(sample.entries(), sample.nanos()));
        double slope = fit.getIntercept();
        double intercept = fit.getSlope();
        double unexplained = samples.stream()
                .mapToDouble(sample -> Math.pow(slope * sample.entries() + intercept - sample.nanos(), 2))
                .sum();
        double least = samples.stream()
                .mapToDouble(sample -> sample.nanos() / sample.entries())
                .min()
                .orElseThrow();
        return new Curve(slope, intercept, least, orZero(1 - unexplained / unweighted.getTotalSumSquares()), samples);
    }

    private static double orZero(double number) {
        return Double.isFinite(number) ? number : 0;
    }
}
