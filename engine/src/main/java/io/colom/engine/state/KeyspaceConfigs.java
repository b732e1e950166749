package io.colom.engine.state;

import io.colom.engine.base.StoreSettings;
import io.colom.engine.manifest.KeyspaceDefinition;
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

    private final @Nullable KeyspaceConfig[] byId;

    /** The keyspaces that were dropped last, oldest first, so that a refusal can name them. */
    private final List<Dropped> dropped;

    /** The map that {@link #definitions} gives, once it has been asked for. */
    private volatile @Nullable Map<String, KeyspaceDefinition> definitions;

    private record Dropped(int id, String name) {}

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
    }

    private KeyspaceConfigs(@Nullable KeyspaceConfig[] byId, List<Dropped> dropped, boolean needsNoAdmission) {
        this.byId = byId;
        this.dropped = dropped;
        this.needsNoAdmission = needsNoAdmission;
    }

    /** A copy with the configuration of one keyspace added or replaced. */
    KeyspaceConfigs with(KeyspaceConfig config) {
        @Nullable KeyspaceConfig[] next = Arrays.copyOf(byId, Math.max(byId.length, config.id + 1));
        next[config.id] = config;
        return new KeyspaceConfigs(next, dropped, needsNoAdmission && config.definition.lifeMillis() == 0);
    }

    /** A copy without the configuration of a keyspace that is being dropped. */
    KeyspaceConfigs without(int keyspace) {
        List<Dropped> latest = new ArrayList<>(dropped.subList(dropped.size() / REMEMBERED_DROPS, dropped.size()));
        latest.add(new Dropped(keyspace, of(keyspace).name));
        @Nullable KeyspaceConfig[] next = byId.clone();
        next[keyspace] = null;
        return new KeyspaceConfigs(next, latest, false);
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
            throw new IllegalStateException(describeDropped(keyspace) + " has been dropped");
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
