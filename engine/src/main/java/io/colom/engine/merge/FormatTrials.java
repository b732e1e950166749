package io.colom.engine.merge;

import io.colom.compaction.Compaction;
import io.colom.compaction.Tree;
import io.colom.cost.LevelFormat;
import io.colom.engine.base.Formats;
import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.RunFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The flushes and compactions that are to write the format which their level does not have, so that the cost model can
 * time it. Thread-safe. What a trial leaves is a file in the wrong format like any other: a compaction takes it along,
 * or it is rewritten once reads have lost as much to it as that costs. So nothing of a trial is stored.
 */
final class FormatTrials {
    /** An oldest run with fewer files has none to spare for a trial. */
    static final int LEAST_FILES = 4;

    /** For each keyspace whose flushes are tried, one in how many. */
    private final Map<Integer, Integer> flushesPerTrial = new ConcurrentHashMap<>();

    private final Map<Integer, Integer> flushesSinceTrial = new ConcurrentHashMap<>();

    /** For each keyspace, the number of the file that is to be rewritten. */
    private final Map<Integer, Long> wantedFiles = new ConcurrentHashMap<>();

    /** For each keyspace, the compaction that was last planned for that. */
    private final Map<Integer, Compaction> planned = new ConcurrentHashMap<>();

    /** Makes one flush in so many a trial, or none for zero. */
    void tryFlushes(int keyspace, int perTrial) {
        flushesPerTrial.put(keyspace, perTrial);
    }

    void tryFile(int keyspace, RunFile file) {
        wantedFiles.put(keyspace, file.id().number());
    }

    /** The keyspaces of which a file is to be rewritten, by ascending id. */
    List<Integer> keyspacesWithFiles() {
        return List.copyOf(new TreeMap<>(wantedFiles).keySet());
    }

    /** Plans the rewrite of a keyspace's file, or gives the trial up if the file has left the oldest run. */
    @Nullable
    Compaction plan(int keyspace, Tree tree) {
        Long number = wantedFiles.get(keyspace);
        for (Run oldest : tree.level(Tree.LAST_LEVEL)) {
            for (RunFile file : oldest.files()) {
                if (Long.valueOf(file.id().number()).equals(number)
                        && oldest.id() == tree.run(tree.runCount() - 1).id()) {
                    List<Run> input = List.of(new Run(oldest.id(), List.of(file)));
                    Compaction trial =
                            new Compaction(input, Tree.LAST_LEVEL, oldest.id(), true, Compaction.Action.REWRITE);
                    planned.put(keyspace, trial);
                    return trial;
                }
            }
        }
        endFileTrial(keyspace);
        return null;
    }

    /** Notes that a flush could not be timed. Trials would teach nothing either, so they end until one can. */
    void missedFlush(int keyspace) {
        flushesPerTrial.remove(keyspace);
    }

    /** The format of a flush that is starting. */
    RunFormat formatOfFlush(int keyspace, RunFormat assigned) {
        int perTrial = flushesPerTrial.getOrDefault(keyspace, 0);
        if (perTrial == 0 || flushesSinceTrial.merge(keyspace, 1, Integer::sum) < perTrial) {
            return assigned;
        }
        flushesSinceTrial.remove(keyspace);
        return other(assigned);
    }

    /** The format of a compaction that is starting. */
    @SuppressWarnings("ReferenceEquality") // An equal compaction that was planned for another reason is no trial.
    RunFormat formatOf(int keyspace, Compaction compaction, RunFormat assigned) {
        if (planned.get(keyspace) != compaction) {
            return assigned;
        }
        endFileTrial(keyspace);
        return other(compaction.files().getFirst().format());
    }

    void forget(int keyspace) {
        flushesPerTrial.remove(keyspace);
        flushesSinceTrial.remove(keyspace);
        endFileTrial(keyspace);
    }

    private void endFileTrial(int keyspace) {
        wantedFiles.remove(keyspace);
        planned.remove(keyspace);
    }

    static LevelFormat modelled(RunFormat format) {
        return format.splitsRows() ? LevelFormat.VEST : LevelFormat.SSTABLE;
    }

    private static RunFormat other(RunFormat format) {
        return Formats.named(modelled(format).other().name());
    }
}
