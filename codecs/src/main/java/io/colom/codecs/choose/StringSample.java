package io.colom.codecs.choose;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.column.Alphabet;
import io.colom.codecs.column.Decimals;
import io.colom.codecs.column.Logarithms;
import io.colom.codecs.column.NumberLists;
import io.colom.codecs.column.Tokenizer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A sample of a few dozen of a column's strings, and the features by which a {@link CodecModel} ranks codecs. */
final class StringSample {
    private static final int FEATURES = 24;

    private static final int MAX_ROWS = 48;
    private static final int MAX_BYTES = 4 << 10;
    private static final int MAX_PIECE_BYTES = 256;
    private static final int GRAM_BITS = 12;

    private final StringList values;
    private final int[] rows;
    private final double bytes;

    StringSample(StringList values) {
        this.values = values;
        int size = values.size();
        int count = Math.min(size, Math.min(MAX_ROWS, MAX_BYTES / Math.clamp(values.totalBytes() / size, 1, 128)));
        rows = new int[count];
        Arrays.setAll(rows, i -> i * size / count + ((i * 0x9E3779B1) >>> 16) % (size / count));
        bytes = Math.max(
                1, Arrays.stream(rows).map(row -> end(row) - values.start(row)).sum());
    }

    private int end(int row) {
        return Math.min(values.end(row), values.start(row) + MAX_PIECE_BYTES);
    }

    /** Whether over three quarters of the sampled strings have the same shape, and that has punctuation in it. */
    boolean hasOneShape() {
        StringList shapes = new StringList();
        for (int row : rows) {
            Tokenizer.WORDS.appendShape(values.array(), values.start(row), end(row), shapes.data());
            shapes.endString();
        }
        int middle = rows.length / 2;
        return shapes.length(middle) > 1
                && IntStream.range(0, rows.length)
                                .filter(i -> shapes.compare(i, middle) == 0)
                                .count()
                        > rows.length * 3 / 4;
    }

    /** Gives the shape of the first sampled string that is a list of numbers, or null if none is. */
    NumberLists.@Nullable Shape listShape() {
        for (int row : rows) {
            NumberLists.Shape shape = NumberLists.Shape.of(values.array(), values.start(row), values.end(row));
            if (shape != null) {
                return shape;
            }
        }
        return null;
    }

    /**
     * Computes the model's features.
     *
     * @param distinct how many different strings the whole column has, or its size if they are very many
     */
    double[] features(int distinct) {
        double[] features = new double[FEATURES];
        features[0] = Logarithms.log2(values.size()) / 4 - 2;
        features[1] = Logarithms.log2((double) values.totalBytes() / values.size() + 0.5) / 2 - 2;
        features[2] = Logarithms.log2(values.totalBytes() + 1.0) / 4 - 3;
        features[3] = Logarithms.log2((double) distinct / values.size()) / 2;
        features[4] =
                Logarithms.log2(Logarithms.log2(distinct + 1.0) * values.size() / (8.0 * values.totalBytes() + 1));
        describeStrings(features, 5);
        describeBytes(features, 11);
        describeShapes(Tokenizer.WORDS, features, 16);
        describeShapes(Tokenizer.DIGITS, features, 20);
        return features;
    }

    private void describeStrings(double[] features, int at) {
        byte[] array = values.array();
        NumberLists.Shape list = listShape();
        int middleLength = values.length(rows[rows.length / 2]);
        for (int row : rows) {
            int start = values.start(row);
            int end = end(row);
            int alphabet = Alphabet.smallestFor(array, start, end);
            int before = Math.max(0, row - 1);
            int differsAt = Arrays.mismatch(array, start, end, array, values.start(before), end(before));
            features[at] += (start == end ? 1.0 : 0) / rows.length;
            features[at + 1] += (values.length(row) == middleLength ? 1.0 : 0) / rows.length;
            features[at + 2] += (Decimals.parse(array, start, end) == Decimals.NONE ? 0 : 1.0) / rows.length;
            features[at + 3] += (end - start)
                    * (alphabet < 0 ? 0 : 2 - Alphabet.ALL.get(alphabet).bitsPerDigit() / 4)
                    / bytes;
            features[at + 4] += (differsAt < 0 ? end - start : differsAt) / bytes;
            boolean listed = list != null && list.parse(array, start, values.end(row), _ -> {}) > 0;
            features[at + 5] += (listed ? end - start : 0) / bytes;
        }
    }

    /** Fills in the features of bytes: entropy, digits, and how often four recur, in any string and in their own. */
    private void describeBytes(double[] features, int at) {
        byte[] array = values.array();
        int[] counts = new int[1 << Byte.SIZE];
        int[] seen = new int[1 << GRAM_BITS];
        int digits = 0;
        int repeats = 0;
        int ownRepeats = 0;
        for (int row : rows) {
            for (int i = values.start(row), end = end(row); i < end; i++) {
                counts[array[i] & 0xFF]++;
                digits += Tokenizer.DIGITS.inFirstClass(array[i]) ? 1 : 0;
                if (i + Integer.BYTES <= end) {
                    int gram = Words.getInt(array, i);
                    int slot = (gram * 0x9E3779B1) >>> -GRAM_BITS;
                    boolean known = seen[slot] > 0 && Words.getInt(array, seen[slot] - 1) == gram;
                    repeats += known ? 1 : 0;
                    ownRepeats += known && seen[slot] > values.start(row) ? 1 : 0;
                    seen[slot] = i + 1;
                }
            }
        }
        features[at] = Logarithms.entropy(counts, counts.length, (int) bytes) / 2 - 2;
        features[at + 1] = digits / bytes;
        features[at + 2] = repeats / bytes;
        features[at + 3] = Logarithms.log2(1.02 - repeats / bytes) / 2;
        features[at + 4] = ownRepeats / bytes;
    }

    /** Fills in the features of patterns, by comparing each string, token by token, with the last of its shape. */
    private void describeShapes(Tokenizer tokenizer, double[] features, int at) {
        byte[] array = values.array();
        StringList shapes = new StringList();
        double matchedBytes = 1;
        double numeralBits = 0;
        double textBytes = 0;
        double fields = 0;
        for (int i = 0; i < rows.length; i++) {
            tokenizer.appendShape(array, values.start(rows[i]), end(rows[i]), shapes.data());
            shapes.endString();
            int twin = i - 1;
            while (twin >= 0 && (shapes.length(twin) != shapes.length(i) || shapes.compare(twin, i) != 0)) {
                twin--;
            }
            features[at] += (twin < 0 ? 1.0 : 0) / rows.length;
            int other = twin < 0 ? 0 : values.start(rows[twin]);
            for (int from = values.start(rows[i]); twin >= 0 && from < end(rows[i]); ) {
                int to = tokenizer.tokenEnd(array, from, end(rows[i]));
                int otherEnd = tokenizer.tokenEnd(array, other, end(rows[twin]));
                if (!Arrays.equals(array, from, to, array, other, otherEnd)) {
                    int alphabet = Alphabet.smallestFor(array, from, to);
                    boolean numeral = alphabet == 0 || (alphabet > 0 && to - from == otherEnd - other);
                    numeralBits += numeral ? (to - from) * (alphabet == 0 ? 3.3 : alphabet < 3 ? 4 : 5.5) : 0;
                    textBytes += numeral ? 0 : to - from;
                    fields++;
                }
                matchedBytes += to - from;
                from = to;
                other = otherEnd;
            }
        }
        features[at + 1] = Logarithms.log2(numeralBits / Byte.SIZE / matchedBytes + 0.01) / 2;
        features[at + 2] = Logarithms.log2(textBytes / matchedBytes + 0.01) / 2;
        features[at + 3] = Logarithms.log2(fields / matchedBytes + 0.005) / 2;
    }
}
