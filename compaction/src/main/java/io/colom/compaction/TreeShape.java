package io.colom.compaction;

import io.colom.run.RunFormat;
import java.util.function.IntFunction;

/**
 * The shape that compactions keep a tree in.
 *
 * @param tieredLevels how many levels, from the top, gather several runs before compacting them
 * @param memtableBytes the unit from which the sizes of files follow
 * @param formats the format for each level
 */
public record TreeShape(int tieredLevels, long memtableBytes, IntFunction<RunFormat> formats) {
    private static final int RUNS_PER_TIER = 4;
    private static final int LEVEL_RATIO = 10;
    private static final long MAX_FILE_BYTES = 256L << 20;

    /** A tree is cut into about this many files at most, until they reach their greatest size. */
    private static final int FILES_PER_TREE = 64;

    public TreeShape withFormats(IntFunction<RunFormat> others) {
        return new TreeShape(tieredLevels, memtableBytes, others);
    }

    /**
     * Whether new data joins a level as a run of its own: in level 0, in a tiered level, and in a level where a change
     * of options has left several runs.
     */
    boolean stacksRuns(Tree tree, int level) {
        return level == 0 || level < tieredLevels || tree.level(level).size() > 1;
    }

    /** How full a level is; at one or more it is due to be compacted. */
    double fullness(Tree tree, int level) {
        if (stacksRuns(tree, level)) {
            return (double) tree.level(level).size() / (level < tieredLevels ? RUNS_PER_TIER : 1);
        }
        return level == Tree.LAST_LEVEL ? 0 : (double) tree.sizeBytes(level) / Math.max(1, targetBytes(tree, level));
    }

    /**
     * The size limit of a leveled level. It follows from the last level's size, so that most data is there in a store
     * of any size.
     */
    long targetBytes(Tree tree, int level) {
        return (long) (tree.sizeBytes(Tree.LAST_LEVEL) / Math.pow(LEVEL_RATIO, Tree.LAST_LEVEL - level));
    }

    /** The size at which a compaction starts another file. */
    public long fileBytes(Tree tree) {
        return Math.min(MAX_FILE_BYTES, Math.max(memtableBytes / 2, fileBytesAmong(tree.sizeBytes(Tree.LAST_LEVEL))));
    }

    /** The size at which a value file ends. */
    public long valueFileBytes(Tree tree) {
        return Math.min(
                MAX_FILE_BYTES,
                Math.max(
                        memtableBytes,
                        fileBytesAmong(Tree.sizeBytes(tree.values().files())) / 2));
    }

    /**
     * The least file size that keeps {@code totalBytes} within {@link #FILES_PER_TREE} files, up to the greatest size.
     */
    static long fileBytesAmong(long totalBytes) {
        return Math.min(MAX_FILE_BYTES, totalBytes / FILES_PER_TREE);
    }

    /** Files under this size are joined with their neighbours at the first chance. */
    long smallFileBytes() {
        return memtableBytes / 16;
    }
}
