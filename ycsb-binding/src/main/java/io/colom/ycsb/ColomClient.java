package io.colom.ycsb;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import site.ycsb.DBException;

/**
 * CoLoM for YCSB: {@code -db io.colom.ycsb.ColomClient -p colom.dir=DIR}. {@link Settings} lists the other properties.
 * Clients that name the same folder share one store, and the last to finish closes it.
 */
public final class ColomClient extends EngineClient {
    private @Nullable SharedStore store;

    @Override
    public void init() throws DBException {
        String dir = getProperties().getProperty(Settings.DIR, "").strip();
        if (dir.isEmpty()) {
            throw new DBException("name the store's folder with -p " + Settings.DIR + "=DIR");
        }
        try {
            store = SharedStore.acquire(Path.of(dir), new Settings(getProperties()));
        } catch (RuntimeException e) {
            throw new DBException(e.getMessage(), e);
        }
    }

    @Override
    protected Engine engine() {
        if (store == null) {
            throw new IllegalStateException("the client is used before init() or after cleanup()");
        }
        return store.engine();
    }

    @Override
    public void cleanup() throws DBException {
        SharedStore held = store;
        store = null;
        if (held != null) {
            try {
                closeTables();
                held.release();
            } catch (RuntimeException e) {
                throw new DBException(e.getMessage(), e);
            }
        }
    }
}
