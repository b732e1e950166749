package io.colom.bench.keys;

import com.sun.management.ThreadMXBean;
import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.bench.Contender;
import io.colom.bench.Engine;
import io.colom.bench.Folders;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.score.Board;
import io.colom.bench.score.Findings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** CoLoM alone: gets and opening with ten times the keys, and what gets and puts allocate. */
record GrowthTrial(Contender contender, KeyShape shape, int keys) implements Trial<Findings> {
    private static final int GROWTH = 10;
    private static final int KEYS_PER_GET = 4;
    private static final String SMALL = "1x the keys";

    @Override
    public Findings run(Path dir) throws IOException {
        Findings findings = new Findings();
        Board board = new Board(shape + " keys, growing", SMALL);
        for (int times : new int[] {1, GROWTH}) {
            String column = times + "x the keys";
            long[] ids = shape.sortedIds(times * keys);
            Path store = dir.resolve("store");
            try (Colom db = Colom.open(store, contender.colomOptions().build());
                    BulkLoad load = db.load()) {
                Arrays.stream(ids).mapToObj(shape::key).forEach(key -> load.put(key, Entries.value(key)));
                load.commit();
            }
            long start = System.nanoTime();
            try (Engine engine = contender.open(store)) {
                findings.add(board, "opening, ms", column, 1e3 * Units.secondsSince(start));
                ClientThreads clients = new ClientThreads(engine, 1);
                clients.checkAll(ids.length);
                Reads reads = new Reads(clients, shape, ids);
                reads.gets(keys);
                findings.add(board, "gets/s", column, reads.gets(keys / KEYS_PER_GET));
                try (Engine.Table table = engine.table(ClientThreads.TABLE)) {
                    byte[] value = new byte[Entries.VALUE_BYTES];
                    findings.add(board, "allocated by a get, bytes", column, allocatedBytes(ids, table::get));
                    findings.add(
                            board,
                            "allocated by a put, bytes",
                            column,
                            allocatedBytes(ids, key -> table.put(key, value)));
                }
            }
            Folders.delete(store);
        }
        return findings;
    }

    /** By one call, on average, in the second of two passes. */
    private double allocatedBytes(long[] ids, Consumer<byte[]> call) {
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        List<byte[]> some = new SplittableRandom(1)
                .ints(keys / KEYS_PER_GET, 0, ids.length)
                .mapToObj(rank -> shape.key(ids[rank]))
                .toList();
        some.forEach(call);
        long before = threads.getCurrentThreadAllocatedBytes();
        some.forEach(call);
        return (double) (threads.getCurrentThreadAllocatedBytes() - before) / some.size();
    }
}
