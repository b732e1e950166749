package io.colom.codecs.choose;

import static io.colom.codecs.kernel.Selections.rowsOf;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Deflation;
import io.colom.codecs.bytes.Placements;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.Excerpt;
import io.colom.codecs.column.SharedDictionaries;
import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.TextPattern;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.kernel.Selections;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever encoding is chosen for a table's strings, the column behaves as a list does. */
class StringColumnTest {
    private static final int FULL = Selection.MAX_ROWS;
    private static final List<String> WORDS =
            List.of("rain ", "north", "\0", "\u00ff", "measurement ", "a", "", "of the ");

    private final Random random = new Random(11);
    private ColumnWriter writer = writerFor(Tradeoff.BALANCE);
    private DictionaryPool pool;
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
    void eachKindOfPatternIsChosenWhereItWins() {
        assertChosen("pattern", 16.2, i -> new UUID(random.nextLong(), random.nextLong()).toString());
        assertChosen(
                "pattern",
                3.2,
                i -> "10." + random.nextInt(256) + "." + random.nextInt(256) + "." + random.nextInt(256));
        assertChosen(
                "pattern",
                2,
                i -> Instant.ofEpochSecond(1_700_000_000L + 60L * i + random.nextInt(60))
                        .toString());
        assertChosen("pattern", 7.5, this::logLine);
        assertChosen("numerals", 8.1, i -> HexFormat.of().toHexDigits(random.nextLong()));
        assertChosen("number lists", 4, this::list);
        assertChosen("pattern", 1.5, this::issuedId);
    }

    private void assertChosen(String encoding, double bytesPerRow, IntFunction<String> value) {
        writer = writerFor(Tradeoff.BALANCE);
        assertEquals(encoding, check(FULL, value));
        assertThat((double) encodedBytes / FULL).isLessThan(bytesPerRow);
    }

    @Test
    void pagesAreChosenUnderTheAimOfSize() {
        writer = writerFor(Tradeoff.SIZE);
        List<String> phrases = Stream.generate(() -> noise(30)).limit(60).toList();
        assertEquals(
                "deflated",
                check(FULL, i -> phrases.get(random.nextInt(60)) + phrases.get(random.nextInt(60)) + text(2)));
    }

    static Stream<Codec> codecsOfStrings() {
        return Stream.of(Codec.values()).filter(Codec::holdsStrings);
    }

    @ParameterizedTest
    @MethodSource("codecsOfStrings")
    void everyCodecHoldsEveryShapeThatItIsPinnedTo(Codec codec) {
        if (codec == Codec.MOP) {
            pool = new DictionaryPool(ColumnWriter.Effort.COMPRESS, Tradeoff.BALANCE, Integer.MAX_VALUE);
            writer = new ColumnWriter(ColumnWriter.Effort.COMPRESS, CodecSearch.learned(Tradeoff.BALANCE), pool);
        }
        writer.pin(0, codec);
        checkShapes();
    }

    @ParameterizedTest
    @EnumSource(Tradeoff.class)
    void everyAimHoldsEveryShape(Tradeoff aim) {
        writer = writerFor(aim);
        checkShapes();
    }

    private void checkShapes() {
        List<IntFunction<String>> shapes = List.of(
                i -> "",
                i -> noise(random.nextInt(12)),
                i -> text(random.nextInt(5)),
                i -> Long.toString(random.nextLong() >>> (1 + random.nextInt(63))),
                i -> Long.toUnsignedString(random.nextLong() | Long.MIN_VALUE),
                i -> "%03d".formatted(random.nextInt(2000)),
                i -> Long.toString(random.nextLong() >>> 1, 36).toUpperCase(Locale.ROOT) + "z".repeat(i % 2 * 9),
                i -> "0000" + HexFormat.of().toHexDigits(random.nextLong() % 4)
                        + HexFormat.of().toHexDigits(random.nextLong()),
                i -> "%02d:%02d/%d".formatted(random.nextInt(3), random.nextInt(60), random.nextInt(120)),
                i -> "a" + random.nextInt(12) + "bc".substring(i % 2) + random.nextInt(120) + "\u00ff",
                i -> List.of("x", "\u00c3\u00a9", "x-y", "-").get(i % 4) + i % 3 + "-0" + i % 5 + ", " + i % 11,
                this::logLine,
                this::issuedId,
                this::list);
        for (IntFunction<String> shape : shapes) {
            check(random.nextInt(1, 9), shape);
            check(300, shape);
            check(
                    500,
                    i -> random.nextInt(9) == 0
                            ? shapes.get(random.nextInt(shapes.size())).apply(i)
                            : shape.apply(i));
        }
        check(9, i -> i == 4 ? "12 ".repeat(Deflation.PAGE_BYTES) : list(i));
    }

    @ParameterizedTest
    @EnumSource(Tradeoff.class)
    void awkwardDataIsHardlyLargerThanPlain(Tradeoff aim) {
        List<IntFunction<String>> shapes = List.of(
                i -> noise(random.nextInt(40)),
                i -> "\u00c3(" + noise(3) + "\u00ff",
                i -> i < 1000 ? logLine(i) : noise(25),
                i -> noise(i == 77 ? 400_000 : 5));
        ColumnWriter chooser = writerFor(aim);
        for (IntFunction<String> shape : shapes) {
            List<String> values = IntStream.range(0, 2000).mapToObj(shape).toList();
            writer = writerFor(aim);
            writer.pin(0, Codec.PLAIN);
            encode(values, Selections.of(values.size(), i -> false));
            int plainBytes = encodedBytes;
            writer = chooser;
            check(values, Selections.of(values.size(), i -> false));
            assertThat(encodedBytes).isLessThanOrEqualTo(plainBytes * 102 / 100);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 NUMERALS    | 00ff 0100 0101 | 06 01 04 00fe0302
 PATTERN     | a=7; a=8; a=9; | 05 00 01 02613d 01 060001000e02 013b
 NUMBER_LIST | [1,2,3] [4] [5] | 07 015b 012c 015d 05 000602 000202
 """)
    void bytesOnDiskStayAsDocumented(Codec codec, String values, String hex) {
        StringList list = new StringList();
        Stream.of(values.split(" ")).forEach(value -> list.add(value.getBytes(ISO_8859_1), 0, value.length()));
        ByteSink out = new ByteSink();
        new StringChooser(CodecSearch.exhaustive(Tradeoff.BALANCE), IntChooser.PLAIN, EnumSet.of(codec))
                .pinned(codec, list, new SymbolMemory())
                .writeTo(out);
        assertEquals(hex.replace(" ", ""), HexFormat.of().formatHex(out.toArray()));
    }

    private static ColumnWriter writerFor(Tradeoff aim) {
        return new ColumnWriter(
                ColumnWriter.Effort.COMPRESS, CodecSearch.learned(aim, CodecModel::builtIn, () -> 0, 0));
    }

    private String logLine(int row) {
        return switch (random.nextInt(200) == 0 ? 3 : random.nextInt(3)) {
            case 0 -> "served block blk_" + random.nextLong(1L << 40) + " to /10.2." + random.nextInt(256) + ".7";
            case 1 -> "user u" + random.nextInt(100_000) + " logged in after " + random.nextInt(900) + " ms";
            case 2 -> "GET /items/" + row + "?page=" + random.nextInt(9) + " took " + random.nextInt(9000) + "us";
            default -> noise(20);
        };
    }

    /** Of one of four sources, each of which counts up. */
    private String issuedId(int row) {
        return switch (random.nextInt(5)) {
            case 0 -> "eu" + (10_417_000 + 3 * row + random.nextInt(3));
            case 1 -> Long.toString(0x7F3A_0000_0000L + row, 36);
            case 2 -> Integer.toString(80_316_000 + row);
            default -> "us" + (77_210_000 + row);
        };
    }

    private String list(int row) {
        return IntStream.range(0, 1 + random.nextInt(30))
                .mapToObj(i -> Integer.toString(row * 1000 + i))
                .collect(Collectors.joining(", ", "[", "]"));
    }

    /** One of the values, or something just beside it, where a filter on a pattern's fields is likeliest to err. */
    private String near(List<String> values) {
        StringBuilder value = new StringBuilder(values.get(random.nextInt(values.size())));
        int at = random.nextInt(value.length() + 1);
        char odd = "\0 /09:Aafgz\u00ff".charAt(random.nextInt(12));
        return switch (random.nextInt(6)) {
            case 0 -> value.substring(0, at);
            case 1 -> value.insert(at, odd).toString();
            case 2 -> value.replace(at, at + 1, String.valueOf(odd)).toString();
            case 3 -> value.append(odd).toString();
            default -> value.toString();
        };
    }

    @Test
    void rowsThatAgreeInAnExcerptsFieldsShareAString() {
        List<String> phones = IntStream.range(0, FULL)
                .mapToObj(i -> "%d-%03d-%04d".formatted(10 + i % 25, i % 7 * 100 + i % 3, random.nextInt(10_000)))
                .toList();
        StringColumn column = encode(phones, Selections.of(FULL, i -> false));
        Map.of(new Excerpt.Characters(0, 2), 25, new Excerpt.Characters(3, 4), 7, new Excerpt.Part("-", 2), 21)
                .forEach((excerpt, strings) -> {
                    StringList out = new StringList();
                    column.gatherAlike(excerpt, Selections.of(FULL, i -> true), out, new long[FULL]);
                    assertEquals(strings, out.size(), excerpt::toString);
                });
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
        writer.pin(0, Codec.SYMBOLS);
        check(FULL, i -> "GET /item/" + random.nextInt(1_000_000) + "?page=1");

        assertThat(encodedBytes).isLessThan(FULL * 8);
    }

    @Test
    void dictionaryIsSortedAndItsCodesGiveTheValues() {
        List<String> values = List.of("b", "\u00ff", "", "b", "", "b");
        StringColumn column = encode(values, Selections.of(6, i -> false));
        StringList entries = new StringList();
        long[] codes = new long[FULL];
        column.readDictionary(new Selection(), entries);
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
        for (int row = 0; row < values.size(); row++) {
            ByteSink value = new ByteSink();
            column.appendTo(row, value);
            assertEquals(nulls.contains(row) ? "" : values.get(row), new String(value.toArray(), ISO_8859_1));
        }
        StringList out = new StringList();
        for (int round = 0; round < 40; round++) {
            String low = near(values);
            String high = switch (round % 4) {
                case 0 -> null;
                case 1 -> low + "\0";
                case 2 -> low + "\u00ff";
                default -> near(values);
            };
            Selection selection = Selections.random(values.size(), random);
            int[] expected = rowsOf(
                    selection,
                    i -> !nulls.contains(i)
                            && values.get(i).compareTo(low) >= 0
                            && (high == null || values.get(i).compareTo(high) < 0));
            column.keepBetween(low.getBytes(ISO_8859_1), high == null ? null : high.getBytes(ISO_8859_1), selection);
            assertArrayEquals(expected, rowsOf(selection), () -> column.encoding() + " from " + low + " to " + high);

            int divisor = random.nextInt(1, 6);
            selection = Selections.random(values.size(), random);
            expected =
                    rowsOf(selection, i -> !nulls.contains(i) && values.get(i).length() % divisor == 0);
            column.keepWhere((array, from, to) -> (to - from) % divisor == 0, selection);
            column.gather(selection, out);
            assertEquals(Arrays.stream(expected).mapToObj(values::get).toList(), strings(out));
            checkContaining(column, values, nulls, low.substring(random.nextInt(low.length() + 1)));
        }
        return column.encoding();
    }

    private void checkContaining(StringColumn column, List<String> values, Selection nulls, String tail) {
        String literal =
                tail.substring(0, random.nextBoolean() ? tail.length() : Math.min(tail.length(), random.nextInt(5)));
        Selection selection = random.nextBoolean()
                ? Selections.of(values.size(), _ -> true)
                : Selections.random(values.size(), random);
        StringList out = new StringList();
        int[] selected = rowsOf(selection, _ -> true);
        column.gather(selection, out);
        assertEquals(
                Arrays.stream(selected)
                        .mapToObj(i -> nulls.contains(i) ? "" : values.get(i))
                        .toList(),
                strings(out));
        long[] lengths = new long[Selection.MAX_ROWS];
        for (boolean inCharacters : List.of(false, true)) {
            if (column.gatherLengths(selection, inCharacters, lengths)) {
                assertArrayEquals(
                        strings(out).stream()
                                .mapToLong(value -> value.chars()
                                        .filter(next -> !inCharacters || (next & 0xC0) != 0x80)
                                        .count())
                                .toArray(),
                        Arrays.copyOf(lengths, selected.length));
            }
        }
        if (selected.length > 0 && selected.length <= 500) {
            checkAlike(column, strings(out), selection);
        }
        if (literal.isEmpty()) {
            return;
        }
        boolean atEnd = random.nextBoolean();
        boolean isExact = random.nextBoolean();
        Predicate<String> test = value ->
                (atEnd ? value.endsWith(literal) : value.contains(literal)) && (isExact || value.length() % 3 > 0);
        int[] expected = rowsOf(selection, i -> !nulls.contains(i) && test.test(values.get(i)));
        column.keepMatching(
                new TextPattern(
                        List.of(new TextPattern.Literal(literal.getBytes(ISO_8859_1), atEnd)),
                        (array, from, to) -> test.test(new String(array, from, to - from, ISO_8859_1)),
                        isExact),
                selection);
        assertArrayEquals(
                expected, rowsOf(selection), () -> column.encoding() + (atEnd ? " ending in " : " holding ") + literal);
    }

    /** Checks that each selected row gets a string with its own excerpt. */
    private void checkAlike(StringColumn column, List<String> selected, Selection selection) {
        int from = random.nextInt(3) * random.nextInt(12);
        int to = from + random.nextInt(1, 6);
        String delimiter = List.of(" ", "-", ":", ".", "/", ", ", " /").get(random.nextInt(7));
        int number = random.nextInt(1, 5);
        boolean ofParts = random.nextBoolean();
        Excerpt excerpt = ofParts ? new Excerpt.Part(delimiter, number) : new Excerpt.Characters(from, to);
        // A character of UTF-8 begins at each byte that does not continue one.
        Pattern boundary = Pattern.compile(ofParts ? Pattern.quote(delimiter) : "(?=[^\\x80-\\xbf])");
        Function<String, String> cut = value -> boundary.splitAsStream(value)
                .skip(ofParts ? number - 1 : from)
                .limit(ofParts ? 1 : to - from)
                .collect(Collectors.joining());
        StringList out = new StringList();
        long[] places = new long[selected.size()];
        column.gatherAlike(excerpt, selection, out, places);
        List<String> examples = strings(out);
        for (int i = 0; i < places.length; i++) {
            String example = examples.get((int) places[i]);
            if (!example.equals(selected.get(i))) {
                assertEquals(cut.apply(selected.get(i)), cut.apply(example), excerpt::toString);
            }
        }
    }

    private StringColumn encode(List<String> values, Selection nulls) {
        StringList list = new StringList();
        for (int i = 0; i < values.size(); i++) {
            list.add(
                    values.get(i).getBytes(ISO_8859_1),
                    0,
                    nulls.contains(i) ? 0 : values.get(i).length());
        }
        ByteSink dictionaries = new ByteSink();
        ByteSink out = new ByteSink();
        if (pool != null) {
            writeEarlierBatches(values);
        }
        writer.writeStrings(0, list, nulls, out);
        if (pool != null) {
            pool.finishFile(dictionaries);
        }
        SharedDictionaries shared =
                new SharedDictionaries(Placements.of(dictionaries).get(random.nextInt(2)));
        encodedBytes = out.size();
        ByteScanner in = Placements.of(out).get(random.nextInt(2));
        StringColumn column = new StringColumn(in, values.size(), () -> shared);
        assertEquals(0, in.remaining());
        return column;
    }

    /** So that a shared dictionary has few zones or many, and entries that the batch lacks. */
    private void writeEarlierBatches(List<String> values) {
        for (int batch = random.nextInt(3) * random.nextInt(9); batch > 0; batch--) {
            StringList list = new StringList();
            Stream.generate(() -> near(values))
                    .limit(20)
                    .forEach(value -> list.add(value.getBytes(ISO_8859_1), 0, value.length()));
            writer.writeStrings(0, list, Selections.of(list.size(), i -> false), new ByteSink());
        }
    }

    private static List<String> strings(StringList list) {
        return IntStream.range(0, list.size())
                .mapToObj(i -> new String(list.array(), list.start(i), list.length(i), ISO_8859_1))
                .toList();
    }
}
