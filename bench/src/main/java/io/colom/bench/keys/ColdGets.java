package io.colom.bench.keys;

import io.colom.bench.Contender;
import io.colom.bench.Engine;
import io.colom.bench.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/** Gets from a store whose files have left the page cache. */
final class ColdGets {
    private static final int KEYS_PER_GET = 100;

    private final Contender contender;
    private final Path store;
    private final KeyShape shape;
    private final long[] sortedIds;
    private final SplittableRandom random = new SplittableRandom(2);

    ColdGets(Contender contender, Path store, KeyShape shape, long[] sortedIds) {
        this.contender = contender;
        this.store = store;
        this.shape = shape;
        this.sortedIds = sortedIds;
    }

    void measure(ObjDoubleConsumer<String> figures, Consumer<String> notes) throws IOException {
        if (!ProcessIo.IS_KNOWN) {
            notes.accept("gets from a cold page cache are measured only on Linux");
            return;
        }
        long fetchedBefore = ProcessIo.fetchedBytes();
        double cold = perSecond();
        if (ProcessIo.fetchedBytes() == fetchedBefore) {
            notes.accept("gets from a cold page cache are left out, since this folder's files never came from a disk");
            return;
        }
        figures.accept("gets from a cold cache/s", cold);
    }

    private double perSecond() throws IOException {
        int gets = sortedIds.length / KEYS_PER_GET;
        try (Engine engine = contender.open(store);
                Engine.Table table = engine.table(ClientThreads.TABLE)) {
            engine.awaitMerges();
            ProcessIo.evict(store);
            long start = System.nanoTime();
            for (int i = 0; i < gets; i++) {
                byte[] key = shape.key(sortedIds[random.nextInt(sortedIds.length)]);
                Entries.checkValue(key, Entries.get(table, key));
            }
            return gets / Units.secondsSince(start);
        }
    }
}
