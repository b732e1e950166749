package io.colom.ycsb;

import io.colom.ycsb.internal.ByteTable;
import io.colom.ycsb.internal.KeyspaceTable;
import io.colom.ycsb.internal.RecordClient;
import io.colom.ycsb.internal.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.Vector;
import org.jspecify.annotations.Nullable;
import site.ycsb.ByteIterator;
import site.ycsb.DB;
import site.ycsb.DBException;
import site.ycsb.Status;

/**
 * CoLoM for YCSB: {@code -db io.colom.ycsb.ColomClient -p colom.dir=DIR}. A table is a keyspace, created on first use,
 * and a record is one value under its key in UTF-8.
 *
 * <p>A client belongs to one thread at a time. Clients in one JVM that name the same folder share one store: the first
 * opens it, with its own properties, and the last to finish closes it. Their writes to one record take turns.
 *
 * <p>An operation that fails returns {@link Status#ERROR}, as does any before {@link #init} or after {@link #cleanup}.
 * A client logs its first failure through {@link System.Logger}.
 *
 * <p>Only {@code colom.dir} is required; the others default as in {@link io.colom.Options}. A size is in bytes, or ends
 * in {@code k}, {@code m} or {@code g}.
 *
 * <ul>
 *   <li>{@code colom.dir}: the store's folder; a store is created if it is absent or empty
 *   <li>{@code colom.formats}: {@code adaptive}, {@code hybrid} (VEST from level 2), {@code sstable} or {@code vest}
 *   <li>{@code colom.durability}: {@code none}, {@code process} or {@code sync}
 *   <li>{@code colom.memorybudget}: the size of memtables and cache together
 *   <li>{@code colom.memtablebytes}: the size of one memtable
 *   <li>{@code colom.tieredlevels}: how many levels are tiered
 *   <li>{@code colom.compression}: {@code true} or {@code false}
 *   <li>{@code colom.largevaluebytes}: the size from which values are kept apart from their keys
 *   <li>{@code colom.filter}: {@code blocked}, {@code guava} or {@code none}
 * </ul>
 */
public final class ColomClient extends DB {
    private final RecordClient records = new RecordClient(this::openTable);
    private @Nullable SharedStore store;

    /** A client without a store. Give it its properties, and then call {@link #init}. */
    public ColomClient() {}

    /**
     * Opens the store, or joins the clients that have it open. Does nothing if this client has done so already.
     *
     * @throws DBException if a {@code colom.*} property is missing, unknown or malformed, or the store does not open
     */
    @Override
    public void init() throws DBException {
        if (store != null) {
            return;
        }
        String dir = getProperties().getProperty(Settings.DIR, "").strip();
        if (dir.isEmpty()) {
            throw new DBException("name the store's folder with -p " + Settings.DIR + "=DIR");
        }
        try {
            store = SharedStore.acquire(Path.of(dir), new Settings(getProperties()).options());
        } catch (RuntimeException e) {
            throw new DBException(e.getMessage(), e);
        }
    }

    /**
     * Puts a record's fields into {@code result}: those named, or all if {@code fields} is null. Returns {@link
     * Status#NOT_FOUND} if there is no such record.
     */
    @Override
    public Status read(String table, String key, @Nullable Set<String> fields, Map<String, ByteIterator> result) {
        return records.read(table, key, fields, result);
    }

    /**
     * Adds up to {@code count} records to {@code result}, from {@code startKey} on, in the order of their keys' bytes
     * and as of one moment. Each has the fields named, or all if {@code fields} is null.
     */
    @Override
    @SuppressWarnings("NonApiType") // YCSB fixes the signature.
    public Status scan(
            String table,
            String startKey,
            int count,
            @Nullable Set<String> fields,
            Vector<HashMap<String, ByteIterator>> result) {
        return records.scan(table, startKey, count, fields, result);
    }

    /** Sets these fields of a record, and keeps its others. Returns {@link Status#NOT_FOUND} if there is none. */
    @Override
    public Status update(String table, String key, Map<String, ByteIterator> values) {
        return records.update(table, key, values);
    }

    /** Stores a record, in place of any that has its key. */
    @Override
    public Status insert(String table, String key, Map<String, ByteIterator> values) {
        return records.insert(table, key, values);
    }

    /** Deletes a record, whether or not it is there. */
    @Override
    public Status delete(String table, String key) {
        return records.delete(table, key);
    }

    /**
     * Leaves the store, and closes it if no other client has it. Calling it again is harmless.
     *
     * @throws DBException if the store fails to close
     */
    @Override
    public void cleanup() throws DBException {
        SharedStore held = store;
        store = null;
        if (held != null) {
            try {
                records.cleanup();
                held.release();
            } catch (RuntimeException e) {
                throw new DBException(e.getMessage(), e);
            }
        }
    }

    private ByteTable openTable(String name) {
        if (store == null) {
            throw new IllegalStateException("the client is used before init() or after cleanup()");
        }
        return new KeyspaceTable(store.db().keyspace(name));
    }
}
