package io.colom.codecs.choose;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Placements;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.SharedDictionaries;
import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.kernel.Selections;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** When a file's batches share a dictionary, what that may hold, and when a batch can move to another file. */
class DictionaryPoolTest {
    private static final int FULL = Selection.MAX_ROWS;

    private final Random random = new Random(5);

    private record Batch(List<String> values, ByteSink bytes) {}

    /** One column of one file. */
    private static final class File {
        final DictionaryPool pool;
        final ColumnWriter writer;
        final List<Batch> batches = new ArrayList<>();
        final ByteSink dictionaries = new ByteSink();

        File(int limitBytes, boolean pinned) {
            pool = new DictionaryPool(ColumnWriter.Effort.COMPRESS, Tradeoff.BALANCE, limitBytes);
            writer = newWriter(pinned);
        }

        ColumnWriter newWriter(boolean pinned) {
            CodecSearch search = CodecSearch.learned(Tradeoff.BALANCE, CodecModel::builtIn, () -> 0, 0);
            ColumnWriter made = new ColumnWriter(ColumnWriter.Effort.COMPRESS, search, pool);
            if (pinned) {
                made.pin(0, Codec.MOP);
            }
            return made;
        }

        File add(String letters) {
            batches.add(encode(writer, List.of(letters.split("", letters.length()))));
            return this;
        }

        File add(int count, IntFunction<String> value) {
            for (int i = 0; i < count; i++) {
                batches.add(
                        encode(writer, IntStream.range(0, FULL).mapToObj(value).toList()));
            }
            return this;
        }

        /** Ends the file, and checks that every value comes back. */
        List<StringColumn> finish() {
            pool.finishFile(dictionaries);
            SharedDictionaries shared =
                    new SharedDictionaries(Placements.of(dictionaries).getLast());
            List<StringColumn> columns = new ArrayList<>();
            for (Batch batch : batches) {
                StringColumn column =
                        new StringColumn(Placements.of(batch.bytes).getLast(), batch.values.size(), () -> shared);
                for (int row = 0; row < column.size(); row++) {
                    ByteSink value = new ByteSink();
                    column.appendTo(row, value);
                    assertEquals(batch.values.get(row), new String(value.toArray(), ISO_8859_1));
                }
                columns.add(column);
            }
            return columns;
        }

        List<String> encodings() {
            return finish().stream().map(StringColumn::encoding).toList();
        }

        long sizeBytes() {
            return dictionaries.size()
                    + batches.stream().mapToLong(batch -> batch.bytes.size()).sum();
        }
    }

    private static File pinned() {
        return new File(Integer.MAX_VALUE, true);
    }

    private static File unpinned() {
        return new File(Integer.MAX_VALUE, false);
    }

    private static Batch encode(ColumnWriter writer, List<String> values) {
        StringList list = new StringList();
        values.forEach(value -> list.add(value.getBytes(ISO_8859_1), 0, value.length()));
        ByteSink out = new ByteSink();
        writer.writeStrings(0, list, Selections.of(values.size(), _ -> false), out);
        return new Batch(values, out);
    }

    private static String name(int number) {
        return Long.toString(number * 0x9E3779B97F4A7C15L >>> 8, 36);
    }

    @Test
    void isChosenOnceValuesRecurAndLeftWhenTheyStop() {
        File file = unpinned().add(3, _ -> name(random.nextInt(300))).add(1, row -> name(1000 + row / 3));
        file.add(1, row -> name(5000 + row / 3)).add(1, _ -> name(random.nextInt(300)));

        assertThat(file.encodings()).containsExactly("dictionary", "MOP", "MOP", "dictionary", "dictionary", "MOP");
    }

    @Test
    void isNotChosenWhereItsCodesWouldBeWider() {
        File file = unpinned().add(2, _ -> name(random.nextInt(1000))).add(1, _ -> "" + random.nextInt(2));
        file.add(10, _ -> random.nextInt(9) == 0 ? name(random.nextInt(15)) : name(random.nextInt(16)));

        assertThat(file.encodings().getLast()).isEqualTo("dictionary");
    }

    @Test
    void holdsMoreValuesThanABatchHasRows() {
        File file = unpinned().add(16, _ -> name(random.nextInt(9000)));
        List<StringColumn> columns = file.finish();

        assertThat((double) file.sizeBytes() / (16 * FULL)).isLessThan(4.5);
        assertSame(columns.get(14).sharedValues(FULL), columns.get(15).sharedValues(FULL));
        for (int round = 0; round < 200; round++) {
            List<String> values = file.batches.get(round % 16).values;
            String low = values.get(random.nextInt(FULL));
            String high = round % 3 == 0 ? low + "\0" : values.get(random.nextInt(FULL));
            Selection rows = Selections.random(FULL, random);
            int[] expected = Selections.rowsOf(
                    rows,
                    i -> values.get(i).compareTo(low) >= 0 && values.get(i).compareTo(high) < 0);
            columns.get(round % 16).keepBetween(low.getBytes(ISO_8859_1), high.getBytes(ISO_8859_1), rows);
            assertArrayEquals(expected, Selections.rowsOf(rows));
        }
    }

    @Test
    void staysWithinItsBoundAndStillServesTheValuesThatItHas() {
        File file = new File(30, true)
                .add("abab")
                .add("cdcd")
                .add("cbcb")
                .add("dada")
                .add("cccc");

        assertThat(file.pool.heapBytes()).isBetween(1L, 60L);
        assertThat(file.encodings()).containsExactly("MOP", "dictionary", "MOP", "dictionary", "MOP");
        assertThat(file.pool.heapBytes()).isZero();
    }

    @Test
    void threadsAgreeOnCodes() {
        File file = unpinned();
        file.batches.addAll(IntStream.range(0, 4)
                .parallel()
                .boxed()
                .flatMap(seed -> {
                    Random own = new Random(seed);
                    ColumnWriter writer = file.newWriter(false);
                    return Stream.generate(() -> own.ints(500, 0, 4000)
                                    .mapToObj(n -> name(n * n / 4000))
                                    .toList())
                            .limit(30)
                            .map(values -> encode(writer, values));
                })
                .toList());

        assertThat(file.encodings()).contains("MOP");
    }

    @Test
    void batchMovesOnlyWhereItsCodesMeanTheSameOrComeNext() {
        File source = pinned().add("bd").add("ade").add("b");
        List<StringColumn> columns = source.finish();

        assertFalse(pinned().pool.adopt(columns.get(1)), "codes that are not the next");
        assertFalse(pinned().add("a").pool.adopt(columns.get(0)), "a code that means something else");
        assertFalse(pinned().add("d").pool.adopt(columns.get(2)), "a code that is taken");
        assertFalse(pinned().add("bd").add("e").pool.adopt(columns.get(1)), "a value that has another code");
        assertFalse(new File(10, true).pool.adopt(columns.get(0)), "no room");
        File target = pinned();
        for (int batch : new int[] {2, 0, 1}) {
            assertTrue(target.pool.adopt(columns.get(batch)));
            target.batches.add(source.batches.get(batch));
        }
        assertThat(target.add("ca").encodings()).containsOnly("MOP");
    }

    @Test
    void bytesOnDiskStayAsDocumented() {
        File file = pinned().add("bd").add("ade");
        file.finish();

        assertEquals(
                "00 04 0102c90000000000000000 00 000202 0461626465".replace(" ", ""),
                HexFormat.of().formatHex(file.dictionaries.toArray()));
        assertEquals(
                "00 0161 0165 09 00 01 02 020202210000000000000000".replace(" ", ""),
                HexFormat.of().formatHex(file.batches.getLast().bytes.toArray()));
    }

    @Test
    void codesThatTheFileLacksAreMalformed() {
        Batch batch = pinned().add("abc").batches.getFirst();
        File other = pinned().add("ab");
        other.finish();

        for (SharedDictionaries shared : List.of(
                SharedDictionaries.NONE,
                new SharedDictionaries(Placements.of(other.dictionaries).getFirst()))) {
            StringColumn column = new StringColumn(Placements.of(batch.bytes).getFirst(), 3, () -> shared);
            assertThrows(MalformedDataException.class, () -> column.appendTo(0, new ByteSink()));
        }
    }
}
