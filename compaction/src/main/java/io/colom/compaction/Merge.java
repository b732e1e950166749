package io.colom.compaction;

import io.colom.run.Run;
import io.colom.run.RunFile;
import java.util.List;

/**
 * A merge that has been planned.
 *
 * @param inputs whole runs or parts of them, newest first
 * @param runId the run of {@code level} that the output joins, or {@link #NEW_RUN}
 * @param bottommost whether no older data in the inputs' key range remains outside them
 * @param move whether the files can go to their new place as they are
 */
public record Merge(List<Run> inputs, int level, long runId, boolean bottommost, boolean move) {
    public static final long NEW_RUN = 0;

    private static final int NANOS_PER_ENTRY = 100;
    private static final int NANOS_PER_BYTE = 1;

    public List<RunFile> files() {
        return inputs.stream().flatMap(run -> run.files().stream()).toList();
    }

    /** The bytes that it reads. */
    public long sizeBytes() {
        return move ? 0 : Tree.sizeBytes(files());
    }

    /** A rough price, to weigh against the time that reads lose without it. */
    public long costNanos() {
        return move ? 0 : Tree.entries(files()) * NANOS_PER_ENTRY + sizeBytes() * NANOS_PER_BYTE;
    }
}
