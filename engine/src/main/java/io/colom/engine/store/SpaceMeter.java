package io.colom.engine.store;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.compaction.CompactionPlanner;
import io.colom.compaction.DeadSpace;
import io.colom.compaction.Tree;
import io.colom.compaction.ValuePlanner;
import io.colom.engine.base.DebugLog;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.Version;
import io.colom.run.DamagedFileException;
import java.util.HashMap;
import java.util.Map;

/** Works out each keyspace's compaction backlog and reclaimable space. Thread-safe. */
final class SpaceMeter {
    private final StoreSettings settings;

    /**
     * The last estimate of each keyspace's hidden bytes. It takes some lookups, and holds while the tree is the same.
     */
    private volatile Map<Integer, Estimate> known = Map.of();

    private record Estimate(Tree tree, long hiddenBytes) {}

    SpaceMeter(StoreSettings settings) {
        this.settings = settings;
    }

    /** The figures of each keyspace that has runs, by name. The version must be pinned. */
    Map<String, StoreReport.Space> measure(Version version, KeyspaceConfigs configs) {
        Map<Integer, Estimate> estimates = new HashMap<>();
        Map<String, StoreReport.Space> spaces = new HashMap<>();
        for (int id = 0; id < version.keyspaceLimit(); id++) {
            Tree tree = version.tree(id);
            KeyspaceConfig config = configs.find(id);
            if (config != null && tree.fileCount() > 0) {
                Estimate old = known.get(id);
                Estimate estimate = old != null && old.tree.equals(tree) ? old : new Estimate(tree, hiddenBytes(tree));
                estimates.put(id, estimate);
                long expired = DeadSpace.expiredBytes(
                        tree, config.aging, settings.clock().millis());
                spaces.put(
                        config.name,
                        new StoreReport.Space(
                                new CompactionPlanner(settings.shape(), tree).backlogBytes(),
                                Math.min(Tree.sizeBytes(tree.allFiles()), estimate.hiddenBytes + expired)));
            }
        }
        known = estimates;
        return spaces;
    }

    private long hiddenBytes(Tree tree) {
        try {
            return DeadSpace.hiddenBytes(tree)
                    + DeadSpace.hiddenValueBytes(tree)
                    + new ValuePlanner(settings.shape(), tree).garbageBytes();
        } catch (DamagedFileException | MalformedDataException | InternalError e) {
            DebugLog.note("cannot estimate the dead space of a damaged tree", e);
            return 0;
        }
    }
}
