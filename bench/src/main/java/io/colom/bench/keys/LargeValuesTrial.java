package io.colom.bench.keys;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Longs;
import io.colom.bench.BenchmarkException;
import io.colom.bench.Contender;
import io.colom.bench.Engine;
import io.colom.bench.Folders;
import io.colom.bench.Pace;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.score.Board;
import io.colom.bench.score.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Puts, reads and overwrites large values, which RocksDB keeps in blob files; and times small puts among them. */
record LargeValuesTrial(Entrant entrant, int keys, int valueBytes) implements Trial<Findings> {
    /** The values add up to so many bytes for each key of the other parts. */
    private static final int BYTES_PER_KEY = 256;

    private static final int LEAST_MIXED_BYTES = 100_000;
    private static final int MOST_MIXED_BYTES = 4_000_000;
    private static final int SMALL_PUTS_PER_SECOND = 10_000;

    /** Every value is a stretch of this text, which compresses to half. */
    private static final byte[] TEXT = Bytes.concat(LongStream.range(0, 2L * MOST_MIXED_BYTES / Entries.VALUE_BYTES)
            .mapToObj(id -> Entries.value(KeyShape.RANDOM.key(id)))
            .toArray(byte[][]::new));

    @Override
    public Findings run(Path dir) throws IOException {
        Findings findings = new Findings();
        Board board = new Board("values of " + Units.whole(valueBytes) + " bytes", Contender.ROCKSDB);
        int count = Math.max(8, (int) ((long) keys * BYTES_PER_KEY / valueBytes));
        measure(dir.resolve("warm-up"), count / 4, (_, _) -> {});
        measure(dir.resolve("timed"), count, (measure, value) -> findings.add(board, measure, entrant.name(), value));
        try (Engine engine = open(dir.resolve("mixed"))) {
            findings.add(board, "slowest small put beside 0.1 to 4 MB, ms", entrant.name(), slowestSmallPut(engine));
        }
        return findings;
    }

    private Engine open(Path store) {
        return entrant.contender().with(Contender.BLOBS, "true").open(store);
    }

    private void measure(Path store, int count, ObjDoubleConsumer<String> figures) throws IOException {
        try (Engine engine = open(store)) {
            ClientThreads client = new ClientThreads(engine, 1);
            double bytes = (double) count * valueBytes;
            long writtenBefore = ProcessIo.writtenBytes();
            figures.accept("puts/s", count / client.time(_ -> table -> putAll(table, IntStream.range(0, count))));
            engine.awaitMerges();
            if (ProcessIo.IS_KNOWN) {
                long written = ProcessIo.writtenBytes() - writtenBefore;
                written += ProcessIo.mapsForWriting(store) ? engine.loggedBytes() : 0;
                figures.accept("bytes written per byte", written / bytes);
            }
            figures.accept("gets/s", count / client.time(_ -> table -> getAll(table, randomIds(count))));
            figures.accept("entries forwards/s", count / client.time(_ -> table -> scanAll(table, count)));
            figures.accept("overwrites/s", count / client.time(_ -> table -> putAll(table, randomIds(count))));
            engine.awaitMerges();
            client.time(_ -> table -> getAll(table, IntStream.range(0, count)));
        }
        figures.accept("bytes on disk per byte, overwritten", (double) Folders.sizeBytes(store) / count / valueBytes);
        Folders.delete(store);
    }

    private static IntStream randomIds(int count) {
        return new SplittableRandom(1).ints(count, 0, count);
    }

    private static int offsetOf(byte[] key) {
        return (int) Long.remainderUnsigned(Entries.scramble(Longs.fromByteArray(key)), MOST_MIXED_BYTES);
    }

    private void putAll(Engine.Table table, IntStream ids) {
        byte[] value = new byte[valueBytes];
        ids.mapToObj(KeyShape.RANDOM::key).forEach(key -> {
            System.arraycopy(TEXT, offsetOf(key), value, 0, valueBytes);
            table.put(key, value);
        });
    }

    private void getAll(Engine.Table table, IntStream ids) {
        ids.mapToObj(KeyShape.RANDOM::key).forEach(key -> check(key, Entries.get(table, key)));
    }

    private void scanAll(Engine.Table table, int count) {
        int[] seen = {0};
        table.scan(new byte[0], Integer.MAX_VALUE, entry -> {
            check(entry.key(), entry.value());
            seen[0]++;
        });
        if (seen[0] != count) {
            throw new BenchmarkException("a scan found " + seen[0] + " large values instead of " + count);
        }
    }

    private void check(byte[] key, byte[] value) {
        if (!Arrays.equals(value, 0, value.length, TEXT, offsetOf(key), offsetOf(key) + valueBytes)) {
            throw new BenchmarkException("key " + HexFormat.of().formatHex(key) + " has the wrong large value");
        }
    }

    /** One thread puts large values of mixed sizes as fast as it can, and another small ones at a steady rate. */
    private double slowestSmallPut(Engine engine) {
        AtomicBoolean done = new AtomicBoolean();
        AtomicLong slowest = new AtomicLong();
        ClientThreads.Job large = table -> {
            SplittableRandom random = new SplittableRandom(2);
            try {
                for (long left = (long) keys * BYTES_PER_KEY; left > 0; ) {
                    byte[] value = Arrays.copyOf(TEXT, random.nextInt(LEAST_MIXED_BYTES, MOST_MIXED_BYTES));
                    table.put(KeyShape.RANDOM.key(random.nextLong(1, Long.MAX_VALUE)), value);
                    left -= value.length;
                }
            } finally {
                done.set(true);
            }
        };
        ClientThreads.Job small = table -> {
            Pace pace = new Pace(SMALL_PUTS_PER_SECOND);
            long id = 0;
            do {
                pace.awaitStep();
                long start = System.nanoTime();
                Entries.put(table, KeyShape.RANDOM.key(id++));
                slowest.accumulateAndGet(System.nanoTime() - start, Math::max);
            } while (!done.get());
        };
        new ClientThreads(engine, 2).time(thread -> thread == 0 ? large : small);
        return slowest.get() / 1e6;
    }
}
