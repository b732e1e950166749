package io.colom.engine.state;

import io.colom.engine.base.StoreSettings;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.records.Layout;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The names of a store's keyspaces and tables, with their definitions and configurations, as reads and writes see them.
 * Any thread may read it without a lock. It is changed during a turn of the {@link Committer}, once the manifest has
 * the change.
 */
public final class Catalog {
    private final StoreSettings settings;

    /** The definition of each name. A name is entered only once {@link #configs} has its keyspace. */
    private final Map<String, KeyspaceDefinition> byName;

    private volatile KeyspaceConfigs configs;
    private long columnCount;

    public Catalog(StoreSettings settings, Map<String, KeyspaceDefinition> stored) {
        this.settings = settings;
        configs = new KeyspaceConfigs(stored, settings);
        byName = new ConcurrentHashMap<>(stored);
        columnCount = stored.values().stream()
                .mapToLong(definition -> columnsOf(definition.layout()))
                .sum();
    }

    /** The columns that a layout keeps in memory, dropped ones included. */
    public static int columnsOf(@Nullable Layout layout) {
        return layout == null ? 0 : layout.fields().size();
    }

    /** The columns of all tables together. Needs the committer's turn. */
    public long columnCount() {
        return columnCount;
    }

    /** Every name and its definition now. The map never changes. */
    public Map<String, KeyspaceDefinition> definitions() {
        return configs.definitions();
    }

    /** The definition of a name, or null if the name is free. */
    public @Nullable KeyspaceDefinition find(String name) {
        return byName.get(name);
    }

    public int keyspaceCount() {
        return byName.size();
    }

    /** The configurations of all keyspaces. Their layouts can read every row that was written before the call. */
    public KeyspaceConfigs configs() {
        return configs;
    }

    /** Adds a keyspace, or gives it a new definition. */
    public void put(String name, KeyspaceDefinition definition) {
        KeyspaceConfig known = configs.find(definition.id());
        if (known == null || !known.definition.equals(definition)) {
            configs = configs.with(new KeyspaceConfig(name, definition, settings));
        }
        columnCount += columnsOf(definition.layout()) - (known == null ? 0 : columnsOf(known.definition.layout()));
        byName.put(name, definition);
    }

    /** Makes a keyspace's configuration anew, because its options have changed. */
    public void reconfigure(KeyspaceConfig old) {
        configs = configs.with(new KeyspaceConfig(old.name, old.definition, settings));
    }

    public void remove(int keyspace) {
        KeyspaceConfig dropped = configs.of(keyspace);
        columnCount -= columnsOf(dropped.definition.layout());
        byName.remove(dropped.name);
        configs = configs.without(keyspace);
    }
}
