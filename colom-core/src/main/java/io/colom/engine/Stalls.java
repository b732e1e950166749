package io.colom.engine;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Times what holds writers up. Thread-safe. */
final class Stalls {
    private final Path store;
    private final Map<Cause, Long> nanos = new ConcurrentHashMap<>();

    enum Cause {
        /** Both memtables are full. */
        FLUSH,
        /** Level 0 has too many runs. */
        MERGES,
        /** The memtables of stores that share a budget fill their half of it. */
        MEMORY
    }

    Stalls(Path store) {
        this.store = store;
    }

    void during(Cause cause, Runnable waiting) {
        Episode episode = Episode.stall(store, cause);
        long start = System.nanoTime();
        try {
            waiting.run();
        } finally {
            nanos.merge(cause, System.nanoTime() - start, Long::sum);
            episode.end(0);
        }
    }

    long nanos(Cause cause) {
        return nanos.getOrDefault(cause, 0L);
    }
}
