package io.colom.bench.calibration;

import io.colom.cost.Curve;
import java.util.List;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.stat.regression.OLSMultipleLinearRegression;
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
     * A merge's variance grows with its size, so each equation is divided by the root of that. Otherwise the noise of
     * the largest merge would go into the intercept, and from there into every entry of a small one.
     */
    static Curve merges(List<Curve.Sample> samples) {
        OLSMultipleLinearRegression fit = new OLSMultipleLinearRegression();
        fit.setNoIntercept(true);
        fit.newSampleData(
                samples.stream()
                        .mapToDouble(sample -> sample.nanos() / Math.sqrt(sample.entries()))
                        .toArray(),
                samples.stream()
                        .map(sample -> new double[] {Math.sqrt(sample.entries()), 1 / Math.sqrt(sample.entries())})
                        .toArray(double[][]::new));
        double slope = fit.estimateRegressionParameters()[0];
        double intercept = fit.estimateRegressionParameters()[1];
        double total = samples.size()
                * StatUtils.populationVariance(
                        samples.stream().mapToDouble(Curve.Sample::nanos).toArray());
        double unexplained = samples.stream()
                .mapToDouble(sample -> Math.pow(slope * sample.entries() + intercept - sample.nanos(), 2))
                .sum();
        double least = samples.stream()
                .mapToDouble(sample -> sample.nanos() / sample.entries())
                .min()
                .orElseThrow();
        return new Curve(slope, intercept, least, orZero(1 - unexplained / total), samples);
    }

    private static double orZero(double number) {
        return Double.isFinite(number) ? number : 0;
    }
}
