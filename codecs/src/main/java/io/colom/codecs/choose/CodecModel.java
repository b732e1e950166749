package io.colom.codecs.choose;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.colom.codecs.column.Codec;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A small neural network that predicts, from the features of a sample, how each codec will do on a column: the
 * logarithm to base two of its cost over the plain size. Immutable. {@code colom bench chooser} trains it.
 *
 * <p>It has one hidden layer of rectified units. As text it is a line for each unit, hidden ones first: its bias and
 * then its weights, in thousandths. There is an output for each {@link Codec} but MOP, in their order.
 */
public final class CodecModel {
    public static final int OUTPUTS = Codec.MOP.output();

    /** The prediction for a codec that is of no use. */
    static final double USELESS = 0.3;

    private static final double UNIT = 1000;

    private final double[][] hidden;
    private final double[][] outputs;

    /** Makes a model from a row for each unit: its bias and then its weights. They are rounded as in the text form. */
    public CodecModel(double[][] hidden, double[][] outputs) {
        this.hidden = rounded(hidden);
        this.outputs = rounded(outputs);
    }

    private static double[][] rounded(double[][] units) {
        return Arrays.stream(units)
                .map(unit -> Arrays.stream(unit)
                        .map(weight -> Math.round(weight * UNIT) / UNIT)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Gives the model that ships with the library, for strings or else for words. */
    public static CodecModel builtIn(boolean strings) {
        return strings ? BuiltIn.STRINGS : BuiltIn.WORDS;
    }

    /** Gives the name of a built-in model's resource file. */
    public static String fileName(boolean strings) {
        return strings ? "strings.model" : "words.model";
    }

    /** Holds the built-in models, so that they are loaded only at their first use. */
    private static final class BuiltIn {
        static final CodecModel WORDS = load(fileName(false));
        static final CodecModel STRINGS = load(fileName(true));

        private static CodecModel load(String name) {
            try (InputStream in = Objects.requireNonNull(CodecModel.class.getResourceAsStream(name), name)) {
                return parse(new String(in.readAllBytes(), US_ASCII));
            } catch (IOException e) {
                throw new UncheckedIOException("cannot read " + name, e);
            }
        }
    }

    static CodecModel parse(String text) {
        double[][] units = text.lines()
                .map(line -> Arrays.stream(line.split(" ", -1))
                        .mapToDouble(weight -> Integer.parseInt(weight) / UNIT)
                        .toArray())
                .toArray(double[][]::new);
        int count = units[units.length - 1].length - 1; // An output has a bias, and a weight for each hidden unit.
        return new CodecModel(Arrays.copyOf(units, count), Arrays.copyOfRange(units, count, units.length));
    }

    public String toText() {
        return Stream.concat(Arrays.stream(hidden), Arrays.stream(outputs))
                .map(unit -> Arrays.stream(unit)
                        .mapToObj(weight -> Long.toString(Math.round(weight * UNIT)))
                        .collect(Collectors.joining(" ", "", "\n")))
                .collect(Collectors.joining());
    }

    /** Predicts each codec's outcome, in their order. A codec newer than the model is left to the {@link Bandit}. */
    double[] predict(double[] inputs) {
        double[] activations = new double[hidden.length];
        Arrays.setAll(activations, unit -> Math.max(0, weigh(hidden[unit], inputs)));
        double[] predictions = new double[OUTPUTS];
        Arrays.setAll(predictions, unit -> unit < outputs.length ? weigh(outputs[unit], activations) : USELESS);
        return predictions;
    }

    private static double weigh(double[] unit, double[] inputs) {
        double sum = unit[0];
        for (int i = 0; i < inputs.length; i++) {
            sum += unit[i + 1] * inputs[i];
        }
        return sum;
    }
}
