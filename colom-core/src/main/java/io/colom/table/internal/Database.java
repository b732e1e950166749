package io.colom.table.internal;

import io.colom.Transaction;
import io.colom.engine.base.Durations;
import io.colom.engine.base.Names;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.store.Store;
import io.colom.engine.txn.OptimisticTransaction;
import io.colom.engine.write.WriteLock;
import io.colom.glue.StoreQueryHost;
import io.colom.query.source.QueryHost;
import io.colom.records.Layout;
import io.colom.table.RowLoad;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A store as the SQL module needs it, in terms that name nothing of the engine. Thread-safe. */
public final class Database {
    private final StoreAccess access;
    private final Store store;
    private final QueryHost host;

    /** The last hidden key that has been given out in each table, by the table's id. */
    private final Map<Integer, AtomicLong> rowIds = new ConcurrentHashMap<>();

    /**
     * All of a new table but its name and its rows.
     *
     * @param retention null for none
     * @param timeField the id of the column that the retention goes by
     */
    public record NewTable(Layout layout, @Nullable Duration retention, int timeField) {
        private KeyspaceDefinition toDefinition() {
            KeyspaceDefinition plain = new KeyspaceDefinition(0, layout);
            return retention == null ? plain : plain.withLife(Durations.toMillis(retention, "retention"), timeField);
        }
    }

    public Database(StoreAccess access) {
        this.access = access;
        store = access.store();
        host = new StoreQueryHost(store, access::translate);
    }

    public QueryHost host() {
        return host;
    }

    public boolean isReadOnly() {
        return store.settings().readOnly();
    }

    /** An object that is replaced whenever a table, an index or a view is created, changed or dropped. */
    public Object catalogVersion() {
        return store.reads().configs();
    }

    public List<String> tables() {
        return access.names(definition -> definition.layout() != null);
    }

    public List<String> views() {
        return access.names(definition -> definition.view() != null);
    }

    /** What has exactly this name, as in "a table", or null if nothing has. */
    public @Nullable String kindOf(String name) {
        KeyspaceDefinition definition = store.find(name);
        return definition == null ? null : definition.kind();
    }

    public boolean isTable(String name) {
        KeyspaceDefinition definition = store.find(name);
        return definition != null && definition.layout() != null;
    }

    /** The statement that made the view of exactly this name, or null if there is none. */
    public @Nullable String view(String name) {
        KeyspaceDefinition definition = store.find(name);
        return definition == null ? null : definition.view();
    }

    public StoredTable open(String name) {
        return access.open(name);
    }

    /** A table as it is defined now. */
    public TableRows rowsOf(String name) {
        StoredTable table = access.open(name);
        return new TableRows(store, table, rowIds.computeIfAbsent(table.id(), _ -> new AtomicLong()));
    }

    /** Creates a table, and unique indexes that are given by name with the ids of their columns. */
    public void createTable(String name, NewTable table, Map<String, List<Integer>> uniques) {
        uniques.keySet().forEach(index -> Names.check(index, "index"));
        store.indexes().createTable(Names.check(name, "table"), table.toDefinition(), uniques);
    }

    /** Starts a load that creates its table when it commits. */
    public RowLoad loadNew(String name, NewTable table) {
        return access.loadNew(Names.check(name, "table"), table.toDefinition());
    }

    /** Loads an excerpt into a table, which is created if need be, and gives the number of its rows. */
    public long loadExcerpt(String table, InputStream in) {
        return ExcerptLoad.run(access, Names.check(table, "table"), in);
    }

    /** Creates a view, or replaces the one of this name. */
    public void defineView(String name, String statement) {
        KeyspaceDefinition old = store.find(Names.check(name, "view"));
        if (old != null && old.view() != null) {
            store.keyspaces().alter(old.id(), _ -> KeyspaceDefinition.ofView(old.id(), statement));
        } else {
            store.keyspaces().create(id -> List.of(Map.entry(name, KeyspaceDefinition.ofView(id, statement))));
        }
    }

    public void dropView(String name) {
        KeyspaceDefinition view = store.find(name);
        if (view != null && view.view() != null) {
            store.keyspaces().drop(view.id());
        }
    }

    /** Runs an action while no other thread writes, or changes a table or an index. */
    public void exclusively(Runnable action) {
        store.indexes().exclusively(action);
    }

    /**
     * Begins a transaction. Close it.
     *
     * @param excludesWriters whether all other writers wait until it ends, so that it can meet no conflict. The thread
     *     that begins it must then end it
     */
    public RowTransaction begin(boolean excludesWriters) {
        WriteLock.Hold hold = excludesWriters ? store.writes().excludeWriters() : null;
        try {
            Transaction transaction = access.begin();
            OptimisticTransaction attempt = access.attemptOf(transaction);
            if (hold != null) {
                attempt.keep(hold);
            }
            return new RowTransaction(access, transaction, attempt);
        } catch (RuntimeException | Error e) {
            if (hold != null) {
                hold.close();
            }
            throw e;
        }
    }
}
