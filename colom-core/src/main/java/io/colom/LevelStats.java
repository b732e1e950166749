package io.colom;

import io.colom.compaction.Tree;
import io.colom.run.Run;
import io.colom.run.RunFile;
import java.util.List;

/** What one level of a store holds. Immutable. */
public final class LevelStats {
    private final int level;
    private final List<Format> formats;
    private final int runs;
    private final int files;
    private final long entries;
    private final long bytes;

    LevelStats(int level, List<Tree> trees) {
        List<Run> allRuns =
                trees.stream().flatMap(tree -> tree.level(level).stream()).toList();
        List<RunFile> allFiles =
                allRuns.stream().flatMap(run -> run.files().stream()).toList();
        this.level = level;
        formats = Format.ALL.stream()
                .filter(format ->
                        allFiles.stream().anyMatch(file -> file.format().equals(format.runFormat())))
                .toList();
        runs = allRuns.size();
        files = allFiles.size();
        entries = allFiles.stream().mapToLong(file -> file.summary().entries()).sum();
        bytes = allFiles.stream().mapToLong(RunFile::sizeBytes).sum();
    }

    /** From 0, which flushes write, to 6. */
    public int level() {
        return level;
    }

    /** The formats of its files: none if it is empty, and several for a while after the policy has changed. */
    public List<Format> formats() {
        return formats;
    }

    /** How many sorted runs it has. */
    public int runs() {
        return runs;
    }

    /** How many files those runs have. */
    public int files() {
        return files;
    }

    /** How many entries they hold, deletions and overwritten versions included. */
    public long entries() {
        return entries;
    }

    /** Their size on disk. */
    public long bytes() {
        return bytes;
    }

    @Override
    public String toString() {
        return "level " + level + " " + formats + ": " + runs + " runs, " + files + " files, " + entries + " entries, "
                + bytes + " bytes";
    }
}
