package io.colom.engine.merge;

import io.colom.compaction.Tree;
import io.colom.compaction.TreeShape;
import io.colom.cost.LevelFormat;
import io.colom.engine.base.Formats;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.manifest.Adaptation;
import io.colom.run.RunFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The assignment table: which format each level of each keyspace is written in. Thread-safe. */
public final class FormatAssignments {
    final FormatTrials trials = new FormatTrials();

    private final StoreSettings settings;
    private final Map<Integer, Adaptation> learned;

    public FormatAssignments(StoreSettings settings, Map<Integer, Adaptation> stored) {
        this.settings = settings;
        learned = new ConcurrentHashMap<>(stored);
    }

    /**
     * The shape of a keyspace's tree, with the formats that the cost model chose, if any. A fixed format policy ignores
     * that choice but does not erase it, since the store may be opened as adaptive again.
     */
    TreeShape shape(int keyspace) {
        List<LevelFormat> chosen = learned(keyspace).formats();
        return chosen.isEmpty() || !settings.tuning().adaptive()
                ? settings.shape()
                : settings.shape()
                        .withFormats(level -> Formats.named(chosen.get(level).name()));
    }

    List<RunFormat> formats(int keyspace) {
        return IntStream.range(0, Tree.LEVELS)
                .mapToObj(shape(keyspace).formats())
                .toList();
    }

    Adaptation learned(int keyspace) {
        return learned.getOrDefault(keyspace, Adaptation.NONE);
    }

    Map<Integer, Adaptation> learned() {
        return new TreeMap<>(learned);
    }

    public void forget(int keyspace) {
        learned.remove(keyspace);
        trials.forget(keyspace);
    }

    public void learn(int keyspace, Adaptation adaptation) {
        learned.put(keyspace, adaptation);
    }
}
