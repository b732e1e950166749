package io.colom.bench.keys;

import io.colom.bench.Contender;
import io.colom.bench.Engine;
import io.colom.bench.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/**
 * Gets from a store whose files have left the page cache. Limiting a process's memory takes privileges, so a
 * small page cache is imitated: it is emptied, off the clock, whenever the gets have fetched a quarter of the store.
 * The engine's own cache is then small too.
 */
final class ColdGets {
    private static final int KEYS_PER_GET = 100;
    private static final long SMALL_CACHE_BYTES = 8 << 20;
    private static final int STORE_PER_MEMORY = 4;
    private static final int GETS_PER_LOOK = 10;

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
        double cold = perSecond(contender, Long.MAX_VALUE);
        if (ProcessIo.fetchedBytes() == fetchedBefore) {
            notes.accept("gets from a cold page cache are left out, since this folder's files never came from a disk");
            return;
        }
        figures.accept("gets from a cold cache/s", cold);
        long memoryBytes = Folders.sizeBytes(store) / STORE_PER_MEMORY;
        figures.accept(
                "gets in a quarter of the memory/s", perSecond(contender.withCache(SMALL_CACHE_BYTES), memoryBytes));
    }

    private double perSecond(Contender settings, long memoryBytes) throws IOException {
        int gets = 0;
        long nanos = 0;
        try (Engine engine = settings.open(store);
                Engine.Table table = engine.table(ClientThreads.TABLE)) {
            engine.awaitMerges();
            while (gets < sortedIds.length / KEYS_PER_GET) {
                ProcessIo.evict(store);
                long fetchedBefore = ProcessIo.fetchedBytes();
                do {
                    nanos += timeGets(table);
                    gets += GETS_PER_LOOK;
                } while (gets < sortedIds.length / KEYS_PER_GET
                        && ProcessIo.fetchedBytes() - fetchedBefore < memoryBytes);
            }
        }
        return 1e9 * gets / nanos;
    }

    private long timeGets(Engine.Table table) {
        long start = System.nanoTime();
        for (int i = 0; i < GETS_PER_LOOK; i++) {
            byte[] key = shape.key(sortedIds[random.nextInt(sortedIds.length)]);
            Entries.checkValue(key, Entries.get(table, key));
        }
        return System.nanoTime() - start;
    }
}
