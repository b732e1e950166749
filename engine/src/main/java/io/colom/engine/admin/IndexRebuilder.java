package io.colom.engine.admin;

import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.store.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Gives a repaired store the indexes of the damaged one, built from the rows that were saved. */
final class IndexRebuilder {
    private IndexRebuilder() {}

    /** Builds the indexes among the damaged store's definitions, and adds to the outcome what could not be kept. */
    static Repair.Outcome rebuild(
            Map<String, KeyspaceDefinition> damaged, StoreFolder target, StoreSettings settings, Repair.Outcome outcome)
            throws IOException {
        if (damaged.values().stream().allMatch(definition -> definition.index() == null)) {
            return outcome;
        }
        KeyspaceConfigs configs = new KeyspaceConfigs(damaged, settings);
        List<String> findings = new ArrayList<>(outcome.findings());
        try (Store store = Store.open(target.path(), settings)) {
            for (KeyspaceDefinition table : damaged.values()) {
                configs.indexesOf(table.id()).stream()
                        .filter(index -> index.definition().isBuilt())
                        .forEach(index -> build(index, index.definition().unique(), store, findings));
            }
        } catch (IOException | RuntimeException e) {
            boolean _ = target.withdrawManifest();
            throw e;
        }
        return new Repair.Outcome(outcome.entries(), outcome.keyspaces(), findings, outcome.manifestIsWhole());
    }

    private static void build(IndexConfig index, boolean unique, Store store, List<String> findings) {
        int table = Objects.requireNonNull(store.find(index.table().name)).id();
        try {
            store.indexes().createIndex(index.name(), table, index.definition().fields(), unique, () -> {});
        } catch (StoreFailure.BrokenConstraint e) {
            findings.add("the index '" + index.name() + "' is no longer unique, since older rows have come back: "
                    + e.getMessage());
            build(index, false, store, findings);
        } catch (IllegalArgumentException e) {
            findings.add("the index '" + index.name() + "' has been left out: " + e.getMessage());
        }
    }
}
