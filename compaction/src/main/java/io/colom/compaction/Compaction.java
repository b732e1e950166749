package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.Run;
import io.colom.run.RunFile;
import java.util.List;

/**
 * A compaction that has been planned.
 *
 * @param inputs whole runs or parts of them, newest first
 * @param level the level that the output goes to
 * @param runId the run of {@code level} that the output joins, or {@link #NEW_RUN}
 * @param bottommost whether no older data in the inputs' key range remains outside them
 */
public record Compaction(List<Run> inputs, int level, long runId, boolean bottommost, Action action) {
    public static final long NEW_RUN = 0;

    private static final int NANOS_PER_ENTRY = 100;
    private static final int NANOS_PER_BYTE = 1;

    /** What becomes of the inputs' files. */
    public enum Action {
        REWRITE,
        /** The files go to their new place as they are, like LevelDB's trivial move. */
        MOVE,
        /** The files are removed unread. */
        DROP
    }

    public List<RunFile> files() {
        return inputs.stream().flatMap(run -> run.files().stream()).toList();
    }

    /** The least key of the inputs. The output lies within their range too. */
    public byte[] start() {
        return inputs.stream().map(run -> run.file(0).start()).reduce(Keys.END, Keys::min);
    }

    /** The exclusive end of the inputs' key range. */
    public byte[] end() {
        return inputs.stream().map(run -> run.file(run.fileCount() - 1).end()).reduce(Keys.START, Keys::max);
    }

    /** A compaction of one file whose output, if any, stays in the file's level and run. */
    static Compaction inPlace(Tree tree, FilePlacement placement, Action action) {
        Run file = new Run(placement.runId(), List.of(placement.file()));
        return new Compaction(
                List.of(file), placement.level(), placement.runId(), tree.hasNothingOlder(placement), action);
    }

    /** A rewrite of some files, each of which stays in its own place. Its level is the highest of theirs. */
    public static Compaction ofEachInPlace(Tree tree, List<RunFile> files) {
        List<FilePlacement> placements = files.stream().map(tree::placementOf).toList();
        return new Compaction(
                placements.stream()
                        .map(placement -> new Run(placement.runId(), List.of(placement.file())))
                        .toList(),
                placements.stream().mapToInt(FilePlacement::level).min().orElseThrow(),
                placements.getFirst().runId(),
                false,
                Action.REWRITE);
    }

    /** The bytes that this compaction reads: none for a move or a drop. */
    public long sizeBytes() {
        return action != Action.REWRITE ? 0 : Tree.sizeBytes(files());
    }

    /** A rough estimate of this compaction's time, to weigh against the time that reads lose without it. */
    public long costNanos() {
        return action != Action.REWRITE ? 0 : Tree.entries(files()) * NANOS_PER_ENTRY + sizeBytes() * NANOS_PER_BYTE;
    }
}
