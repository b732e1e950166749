package io.colom.jdbc;

import io.colom.Colom;
import io.colom.Durability;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The one store that all connections to a folder share. It opens with the first and closes with the last.
 *
 * <p>A store's own lock is held while it opens or closes, which may take long, and is taken before that of the
 * registry. So a connection that comes during a close waits for it, and connections to other folders do not.
 */
final class SharedStore {
    private static final Map<Key, SharedStore> REGISTRY = new HashMap<>();

    private final Key key;

    // Guarded by the registry.
    private int users;
    private boolean hasConnections;

    // Guarded by this.
    private @Nullable Colom db;
    private Map<String, Object> tuning = Map.of();

    private record Key(Path folder, boolean readOnly) {}

    private SharedStore(Key key) {
        this.key = key;
    }

    /** A read-only connection joins the writer's store if this JVM has that open. */
    static ColomConnection connect(String url, Address address) {
        SharedStore store;
        synchronized (REGISTRY) {
            store = REGISTRY.get(new Key(address.folder(), false));
            if (store == null || !store.hasConnections) {
                store = REGISTRY.computeIfAbsent(new Key(address.folder(), address.readOnly()), SharedStore::new);
            }
            store.users++;
        }
        boolean isConnected = false;
        try {
            ColomConnection connection =
                    new ColomConnection(store.open(address), url, address.readOnly(), store::release);
            isConnected = true;
            return connection;
        } finally {
            if (!isConnected) {
                store.release();
            }
        }
    }

    private synchronized Colom open(Address address) {
        if (db == null) {
            db = Colom.open(key.folder, address.options());
            tuning = address.tuning();
            synchronized (REGISTRY) {
                hasConnections = true;
            }
        }
        address.tuning().forEach((name, wanted) -> {
            Object present = tuning.getOrDefault(name, name.equals("durability") ? Durability.PROCESS : "the default");
            if (!wanted.equals(present)) {
                throw new IllegalArgumentException("other connections have " + key.folder + " open, and their " + name
                        + " is " + present + ", not " + wanted + "; give them all the same");
            }
        });
        return db;
    }

    private synchronized void release() {
        synchronized (REGISTRY) {
            if (--users > 0) {
                return;
            }
            hasConnections = false;
        }
        try {
            if (db != null) {
                db.close();
            }
        } finally {
            db = null;
            synchronized (REGISTRY) {
                if (users == 0) {
                    REGISTRY.remove(key);
                }
            }
        }
    }
}
