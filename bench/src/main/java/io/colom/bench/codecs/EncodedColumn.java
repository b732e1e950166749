package io.colom.bench.codecs;

import io.colom.bench.BenchmarkException;
import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.choose.CodecSearch;
import io.colom.codecs.choose.ColumnWriter;
import io.colom.codecs.choose.DictionaryPool;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.SharedDictionaries;
import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.table.Column;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column under one codec or aim, off the heap as a mapped run is, and the work that is timed on it. */
final class EncodedColumn {
    private static final int GETS = 256;

    private final Column column;
    private final List<SampleBatch> batches;
    private final Tradeoff aim;
    private final @Nullable Codec pin;
    private final MemorySegment dictionaryBytes;
    private final SharedDictionaries dictionaries;
    private final List<MemorySegment> sections = new ArrayList<>();
    private final Selection selection = new Selection();
    private final long[] words = new long[Selection.MAX_ROWS];
    private final StringList strings = new StringList();
    private final ByteSink sink = new ByteSink();
    private final double rows;

    EncodedColumn(Column column, List<SampleBatch> batches, Tradeoff aim, @Nullable Codec pin, Arena arena) {
        this.column = column;
        this.batches = batches;
        this.aim = aim;
        this.pin = pin;
        rows = batches.stream().mapToInt(SampleBatch::size).sum();
        encode(bytes -> sections.add(arena.allocateFrom(ValueLayout.JAVA_BYTE, bytes.toArray())));
        dictionaryBytes = arena.allocateFrom(ValueLayout.JAVA_BYTE, sink.toArray());
        dictionaries = new SharedDictionaries(scan(dictionaryBytes));
    }

    private static ByteScanner scan(MemorySegment bytes) {
        return new ByteScanner(Bytes.of(bytes), 0, bytes.byteSize());
    }

    /** As one file, whose shared dictionary it leaves in the sink. */
    private long encode(Consumer<ByteSink> target) {
        DictionaryPool pool = new DictionaryPool(ColumnWriter.Effort.COMPRESS, aim, SampleRows.SECTION_BYTES);
        ColumnWriter writer = new ColumnWriter(ColumnWriter.Effort.COMPRESS, CodecSearch.learned(aim), pool);
        if (pin != null) {
            writer.pin(0, pin);
        }
        for (SampleBatch batch : batches) {
            sink.clear();
            batch.write(writer, 0, sink);
            target.accept(sink);
        }
        sink.clear();
        pool.finishFile(sink);
        return sink.size();
    }

    CodecFigures measure(String codec, Probe probe, Stopwatch watch) {
        Map<String, Long> encodings = IntStream.range(0, batches.size())
                .mapToObj(i -> open(i).encoding())
                .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()));
        return new CodecFigures(
                codec,
                encodings.keySet().stream()
                        .sorted(Comparator.comparingLong(name -> -encodings.getOrDefault(name, 0L)))
                        .toList(),
                sections.stream().mapToLong(MemorySegment::byteSize).sum() + dictionaryBytes.byteSize(),
                watch.nanos(() -> encode(_ -> {})) / rows,
                watch.nanos(() -> eachSection(this::decode)) / rows,
                watch.nanos(gets()) / GETS,
                watch.nanos(filter(probe.value(), probe.value(), true, probe.equalRows())) / rows,
                watch.nanos(filter(probe.low(), probe.high(), false, probe.rangeRows())) / rows);
    }

    /** The range filter alone, done by decoding a column of strings and comparing each. */
    CodecFigures measureDecodingFirst(String name, Probe probe, Stopwatch watch) {
        byte[] low = SampleBatch.bytesOf(probe.low());
        byte[] high = SampleBatch.bytesOf(probe.high());
        Consumer<TypedColumn> work = section -> {
            section.dropNulls(selection);
            decode(section);
            int[] decoded = selection.rows();
            for (int i = 0; i < strings.size(); i++) {
                if (compare(i, low) < 0 || compare(i, high) >= 0) {
                    selection.remove(decoded[i]);
                }
            }
        };
        return new CodecFigures(name, List.of(), 0, 0, 0, 0, 0, watch.nanos(checked(work, probe.rangeRows())) / rows);
    }

    private int compare(int index, byte[] bound) {
        return Arrays.compareUnsigned(
                strings.array(), strings.start(index), strings.end(index), bound, 0, bound.length);
    }

    /** Afresh each time, so that no decoded page outlasts a run. The shared dictionary stays open, as a file's does. */
    private TypedColumn open(int section) {
        SampleBatch batch = batches.get(section);
        return TypedColumn.read(
                scan(sections.get(section)), batch.size(), batch.form == SampleBatch.Form.STRINGS, () -> dictionaries);
    }

    private long eachSection(Consumer<TypedColumn> work) {
        long selected = 0;
        for (int section = 0; section < sections.size(); section++) {
            selection.selectAll(batches.get(section).size());
            work.accept(open(section));
            selected += selection.count();
        }
        return selected;
    }

    private void decode(TypedColumn section) {
        switch (section) {
            case WordColumn numbers -> numbers.gather(selection, words);
            case StringColumn texts -> texts.gather(selection, strings);
        }
    }

    /** On open sections, as the cache holds them, so a page that was decoded for one get serves the next. */
    private LongSupplier gets() {
        List<TypedColumn> open =
                IntStream.range(0, batches.size()).mapToObj(this::open).toList();
        SplittableRandom random = new SplittableRandom(1);
        return () -> {
            long sum = 0;
            for (int i = 0; i < GETS; i++) {
                TypedColumn section = open.get(random.nextInt(open.size()));
                int row = random.nextInt(section.size());
                sink.truncate(0);
                switch (section) {
                    case WordColumn numbers -> sum += numbers.get(row);
                    case StringColumn texts -> texts.appendTo(row, sink);
                }
            }
            return sum;
        };
    }

    private LongSupplier filter(Object low, Object high, boolean inclusive, long expectedRows) {
        Consumer<TypedColumn> work;
        if (SampleBatch.Form.of(column.type()) == SampleBatch.Form.STRINGS) {
            byte[] start = SampleBatch.bytesOf(low);
            byte[] end =
                    Arrays.copyOf(SampleBatch.bytesOf(high), SampleBatch.bytesOf(high).length + (inclusive ? 1 : 0));
            work = section -> ((StringColumn) section).keepBetween(start, end, selection);
        } else {
            long least = SampleBatch.wordOf(low, column.type());
            long end = SampleBatch.wordOf(high, column.type());
            work = inclusive || least < end
                    ? section -> ((WordColumn) section).keepBetween(least, inclusive ? end : end - 1, selection)
                    : section -> selection.selectNone(section.size());
        }
        return checked(work, expectedRows);
    }

    private LongSupplier checked(Consumer<TypedColumn> work, long expectedRows) {
        return () -> {
            long found = eachSection(work);
            if (found != expectedRows) {
                throw new BenchmarkException(
                        "a filter on " + column + " kept " + found + " rows instead of " + expectedRows);
            }
            return found;
        };
    }
}
