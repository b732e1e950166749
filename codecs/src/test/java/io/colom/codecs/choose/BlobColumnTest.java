package io.colom.codecs.choose;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Lz4Encoder;
import io.colom.codecs.bytes.Lz4Test;
import io.colom.codecs.bytes.Placements;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.BlobColumn;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlobColumnTest {
    private final Random random = new Random(7);
    private final BlobColumnWriter writer = new BlobColumnWriter();
    private String description;

    @Test
    void valuesThatResembleEachOtherShrinkThroughTheDictionary() {
        String record = "{\"customer\":%d,\"status\":\"delivered\",\"currency\":\"EUR\",\"warehouse\":\"north-east\"}";

        assertThat(ratio(2000, i -> record.formatted(random.nextInt(100_000)).getBytes(UTF_8)))
                .isLessThan(0.3);
    }

    @Test
    void valuesThatRepeatWithinThemselvesShrink() {
        assertThat(ratio(2000, i -> {
                    byte[] value = randomBytes(128);
                    System.arraycopy(value, 0, value, 64, 64);
                    return value;
                }))
                .isLessThan(0.56);
    }

    @Test
    void shortTextShrinksThroughSymbols() {
        List<byte[]> words =
                values(150, i -> Integer.toString(random.nextInt(1 << 14), 36).getBytes(UTF_8));
        IntFunction<byte[]> text = i -> {
            ByteSink value = new ByteSink();
            for (int count = i % 9; count > 0; count--) {
                byte[] word = i % 100 == 0 ? randomBytes(5) : words.get(random.nextInt(words.size()));
                value.put(word, 0, word.length).putByte(' ');
            }
            return value.toArray();
        };

        assertThat(ratio(4000, text)).isLessThan(0.55);
        assertThat(description).contains("symbols");
    }

    @Test
    void randomValuesCostNoMoreThanTheirBytes() {
        assertThat(ratio(2000, i -> randomBytes(100))).isLessThan(1.001);
    }

    @Test
    void emptyMixedAndHugeValuesComeBack() {
        ratio(5, i -> new byte[0]);
        ratio(3, i -> new byte[i == 1 ? Lz4Encoder.MAX_INPUT_BYTES + 1 : 50]);
        for (int round = 0; round < 200; round++) {
            List<byte[]> common = values(3, i -> Lz4Test.repetitive(random, random.nextInt(300)));
            ratio(1 + random.nextInt(200), i -> switch (random.nextInt(5)) {
                case 0 -> new byte[random.nextInt(6)];
                case 1 -> Lz4Test.repetitive(random, random.nextInt(random.nextInt(100) == 0 ? 150_000 : 200));
                default -> common.get(random.nextInt(3));
            });
        }
    }

    /** Checks that the values come back, touching nothing around them, and returns encoded size over raw size. */
    private double ratio(int count, IntFunction<byte[]> generator) {
        List<byte[]> values = values(count, generator);
        StringList list = new StringList();
        values.forEach(value -> list.add(value, 0, value.length));
        ByteSink out = new ByteSink();
        ByteSink data = writer.write(list, true, out);
        int headerBytes = out.size();
        for (ByteScanner in : Placements.of(out.put(data))) {
            BlobColumn column = new BlobColumn(in, count, in.position() + headerBytes, data.size(), in.bytes()::copyTo);
            description = column.toString();
            BlobColumn.Reader reader = new BlobColumn.Reader(column);
            for (int step = 0; step < 2 * count; step++) {
                int i = step < count ? step : 2 * count - 1 - step;
                byte[] value = values.get(i);
                byte[] expected = new byte[value.length + 40];
                System.arraycopy(value, 0, expected, 20, value.length);
                byte[] actual = new byte[reader.length(i) + 40];
                reader.copy(i, actual, 20);
                assertArrayEquals(expected, actual);
            }
        }
        return (double) out.size() / list.totalBytes();
    }

    private static List<byte[]> values(int count, IntFunction<byte[]> generator) {
        return IntStream.range(0, count).mapToObj(generator).toList();
    }

    private byte[] randomBytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }
}
