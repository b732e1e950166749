package io.colom.ycsb;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** A store that stays open while any client holds it. YCSB gives its threads no other place to meet than a static. */
final class SharedStore {
    // Guards itself and every store's count of holders.
    private static final Map<Path, SharedStore> OPEN = new HashMap<>();

    private final Path dir;
    private final Engine engine;
    private int holders;

    private SharedStore(Path dir, Settings settings) {
        this.dir = dir;
        this.engine = new ColomEngine(dir, settings);
    }

    /** Joins the store in {@code dir}, or opens it with {@code settings} if nobody holds it. */
    static SharedStore acquire(Path dir, Settings settings) {
        synchronized (OPEN) {
            SharedStore store =
                    OPEN.computeIfAbsent(dir.toAbsolutePath().normalize(), path -> new SharedStore(path, settings));
            store.holders++;
            return store;
        }
    }

    Engine engine() {
        return engine;
    }

    void release() {
        synchronized (OPEN) {
            if (--holders == 0) {
                OPEN.remove(dir);
                engine.close();
            }
        }
    }
}
