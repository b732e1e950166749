package io.colom.engine.state;

import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.manifest.IndexDefinition;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.records.IndexCodec;
import io.colom.records.Layout;
import io.colom.run.EntryKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The {@link KeyspaceConfig} of each of a store's keyspaces at one moment. Immutable; a change copies only an array.
 */
public final class KeyspaceConfigs {
    private static final int REMEMBERED_DROPS = 256;

    /**
     * True only if no keyspace has a time to live or has been dropped since opening, so that a write need not look up
     * its keyspace to be refused or given an expiry.
     */
    public final boolean needsNoAdmission;

    /**
     * False only if no table has an index, a NOT NULL column or a retention outside its key, so that no write needs to
     * read its row.
     */
    public final boolean hasConstraints;

    /** Whether any table has a disk budget. */
    public final boolean hasBudgets;

    private final @Nullable KeyspaceConfig[] byId;

    /** The indexes of each table by its id, up to the last table that has any. */
    private final List<List<IndexConfig>> indexes;

    /** The keyspaces that were dropped last, oldest first, so that a refusal can name them. */
    private final List<Dropped> dropped;

    /** The map that {@link #definitions} gives, once it has been asked for. */
    private volatile @Nullable Map<String, KeyspaceDefinition> definitions;

    private record Dropped(int id, String name) {}

    /** A keyspace or table has been dropped. */
    public static final class DroppedException extends IllegalStateException {
        private static final long serialVersionUID = 1;

        private final String subject;

        private DroppedException(String subject) {
            super(subject + " has been dropped");
            this.subject = subject;
        }

        /** The same as a conflict of the transaction that has used it. */
        public StoreFailure.Conflict toConflict() {
            return StoreFailure.Conflict.since("used " + subject + ", which has been dropped");
        }
    }

    public KeyspaceConfigs(Map<String, KeyspaceDefinition> definitions, StoreSettings settings) {
        byId = new KeyspaceConfig
                [definitions.values().stream()
                                .mapToInt(KeyspaceDefinition::id)
                                .max()
                                .orElse(0)
                        + 1];
        definitions.forEach(
                (name, definition) -> byId[definition.id()] = new KeyspaceConfig(name, definition, settings));
        dropped = List.of();
        needsNoAdmission = definitions.values().stream().allMatch(definition -> definition.lifeMillis() == 0);
        hasConstraints = Arrays.stream(byId).anyMatch(config -> config != null && constrains(config));
        indexes = hasConstraints ? pairIndexes(byId) : List.of();
        hasBudgets = hasBudgets(byId);
    }

    private KeyspaceConfigs(
            @Nullable KeyspaceConfig[] byId, List<Dropped> dropped, boolean needsNoAdmission, boolean hasConstraints) {
        this.byId = byId;
        this.dropped = dropped;
        this.needsNoAdmission = needsNoAdmission;
        this.hasConstraints = hasConstraints;
        indexes = hasConstraints ? pairIndexes(byId) : List.of();
        hasBudgets = hasBudgets(byId);
    }

    private static boolean hasBudgets(@Nullable KeyspaceConfig[] byId) {
        return Arrays.stream(byId).anyMatch(config -> config != null && config.diskBudget() > 0);
    }

    private static boolean constrains(KeyspaceConfig config) {
        return config.definition.index() != null || config.updatesNeedRow();
    }

    private static List<List<IndexConfig>> pairIndexes(@Nullable KeyspaceConfig[] byId) {
        List<List<IndexConfig>> byTable = new ArrayList<>();
        for (KeyspaceConfig config : byId) {
            IndexDefinition index = config == null ? null : config.definition.index();
            KeyspaceConfig table = index == null || index.table() >= byId.length ? null : byId[index.table()];
            Layout layout = table == null ? null : table.definition.layout();
            if (config != null && index != null && table != null && layout != null && index.fits(layout)) {
                byTable.addAll(Collections.nCopies(Math.max(0, table.id + 1 - byTable.size()), List.of()));
                List<IndexConfig> more = new ArrayList<>(byTable.get(table.id));
                more.add(new IndexConfig(config, table, index, new IndexCodec(layout, index.fields(), index.unique())));
                byTable.set(table.id, List.copyOf(more));
            }
        }
        return byTable;
    }

    /** The indexes of a table in the order of their creation, those that are being built included. */
    public List<IndexConfig> indexesOf(int table) {
        return table < indexes.size() ? indexes.get(table) : List.of();
    }

    /**
     * Whether a write must read its row first: to find its index entries, or because it is an update that cannot be
     * blind.
     */
    public boolean needsRow(int keyspace, EntryKind kind) {
        return hasConstraints
                && (!indexesOf(keyspace).isEmpty()
                        || (kind == EntryKind.MERGE && of(keyspace).updatesNeedRow()));
    }

    /** A copy with the configuration of one keyspace added or replaced. */
    KeyspaceConfigs with(KeyspaceConfig config) {
        @Nullable KeyspaceConfig[] next = Arrays.copyOf(byId, Math.max(byId.length, config.id + 1));
        next[config.id] = config;
        return new KeyspaceConfigs(
                next,
                dropped,
                needsNoAdmission && config.definition.lifeMillis() == 0,
                hasConstraints || constrains(config));
    }

    /** A copy without the configuration of a keyspace that is being dropped. */
    KeyspaceConfigs without(int keyspace) {
        List<Dropped> latest = new ArrayList<>(dropped.subList(dropped.size() / REMEMBERED_DROPS, dropped.size()));
        latest.add(new Dropped(keyspace, of(keyspace).name));
        @Nullable KeyspaceConfig[] next = byId.clone();
        next[keyspace] = null;
        return new KeyspaceConfigs(next, latest, false, hasConstraints);
    }

    /** Every name and its definition, in the order of their creation. */
    public Map<String, KeyspaceDefinition> definitions() {
        Map<String, KeyspaceDefinition> known = definitions;
        if (known == null) {
            known = listDefinitions();
            definitions = known;
        }
        return known;
    }

    private Map<String, KeyspaceDefinition> listDefinitions() {
        Map<String, KeyspaceDefinition> named = new LinkedHashMap<>();
        for (KeyspaceConfig config : byId) {
            if (config != null) {
                named.put(config.name, config.definition);
            }
        }
        return Collections.unmodifiableMap(named);
    }

    /** The configuration of a keyspace. Throws {@link IllegalStateException} if it has been dropped. */
    public KeyspaceConfig of(int keyspace) {
        KeyspaceConfig config = find(keyspace);
        if (config == null) {
            throw new DroppedException(describeDropped(keyspace));
        }
        return config;
    }

    private String describeDropped(int keyspace) {
        return dropped.stream()
                .filter(gone -> gone.id == keyspace)
                .map(gone -> "'" + gone.name + "'")
                .findAny()
                .orElse("the keyspace or table");
    }

    /** The configuration of a keyspace, or null if it has been dropped. */
    public @Nullable KeyspaceConfig find(int keyspace) {
        return keyspace < byId.length ? byId[keyspace] : null;
    }
}
