package io.colom.bench.updates;

import io.colom.bench.BenchmarkException;
import io.colom.bench.Contender;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.keys.Entries;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Times merges, the reads that follow them, and transactions, on random keys. It checks every counter after each. */
record CountersTrial(Contender contender, int keys, int operations) implements Trial<UpdatesReport.Rates> {
    /** A transaction reads two keys and writes two. */
    private static final int MERGES_PER_TRANSACTION = 4;

    @Override
    public UpdatesReport.Rates run(Path dir) {
        measure(dir.resolve("warm-up"), operations / 10);
        return measure(dir.resolve("timed"), operations);
    }

    private UpdatesReport.Rates measure(Path prefix, int merges) {
        byte[][] names = IntStream.range(0, keys).mapToObj(CountersTrial::key).toArray(byte[][]::new);
        SplittableRandom random = new SplittableRandom(1);
        byte[] one = Counters.bytes(1);
        double mergeRate;
        double readRate;
        try (Counters counters = open(prefix + "-merges", false)) {
            long[] expected = new long[keys];
            mergeRate = rate(merges, _ -> {
                int key = random.nextInt(keys);
                counters.add(names[key], one);
                expected[key]++;
            });
            readRate = check(counters, names, expected);
        }
        try (Counters counters = open(prefix + "-transactions", true)) {
            long[] expected = new long[keys];
            double transactionRate = rate(merges / MERGES_PER_TRANSACTION, _ -> {
                int from = random.nextInt(keys);
                int to = (from + random.nextInt(1, keys)) % keys;
                counters.transfer(names[from], names[to]);
                expected[from]--;
                expected[to]++;
            });
            check(counters, names, expected);
            return new UpdatesReport.Rates(mergeRate, readRate, transactionRate);
        }
    }

    private Counters open(String dir, boolean transactional) {
        return contender.engine().equals(Contender.ROCKSDB)
                ? new RocksCounters(Path.of(dir), contender, transactional)
                : new ColomCounters(Path.of(dir), contender);
    }

    private double check(Counters counters, byte[][] names, long[] expected) {
        return rate(keys, key -> {
            if (counters.get(names[key]) != expected[key]) {
                throw new BenchmarkException("counter " + key + " is not " + expected[key]);
            }
        });
    }

    private static double rate(int count, IntConsumer operation) {
        long start = System.nanoTime();
        IntStream.range(0, count).forEach(operation);
        return count / Units.secondsSince(start);
    }

    static byte[] key(int number) {
        return ByteBuffer.allocate(Entries.KEY_BYTES)
                .putLong(Entries.scramble(number))
                .putLong(number)
                .array();
    }
}
