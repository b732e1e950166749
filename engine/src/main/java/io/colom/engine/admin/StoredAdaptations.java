package io.colom.engine.admin;

import io.colom.engine.manifest.Adaptation;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.StoreState;
import io.colom.run.fs.LocalFileSystem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * Reads what a store's cost model has learned, as of its last close or change of formats, without opening the store.
 */
public final class StoredAdaptations {
    private StoredAdaptations() {}

    /** The adaptation of every keyspace and table, by name. */
    public static Map<String, Adaptation> read(Path folder) throws IOException {
        StoreState state = Manifest.read(new LocalFileSystem(), folder.resolve(Manifest.NAME), _ -> {})
                .state();
        Map<String, Adaptation> byName = new TreeMap<>();
        state.keyspaces()
                .forEach((name, definition) ->
                        byName.put(name, state.adaptations().getOrDefault(definition.id(), Adaptation.NONE)));
        return byName;
    }
}
