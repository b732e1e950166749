package io.colom.engine.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.ByteScanner;
import io.colom.codecs.ByteSink;
import io.colom.codecs.MalformedDataException;
import io.colom.compaction.Tree;
import io.colom.cost.LevelFormat;
import io.colom.cost.Usage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * What a store has learned about one keyspace.
 *
 * <pre>
 * varint  n, which is 0 or the number of levels; then for each level, the name of its format as a string
 * varint  n, then n counts as f64, in the order of {@link Usage}; a reader skips those that it does not know
 * </pre>
 *
 * @param formats for each level; empty until the cost model has chosen any
 */
public record Adaptation(List<LevelFormat> formats, Usage usage) {
    public static final Adaptation NONE = new Adaptation(List.of(), Usage.NONE);

    private static final double MAX_COUNT = 1e30;

    void encode(ByteSink out) {
        out.putVarint(formats.size());
        formats.forEach(format -> out.putString(format.name().getBytes(UTF_8)));
        out.putVarint(Usage.COUNTS);
        for (double count : usage.counts()) {
            out.putLong(Double.doubleToLongBits(count));
        }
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
        double[] counts = new double[in.getCount(in.remaining() / Long.BYTES)];
        Arrays.setAll(counts, _ -> Double.longBitsToDouble(in.getLong()));
        if (formats.size() % Tree.LEVELS != 0
                || !DoubleStream.of(counts).allMatch(count -> count >= 0 && count <= MAX_COUNT)) {
            throw new MalformedDataException("a keyspace lacks a level's format, or has an impossible count");
        }
        return new Adaptation(List.copyOf(formats), Usage.of(Arrays.copyOf(counts, Usage.COUNTS)));
    }
}
