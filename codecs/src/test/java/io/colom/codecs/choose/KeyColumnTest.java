package io.colom.codecs.choose;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Placements;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.IntColumn;
import io.colom.codecs.column.KeyColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeyColumnTest {
    private final Random random = new Random(4);

    @Test
    void denseDecimalKeysTakeLecoAndUnderTwoBytesEach() {
        List<byte[]> keys = keys(4000, i -> "%016d".formatted(1_234_000 + i).getBytes(US_ASCII));

        assertThat(check(keys)).contains("LECO_FIXED");
        assertThat(encode(keys, false).size()).isLessThan(2 * keys.size());
    }

    @Test
    void randomKeysTakeNarrowLanes() {
        assertThat(check(keys(4000, i -> randomBytes(16)))).contains("32 bits LANES");
    }

    @Test
    void keysThatDifferOnlyLateInTheHeadTakeWideLanes() {
        List<byte[]> clusters = keys(20, i -> randomBytes(5));
        List<byte[]> keys = keys(2000, i -> concat(clusters.get(i % 20), randomBytes(3)));

        assertThat(check(keys)).contains("64 bits LANES");
    }

    @Test
    void awkwardKeysBehaveAsAnArray() {
        byte[] alphabet = {0, 0, 1, 'a', (byte) 0x80, (byte) 0xFF, (byte) 0xFF};
        for (int round = 0; round < 400; round++) {
            byte[] prefix = randomBytes(random.nextInt(3) * random.nextInt(12));
            int letters = 1 + random.nextInt(alphabet.length);
            int first = random.nextInt(alphabet.length - letters + 1);
            int longest = 1 + random.nextInt(24);
            check(keys(random.nextInt(round % 10 == 0 ? 1500 : 40), i -> {
                byte[] rest = new byte[random.nextInt(longest)];
                for (int at = 0; at < rest.length; at++) {
                    rest[at] = alphabet[first + random.nextInt(letters)];
                }
                return concat(prefix, rest);
            }));
        }
    }

    /** Checks both forms against the list, and describes the one written for searching. */
    private String check(List<byte[]> keys) {
        List<byte[]> probes = probes(keys);
        String description = "";
        for (boolean compact : new boolean[] {true, false}) {
            for (ByteScanner in : Placements.of(encode(keys, compact))) {
                KeyColumn column = new KeyColumn(in, keys.size());
                assertEquals(0, in.remaining());
                KeyColumn.Reader reader = new KeyColumn.Reader(column);
                for (int i = 0; i < keys.size(); i++) {
                    int length = reader.read(i);
                    assertArrayEquals(keys.get(i), Arrays.copyOf(reader.key(), length));
                }
                checkSearches(column, keys, probes);
                description = column.toString();
            }
        }
        return description;
    }

    @Test
    void tailsTakeAPatternWhereThatShrinksTheSection() {
        List<byte[]> keys = keys(
                1000,
                i -> (i % 50 == 0 ? "odd" + i % 200 : new UUID(random.nextLong(), random.nextLong()) + "/part")
                        .getBytes(US_ASCII));
        StringList list = new StringList();
        keys.forEach(key -> list.add(key, 0, key.length));
        ByteSink besideLargeValues = new ByteSink();
        new KeyColumnWriter().writeCompressed(list, 500_000, besideLargeValues);
        ByteSink out = new ByteSink();
        new KeyColumnWriter().writeCompressed(list, 10_000, out);

        assertArrayEquals(encode(keys, false).toArray(), besideLargeValues.toArray());
        assertThat(out.size()).isLessThan(besideLargeValues.size() / 2);
        for (ByteScanner in : Placements.of(out)) {
            KeyColumn column = new KeyColumn(in, keys.size());
            KeyColumn.Reader reader = new KeyColumn.Reader(column);
            for (int i = 0; i < keys.size(); i++) {
                int length = reader.read(i);
                assertArrayEquals(keys.get(i), Arrays.copyOf(reader.key(), length));
            }
            checkSearches(column, keys, probes(keys));
        }
    }

    private static void checkSearches(KeyColumn column, List<byte[]> keys, List<byte[]> probes) {
        byte[] scratch = new byte[IntColumn.SCRATCH_BYTES];
        int expected = 0;
        for (byte[] probe : probes) {
            while (expected < keys.size() && Arrays.compareUnsigned(keys.get(expected), probe) < 0) {
                expected++;
            }
            byte[] followedByJunk = concat(probe, new byte[] {7, 7, 7});
            assertEquals(expected, column.lowerBound(followedByJunk, probe.length, scratch));
        }
    }

    private List<byte[]> probes(List<byte[]> keys) {
        List<byte[]> probes = new ArrayList<>(List.of(new byte[0], new byte[] {-1, -1, -1, -1, -1, -1, -1, -1, -1}));
        for (byte[] key : keys) {
            probes.addAll(List.of(key, concat(key, new byte[1]), concat(key, randomBytes(9))));
            if (key.length > 0) {
                byte[] flipped = key.clone();
                flipped[random.nextInt(key.length)] ^= (byte) (1 << random.nextInt(8));
                probes.addAll(List.of(flipped, Arrays.copyOf(key, random.nextInt(key.length))));
            }
        }
        probes.sort(Arrays::compareUnsigned);
        return probes;
    }

    private static ByteSink encode(List<byte[]> keys, boolean compact) {
        StringList list = new StringList();
        keys.forEach(key -> list.add(key, 0, key.length));
        ByteSink out = new ByteSink();
        if (compact) {
            new KeyColumnWriter().writeCompact(list, out);
        } else {
            new KeyColumnWriter().writeForSearch(list, out);
        }
        return out;
    }

    private static List<byte[]> keys(int count, IntFunction<byte[]> key) {
        return IntStream.range(0, count)
                .mapToObj(key)
                .sorted(Arrays::compareUnsigned)
                .toList();
    }

    private byte[] randomBytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    private static byte[] concat(byte[] a, byte[] b) {
        return new ByteSink().put(a, 0, a.length).put(b, 0, b.length).toArray();
    }
}
