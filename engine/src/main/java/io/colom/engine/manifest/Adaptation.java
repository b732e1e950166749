package io.colom.engine.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.compaction.Tree;
import io.colom.cost.Cost;
import io.colom.cost.Experience;
import io.colom.cost.LevelFormat;
import io.colom.cost.Usage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the cost model has learned about one keyspace's use, and the formats that it chose. The manifest stores it.
 *
 * <pre>
 * varint  n, which is 0 or the number of levels; then for each level, the name of its format as a string
 * varint  n, then n numbers as f64: the counts in the order of {@link Usage}, each level's repaid share, and each
 *         level's saving in the order of {@link Cost}, and any {@link Experience}. A reader
 *         skips any more, and takes missing ones for zero
 * </pre>
 *
 * @param formats for each level; empty until the cost model has chosen any, and so are the other two lists
 * @param repaid for each level, the time that reads have lost to its files in the wrong format, as a share of the time
 *     to rewrite those files
 * @param savings what each level's format saves. They are kept since whoever asks for the reason may have opened the
 *     store with other options than those that the choice went by
 * @param experience what the store has measured; nothing until it has chosen formats
 */
public record Adaptation(
        List<LevelFormat> formats, Usage usage, List<Double> repaid, List<Cost> savings, Experience experience) {
    public static final Adaptation NONE = new Adaptation(List.of(), Usage.NONE, List.of(), List.of(), Experience.NONE);
    public static final double MAX_COUNT = 1e30;

    private static final int FIRST_SAVING = Usage.COUNTS + Tree.LEVELS;
    private static final int FIRST_EXPERIENCE = FIRST_SAVING + Tree.LEVELS * Cost.PARTS;

    public Adaptation with(Usage newer) {
        return new Adaptation(formats, newer, repaid, savings, experience);
    }

    void encode(ByteSink out) {
        out.putVarint(formats.size());
        formats.forEach(format -> out.putString(format.name().getBytes(UTF_8)));
        List<Double> numbers = new ArrayList<>();
        DoubleStream.of(usage.counts()).forEach(numbers::add);
        numbers.addAll(repaid);
        savings.forEach(saving -> numbers.addAll(saving.parts().values()));
        if (!experience.equals(Experience.NONE)) {
            DoubleStream.of(experience.numbers()).forEach(numbers::add);
        }
        out.putVarint(numbers.size());
        numbers.forEach(number -> out.putLong(Double.doubleToLongBits(number)));
    }

    static Adaptation decode(ByteScanner in) {
        List<LevelFormat> formats = new ArrayList<>();
        for (int n = in.getCount(Tree.LEVELS); n > 0; n--) {
            String name = new String(in.getString(), UTF_8);
            formats.add(Stream.of(LevelFormat.values())
                    .filter(format -> format.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> new MalformedDataException("a level has an unknown format")));
        }
        double[] stored = new double[in.getCount(in.remaining() / Long.BYTES)];
        Arrays.setAll(stored, _ -> Double.longBitsToDouble(in.getLong()));
        double[] numbers = Arrays.copyOf(stored, FIRST_EXPERIENCE + Experience.NUMBERS);
        if (formats.size() % Tree.LEVELS != 0
                || !DoubleStream.of(numbers).allMatch(Double::isFinite)
                || !Arrays.stream(numbers, 0, FIRST_SAVING).allMatch(count -> count >= 0 && count <= MAX_COUNT)) {
            throw new MalformedDataException("a keyspace lacks a level's format, or has an impossible count");
        }
        return new Adaptation(
                List.copyOf(formats),
                Usage.of(numbers),
                Arrays.stream(numbers, Usage.COUNTS, Usage.COUNTS + formats.size())
                        .boxed()
                        .toList(),
                IntStream.iterate(FIRST_SAVING, at -> at + Cost.PARTS)
                        .limit(formats.size())
                        .mapToObj(at -> new Cost(
                                numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3], numbers[at + 4]))
                        .toList(),
                formats.isEmpty() ? Experience.NONE : experience(numbers));
    }

    private static Experience experience(double[] numbers) {
        try {
            return Experience.of(Arrays.copyOfRange(numbers, FIRST_EXPERIENCE, numbers.length));
        } catch (IllegalArgumentException e) {
            throw new MalformedDataException("a keyspace has an impossible measurement: " + e.getMessage());
        }
    }
}
