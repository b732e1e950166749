package io.colom.codecs;

import static io.colom.codecs.Selections.rowsOf;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Whatever encoding is chosen for a table's strings, the column behaves as a list does. */
class StringColumnTest {
    private static final int FULL = Selection.MAX_ROWS;
    private static final List<String> WORDS =
            List.of("rain ", "north", "\0", "\u00ff", "measurement ", "a", "", "of the ");

    private final Random random = new Random(11);
    private final ColumnWriter writer = new ColumnWriter(ColumnWriter.Effort.COMPRESS);
    private int encodedBytes;

    @Test
    void eachEncodingIsChosenWhereItWins() {
        assertEquals("dictionary", check(FULL, i -> WORDS.get(random.nextInt(WORDS.size()))));
        assertEquals("dictionary", check(FULL, i -> "x".repeat(40) + random.nextInt(900)));
        assertEquals("symbols", check(FULL, i -> text(8)));
        assertEquals("plain", check(FULL, i -> noise(random.nextInt(30))));
        assertEquals("LZ4", check(300, i -> noise(20).repeat(30)));
    }

    @Test
    void smallBatches() {
        for (int size = 1; size < 200; size += 1 + size / 4) {
            check(size, i -> text(random.nextInt(12)));
            check(size, i -> "");
        }
    }

    @Test
    void symbolsAreLearnedAgainWhenTheTextChanges() {
        check(FULL, i -> text(8));
        check(FULL, i -> "GET /item/" + random.nextInt(1_000_000) + "?page=1");

        assertThat(encodedBytes).isLessThan(FULL * 8);
    }

    @Test
    void dictionaryIsSortedAndItsCodesGiveTheValues() {
        List<String> values = List.of("b", "\u00ff", "", "b", "", "b");
        StringColumn column = encode(values, Selections.of(6, i -> false));
        StringList entries = new StringList();
        long[] codes = new long[FULL];
        column.readDictionary(entries);
        column.gatherCodes(Selections.of(6, i -> i < 4), codes);

        assertEquals(3, column.dictionarySize());
        assertEquals(List.of("", "b", "\u00ff"), strings(entries));
        assertArrayEquals(new long[] {1, 2, 0, 1}, Arrays.copyOf(codes, 4));
    }

    private String text(int words) {
        return IntStream.range(0, words)
                .mapToObj(i -> WORDS.get(random.nextInt(WORDS.size())))
                .collect(Collectors.joining());
    }

    private String noise(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return new String(bytes, ISO_8859_1);
    }

    private String check(int size, IntFunction<String> value) {
        List<String> values = IntStream.range(0, size).mapToObj(value).toList();
        check(values, Selections.random(size, random));
        return check(values, Selections.of(size, i -> false));
    }

    private String check(List<String> values, Selection nulls) {
        StringColumn column = encode(values, nulls);
        StringList out = new StringList();
        for (int round = 0; round < 20; round++) {
            String low = values.get(random.nextInt(values.size())) + (random.nextBoolean() ? "" : "\0");
            String high = random.nextInt(4) == 0 ? null : values.get(random.nextInt(values.size()));
            Selection selection = Selections.random(values.size(), random);
            int[] expected = rowsOf(
                    selection,
                    i -> !nulls.contains(i)
                            && values.get(i).compareTo(low) >= 0
                            && (high == null || values.get(i).compareTo(high) < 0));
            column.keepBetween(low.getBytes(ISO_8859_1), high == null ? null : high.getBytes(ISO_8859_1), selection);
            assertArrayEquals(expected, rowsOf(selection));

            int divisor = random.nextInt(1, 6);
            selection = Selections.random(values.size(), random);
            expected =
                    rowsOf(selection, i -> !nulls.contains(i) && values.get(i).length() % divisor == 0);
            column.keepWhere((array, from, to) -> (to - from) % divisor == 0, selection);
            column.gather(selection, out);
            assertEquals(Arrays.stream(expected).mapToObj(values::get).toList(), strings(out));
        }
        return column.encoding();
    }

    private StringColumn encode(List<String> values, Selection nulls) {
        StringList list = new StringList();
        for (int i = 0; i < values.size(); i++) {
            list.add(
                    values.get(i).getBytes(ISO_8859_1),
                    0,
                    nulls.contains(i) ? 0 : values.get(i).length());
        }
        ByteSink out = new ByteSink();
        writer.writeStrings(0, list, nulls, out);
        encodedBytes = out.size();
        ByteScanner in = Placements.of(out).get(random.nextInt(2));
        StringColumn column = new StringColumn(in, values.size());
        assertEquals(0, in.remaining());
        return column;
    }

    private static List<String> strings(StringList list) {
        return IntStream.range(0, list.size())
                .mapToObj(i -> new String(list.array(), list.start(i), list.length(i), ISO_8859_1))
                .toList();
    }
}
