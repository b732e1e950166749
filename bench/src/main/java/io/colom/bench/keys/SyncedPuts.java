package io.colom.bench.keys;

import io.colom.bench.Contender;
import io.colom.bench.Engine;
import io.colom.ycsb.internal.Settings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;

/** Many threads put into an empty store, and each waits for a sync. The first half of the puts warms up. */
record SyncedPuts(Contender contender, Path store, KeyShape shape) {
    private static final int KEYS_PER_PUT = 60;
    private static final int THREADS = 16;

    void measure(long[] ids, ObjDoubleConsumer<String> figures) {
        int count = ids.length / KEYS_PER_PUT;
        try (Engine engine = contender.with(Settings.DURABILITY, "sync").open(store)) {
            ClientThreads clients = new ClientThreads(engine, THREADS);
            clients.fill(shape, Arrays.copyOf(ids, count / 2));
            long[] timed = Arrays.copyOfRange(ids, count / 2, count);
            figures.accept(clients.label("SYNC puts/s"), timed.length / clients.fill(shape, timed));
            clients.checkAll(count);
        }
    }
}
