package io.colom.bench.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.bench.MapEngine;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jpountz.lz4.LZ4Factory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EntriesTest {
    private static final int KEYS = 500;

    private final MapEngine engine = new MapEngine();

    @ParameterizedTest
    @EnumSource
    void keysAreDistinctAndSortAsTheirIds(KeyShape shape) {
        long[] sortedIds = load(shape);

        assertThat(engine.entries.keySet())
                .containsExactlyElementsOf(
                        Arrays.stream(sortedIds).mapToObj(shape::key).toList());
    }

    @ParameterizedTest
    @EnumSource
    void valuesArePrintableAndCompressToAboutHalf(KeyShape shape) {
        load(shape);
        ByteBuffer values = ByteBuffer.allocate(KEYS * Entries.VALUE_BYTES);
        engine.entries.values().forEach(values::put);
        int compressed = LZ4Factory.safeInstance().highCompressor().compress(values.array()).length;

        assertThat(IntStream.range(0, values.capacity())
                        .map(values::get)
                        .distinct()
                        .sorted()
                        .toArray())
                .isEqualTo(IntStream.rangeClosed(' ', '~').toArray());
        assertThat((double) compressed / values.capacity()).isBetween(0.5, 0.56);
    }

    @Test
    void aWrongValueIsNoticedByEveryKindOfRead() {
        Reads reads = new Reads(new ClientThreads(engine, 2), KeyShape.RANDOM, load(KeyShape.RANDOM));
        assertThat(reads.gets(100)).isPositive();
        assertThat(reads.seeks(100)).isPositive();
        Entries.checkAll(engine, KEYS);
        assertThat(reads.iteration(true)).isPositive();
        assertThat(reads.iteration(false)).isPositive();
        engine.corrupt();

        assertThatThrownBy(() -> reads.iteration(true)).hasMessage("iteration returned wrong answers");
        assertThatThrownBy(() -> reads.iteration(false)).hasMessage("iteration returned wrong answers");

        assertThatThrownBy(() -> reads.gets(100)).hasMessage("get returned wrong answers");
        assertThatThrownBy(() -> reads.seeks(100)).hasMessage("seek returned wrong answers");
        assertThatThrownBy(() -> Entries.checkAll(engine, KEYS)).hasMessageEndingWith("has the wrong value");
    }

    @Test
    void aLostKeyIsNoticedByEveryKindOfRead() {
        Reads reads = new Reads(new ClientThreads(engine, 2), KeyShape.SEQUENTIAL, load(KeyShape.SEQUENTIAL));
        engine.delete(KeyShape.SEQUENTIAL.key(KEYS / 2));

        assertThatThrownBy(() -> reads.gets(10 * KEYS)).hasMessage("get returned wrong answers");
        assertThatThrownBy(() -> reads.seeks(KEYS)).hasMessage("seek returned wrong answers");
        assertThatThrownBy(() -> Entries.checkAll(engine, KEYS)).hasMessage("a scan found 499 entries instead of 500");
    }

    @ParameterizedTest
    @EnumSource
    void absentKeysAreAbsentAndOneThatIsFoundIsNoticed(KeyShape shape) {
        long[] ids = load(shape);
        Reads reads = new Reads(new ClientThreads(engine, 1), shape, ids);
        assertThat(reads.absentGets(10 * KEYS)).isPositive();
        engine.put(shape.absentKey(ids[1]), new byte[0]);

        assertThatThrownBy(() -> reads.absentGets(20 * KEYS)).hasMessage("a get found a key that was never put");
    }

    private long[] load(KeyShape shape) {
        long[] sortedIds = shape.sortedIds(KEYS);
        Arrays.stream(sortedIds).forEach(id -> Entries.put(engine, shape.key(id)));
        return sortedIds;
    }
}
