package io.colom.tests.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Suppliers;
import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.choose.CodecSearch;
import io.colom.codecs.choose.ColumnRecoder;
import io.colom.codecs.choose.ColumnWriter;
import io.colom.codecs.choose.DictionaryPool;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.Excerpt;
import io.colom.codecs.column.IntEncoding;
import io.colom.codecs.column.SharedDictionaries;
import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.TextPattern;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.lossy.LossyBandit;
import io.colom.codecs.lossy.LossyCodec;
import io.colom.codecs.lossy.StandardLoss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A table's columns, under every filter, gather and aggregate, with many rows selected and with few. */
abstract class TypedColumns<C extends TypedColumn> implements Decoder {
    private static final int ROWS = 200;

    final Selection selection = new Selection();
    final long[] words = new long[Selection.MAX_ROWS];
    private final Class<C> type;

    TypedColumns(Class<C> type) {
        this.type = type;
    }

    /** Each reading gets a fresh selection, which has a row. */
    abstract List<Runnable> readings(C column);

    @Override
    public void decode(byte[] input) {
        ByteScanner in = Samples.scan(input, input.length % 2 == 0);
        int size = Samples.sizeOf(in);
        // Whatever follows the column is taken for the dictionaries of its file.
        Supplier<SharedDictionaries> shared = Suppliers.memoize(() -> new SharedDictionaries(in));
        C column = type.cast(TypedColumn.read(in, size, type == StringColumn.class, shared));
        List<Runnable> readings = new ArrayList<>(readings(column));
        readings.add(() -> column.keepNulls(selection));
        readings.add(() -> column.gatherNulls(selection, new boolean[size]));
        for (int stride : new int[] {1, 2, 300}) {
            for (Runnable reading : readings) {
                selectEvery(stride, size, selection);
                reading.run();
                if (!selection.isEmpty()) {
                    assertThat(selection.rows()[selection.count() - 1]).isLessThan(size);
                }
            }
        }
    }

    private static void selectEvery(int stride, int size, Selection selection) {
        selection.selectNone(size);
        for (int row = 0; row < size; row += stride) {
            selection.add(row);
        }
    }

    static final class OfWords extends TypedColumns<WordColumn> {
        OfWords() {
            super(WordColumn.class);
        }

        @Override
        public List<byte[]> samples() {
            List<byte[]> samples = new ArrayList<>();
            for (int i = 0; i < 2 * Samples.WORD_SHAPES; i++) {
                int shape = i / 2;
                Selection nulls = new Selection();
                selectEvery(23, ROWS, nulls);
                nulls.keepRange(0, i % 2 * ROWS);
                samples.add(Samples.column(
                        ROWS,
                        out -> Samples.writer(Tradeoff.BALANCE, null)
                                .writeWords(
                                        0, Samples.words(shape, ROWS), nulls, shape >= Samples.WORD_SHAPES - 2, out)));
            }
            for (Codec codec : Stream.of(Codec.values())
                    .filter(codec -> codec.holdsWords(true))
                    .toList()) {
                Selection nulls = new Selection();
                selectEvery(3, ROWS, nulls);
                samples.add(Samples.column(
                        ROWS,
                        out -> Samples.writer(Tradeoff.SIZE, codec)
                                .writeWords(0, Samples.words(7, ROWS), nulls, true, out)));
            }
            for (LossyCodec codec : LossyCodec.values()) {
                samples.add(Samples.column(ROWS, out -> writeLossy(codec, out)));
            }
            // Any integer column may stand in one, though no writer chooses some of them.
            for (IntEncoding encoding : EnumSet.complementOf(EnumSet.of(IntEncoding.LINEAR))) {
                samples.add(Samples.column(ROWS, out -> {
                    out.putVarint(0)
                            .putSignedVarint(0)
                            .putVarint(Long.MAX_VALUE)
                            .putByte(0);
                    encoding.plan(Samples.words(6, ROWS), ROWS).writeTo(out);
                }));
            }
            return samples;
        }

        private static void writeLossy(LossyCodec codec, ByteSink out) {
            long[] words = new long[ROWS];
            Arrays.setAll(words, row -> Doubles.toWord(row % 50 == 7 ? Double.NaN : Math.sin(row / 9.0)));
            Selection nulls = new Selection();
            selectEvery(23, ROWS, nulls);
            ByteSink exact = new ByteSink();
            Samples.writer(Tradeoff.BALANCE, null).writeWords(0, words, nulls, true, exact);
            WordColumn column = new WordColumn(new ByteScanner(exact.array(), 0, exact.size()), ROWS);
            LossyBandit bandit = new LossyBandit(StandardLoss.VALUES, Set.of(codec));
            assertThat(new ColumnRecoder().recode(column, exact.size(), 120, 1, bandit, out))
                    .isTrue();
        }

        @Override
        List<Runnable> readings(WordColumn column) {
            long a = column.get(column.size() / 3);
            long b = column.get(column.size() / 2);
            long[] some =
                    LongStream.of(a, b, a + 2, column.max()).sorted().distinct().toArray();
            return List.of(
                    () -> column.keepBetween(Math.min(a, b), Math.max(a, b), selection),
                    () -> column.keepBetween(Long.MIN_VALUE, a, selection),
                    () -> column.keepBetween(b, Long.MAX_VALUE, selection),
                    () -> column.keepAnyOf(some, selection),
                    () -> column.gather(selection, words),
                    () -> column.gatherRoughly(selection, 3, words),
                    () -> column.least(selection),
                    () -> column.greatest(selection),
                    () -> column.sumOfDoubles(selection),
                    () -> column.gatherUnits(selection, words),
                    () -> column.errors(true).gather(selection, words),
                    () -> assertThat(column.isSorted() ? column.upperBound(b, 0) : 0)
                            .isBetween(0, column.size()));
        }
    }

    static final class OfStrings extends TypedColumns<StringColumn> {
        private final StringList strings = new StringList();

        OfStrings() {
            super(StringColumn.class);
        }

        @Override
        public List<byte[]> samples() {
            Selection nulls = new Selection();
            nulls.selectNone(ROWS / 4);
            List<byte[]> samples = new ArrayList<>();
            BiConsumer<Integer, ColumnWriter> add = (shape, writer) -> samples.add(Samples.column(
                    nulls.size(),
                    out -> writer.writeStrings(0, Samples.strings(shape, nulls.size(), false), nulls, out)));
            for (int shape = 0; shape < Samples.STRING_SHAPES; shape++) {
                add.accept(shape, Samples.writer(Tradeoff.BALANCE, null));
            }
            Stream.of(Codec.values())
                    .filter(Codec::holdsStrings)
                    .forEach(codec -> add.accept(shapeFor(codec), Samples.writer(Tradeoff.SIZE, codec)));
            samples.add(sharedSample(2, nulls));
            samples.add(sharedSample(12, nulls));
            return samples;
        }

        /** One that the codec holds; any other would leave its sample plain. */
        private static int shapeFor(Codec codec) {
            return switch (codec) {
                case DICTIONARY -> 1;
                case LZ4 -> 3;
                case NUMERALS -> 4;
                case PATTERN, DIGIT_PATTERN -> 6;
                case NUMBER_LIST -> 7;
                default -> 2;
            };
        }

        /** The last of some batches, each of which adds a zone to their dictionary. */
        private static byte[] sharedSample(int batches, Selection nulls) {
            DictionaryPool pool = new DictionaryPool(ColumnWriter.Effort.ENCODE, Tradeoff.SPEED, Integer.MAX_VALUE);
            ColumnWriter writer =
                    new ColumnWriter(ColumnWriter.Effort.ENCODE, CodecSearch.exhaustive(Tradeoff.SPEED), pool);
            writer.pin(0, Codec.MOP);
            for (int batch = 1; batch < batches; batch++) {
                Selection few = new Selection();
                few.selectNone(3 * batch);
                writer.writeStrings(0, Samples.strings(4, few.size(), false), few, new ByteSink());
            }
            return Samples.column(nulls.size(), out -> {
                writer.writeStrings(0, Samples.strings(4, nulls.size(), false), nulls, out);
                pool.finishFile(out);
            });
        }

        private void keepHolding(StringColumn column, ByteSink value, boolean atEnd) {
            byte[] tail = Arrays.copyOfRange(value.array(), value.size() / 2, Math.max(1, value.size()));
            column.keepMatching(
                    new TextPattern(List.of(new TextPattern.Literal(tail, atEnd)), (_, from, to) -> from < to, atEnd),
                    selection);
        }

        @Override
        List<Runnable> readings(StringColumn column) {
            ByteSink middle = new ByteSink();
            column.appendTo(column.size() / 2, middle);
            byte[] prefix = Arrays.copyOf(middle.array(), middle.size() * 2 / 3);
            return List.of(
                    () -> column.keepBetween(middle.toArray(), null, selection),
                    () -> column.keepBetween(new byte[1], middle.toArray(), selection),
                    () -> column.keepBetween(prefix, middle.toArray(), selection),
                    () -> column.keepBetween(
                            middle.toArray(), Arrays.copyOf(middle.toArray(), middle.size() + 1), selection),
                    () -> column.keepWhere(
                            (array, from, to) -> Arrays.copyOfRange(array, from, to).length % 2 == 0, selection),
                    () -> column.gather(selection, strings),
                    () -> keepHolding(column, middle, true),
                    () -> keepHolding(column, middle, false),
                    () -> column.gatherAlike(new Excerpt.Characters(2, 9), selection, strings, words),
                    () -> column.gatherAlike(new Excerpt.Part(".", 2), selection, strings, words),
                    () -> new DictionaryPool(ColumnWriter.Effort.ENCODE, Tradeoff.SPEED, Integer.MAX_VALUE)
                            .adopt(column),
                    () -> {
                        if (column.dictionarySize() > 0) {
                            column.readDictionary(new Selection(), strings);
                            column.gatherCodes(selection, words);
                        }
                    });
        }
    }
}
