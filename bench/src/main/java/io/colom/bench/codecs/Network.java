package io.colom.bench.codecs;

import io.colom.codecs.choose.CodecModel;
import io.colom.codecs.choose.CodecSearch;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Fits a {@link CodecModel} to examples, by Adam on small batches. The same seed and examples give the same weights.
 */
final class Network {
    private static final int HIDDEN_UNITS = 48;
    private static final int BATCH = 32;
    private static final double FIRST_RATE = 0.006;

    /** Errors beyond this count linearly, since a few outcomes are wild. */
    private static final double HUBER_LIMIT = 0.15;

    /** A codec that is far behind the best, and is predicted to be, matters little. */
    private static final double NEAR_BEST = 0.6;

    private static final double FAR_WEIGHT = 0.1;

    private final Random random;
    private final Layer hidden;
    private final Layer outputs;

    private Network(int inputs, Random random) {
        this.random = random;
        hidden = new Layer(HIDDEN_UNITS, inputs);
        outputs = new Layer(CodecModel.OUTPUTS, HIDDEN_UNITS);
    }

    static CodecModel train(List<CodecSearch.Example> examples, int steps, Random random) {
        Network network = new Network(examples.getFirst().inputs().length, random);
        for (int step = 0; step < steps; step++) {
            for (int i = 0; i < BATCH; i++) {
                network.addGradients(examples.get(random.nextInt(examples.size())));
            }
            double rate = FIRST_RATE * Math.min((step + 1) / 200.0, 1 - (double) step / steps);
            network.hidden.descend(rate);
            network.outputs.descend(rate);
        }
        return new CodecModel(network.hidden.weights, network.outputs.weights);
    }

    private void addGradients(CodecSearch.Example example) {
        double[] activations = new double[HIDDEN_UNITS];
        Arrays.setAll(activations, unit -> Math.max(0, hidden.weigh(unit, example.inputs())));
        double best = 0;
        for (double outcome : example.outcomes()) {
            best = outcome < best ? outcome : best;
        }
        double[] blame = new double[HIDDEN_UNITS];
        for (int codec = 0; codec < CodecModel.OUTPUTS; codec++) {
            double outcome = example.outcomes()[codec];
            if (!Double.isNaN(outcome)) {
                double prediction = outputs.weigh(codec, activations);
                double slope = Math.clamp(prediction - outcome, -HUBER_LIMIT, HUBER_LIMIT)
                        * (Math.min(prediction, outcome) < best + NEAR_BEST ? 1 : FAR_WEIGHT);
                outputs.addGradient(codec, activations, slope);
                for (int unit = 0; unit < HIDDEN_UNITS; unit++) {
                    blame[unit] += slope * outputs.weights[codec][unit + 1];
                }
            }
        }
        for (int unit = 0; unit < HIDDEN_UNITS; unit++) {
            if (activations[unit] > 0) {
                hidden.addGradient(unit, example.inputs(), blame[unit]);
            }
        }
    }

    /** For each unit its bias and then its weights, and the same for their gradients and Adam's two averages. */
    private final class Layer {
        final double[][] weights;
        final double[][] gradients;
        final double[][] means;
        final double[][] squares;

        Layer(int units, int inputs) {
            weights = new double[units][inputs + 1];
            gradients = new double[units][inputs + 1];
            means = new double[units][inputs + 1];
            squares = new double[units][inputs + 1];
            for (double[] unit : weights) {
                Arrays.setAll(unit, _ -> (random.nextDouble() - 0.5) / Math.sqrt(inputs));
            }
        }

        double weigh(int unit, double[] inputs) {
            double sum = weights[unit][0];
            for (int i = 0; i < inputs.length; i++) {
                sum += weights[unit][i + 1] * inputs[i];
            }
            return sum;
        }

        void addGradient(int unit, double[] inputs, double slope) {
            gradients[unit][0] += slope;
            for (int i = 0; i < inputs.length; i++) {
                gradients[unit][i + 1] += slope * inputs[i];
            }
        }

        void descend(double rate) {
            for (int unit = 0; unit < weights.length; unit++) {
                for (int i = 0; i < weights[unit].length; i++) {
                    double gradient = gradients[unit][i];
                    // The tiny term keeps an idle unit's averages from decaying into slow subnormal numbers.
                    means[unit][i] += 0.1 * (gradient - means[unit][i]) + 1e-30;
                    squares[unit][i] += 0.01 * (gradient * gradient - squares[unit][i]) + 1e-30;
                    weights[unit][i] -=
                            rate * (means[unit][i] / (Math.sqrt(squares[unit][i]) + 1e-6) + 0.01 * weights[unit][i]);
                    gradients[unit][i] = 0;
                }
            }
        }
    }
}
