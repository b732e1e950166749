package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.DeletedRanges;
import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.RunFormat;
import io.colom.run.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans compactions for one tree as it stands. A compaction that takes data down takes either all runs of a level that
 * stacks them, or one file of a leveled level, and never carries data past a level that overlaps it. A method that
 * finds nothing to do gives null.
 */
public final class CompactionPlanner {
    /** Data rests at an empty level only if going on would rewrite this many times its size. */
    private static final int WORTH_RESTING = 5;

    private static final int LOADS_WORTH_JOINING = 8;

    private final TreeShape shape;
    private final Tree tree;

    public CompactionPlanner(TreeShape shape, Tree tree) {
        this.shape = shape;
        this.tree = tree;
    }

    /**
     * The fullness of the fullest level, like LevelDB's compaction score. At one or more, {@link #forShape} has a
     * compaction.
     */
    public double urgency() {
        return shape.fullness(tree, fullestLevel());
    }

    /** The bytes that must leave their levels to bring each within its limit. */
    public long backlogBytes() {
        long bytes = 0;
        for (int level = 0; level < Tree.LEVELS; level++) {
            if (shape.fullness(tree, level) >= 1) {
                bytes += tree.sizeBytes(level) - (shape.stacksRuns(tree, level) ? 0 : shape.targetBytes(tree, level));
            }
        }
        return bytes;
    }

    /** The compaction that relieves the fullest level, if that is over its limit. */
    public @Nullable Compaction forShape() {
        return forLevel(fullestLevel());
    }

    /** The compaction that relieves a level, if it is over its limit. */
    public @Nullable Compaction forLevel(int level) {
        if (shape.fullness(tree, level) < 1) {
            return null;
        }
        Span span = Span.of(shape.stacksRuns(tree, level) ? tree.level(level) : cheapestFile(level));
        boolean tinyRuns = level == 0 && span.runs.size() > 1 && span.sizeBytes < shape.smallFileBytes();
        if (tinyRuns && bytesBelow(0, span) > shape.memtableBytes()) {
            return plan(span, 0, 0, false);
        }
        return plan(span, level, destination(level, span, true), true);
    }

    /**
     * A compaction that takes tombstones and range tombstones down towards what they hide, where that frees enough to
     * be worth it.
     */
    public @Nullable Compaction forDeletions(long oldestSnapshot) {
        for (FilePlacement placement : tree.placements()) {
            if (placement.file().greatestSequence() <= oldestSnapshot && isWorthPurging(placement)) {
                return pushDown(placement.level(), placement.file(), false);
            }
        }
        return null;
    }

    /**
     * A compaction that removes, unread, the files that range deletions hide whole from every snapshot, and those that
     * have only range deletions and nothing left to hide.
     */
    public @Nullable Compaction forHiddenFiles(long oldestSnapshot) {
        if (IntStream.range(0, tree.runCount()).allMatch(rank -> tree.run(rank).deletesNothing())) {
            return null;
        }
        List<Run> hidden = tree.placements().stream()
                .filter(placement -> isSpent(placement, oldestSnapshot)
                        || tree.newerThan(placement).stream()
                                .anyMatch(run -> GarbageEstimate.hidesWhole(run, placement.file(), oldestSnapshot)))
                .map(placement -> new Run(placement.runId(), List.of(placement.file())))
                .toList();
        return hidden.isEmpty()
                ? null
                : new Compaction(hidden, Tree.LAST_LEVEL, hidden.getFirst().id(), false, Compaction.Action.DROP);
    }

    /**
     * About how many bytes of the tree are hidden by deletions that are not in it yet; or zero, if they are too few to
     * be worth a compaction.
     */
    public long bytesWorthFreeing(long tombstones, DeletedRanges ranges) {
        return GarbageEstimate.bytesWorthFreeing(tombstones, ranges, tree.files(), shape.smallFileBytes());
    }

    /** A compaction that turns a tree of several small files into one, for a store that has too many files. */
    public @Nullable Compaction forFewerFiles() {
        if (tree.runCount() < 2 || Tree.sizeBytes(tree.files()) > shape.memtableBytes()) {
            return null;
        }
        List<Run> all = IntStream.range(0, tree.runCount()).mapToObj(tree::run).toList();
        return new Compaction(all, Tree.LAST_LEVEL, Compaction.NEW_RUN, true, Compaction.Action.REWRITE);
    }

    /**
     * A compaction of as many of level 0's newest runs as fit in {@code maxBytes}, for when that level is at twice its
     * limit and the disk has no room to compact all of it.
     */
    public @Nullable Compaction forNewestRuns(long maxBytes) {
        List<Run> level = tree.level(0);
        int count = 0;
        for (long bytes = 0; count < level.size() && bytes + level.get(count).sizeBytes() <= maxBytes; count++) {
            bytes += level.get(count).sizeBytes();
        }
        return count < 2 || shape.fullness(tree, 0) < 2
                ? null
                : new Compaction(level.subList(0, count), 0, level.getFirst().id(), false, Compaction.Action.REWRITE);
    }

    /** Whether {@link #forDeletions} would have more to do once the oldest snapshot is closed. */
    public boolean isHeldBackBy(long oldestSnapshot) {
        return tree.placements().stream()
                .anyMatch(
                        placement -> placement.file().greatestSequence() > oldestSnapshot && isWorthPurging(placement));
    }

    /** A compaction that leaves reads at {@code key} with fewer runs to cross, or is a step towards that. */
    public @Nullable Compaction forReadsAt(byte[] key) {
        for (int level = 0; level < Tree.LEVELS; level++) {
            for (Run run : tree.level(level)) {
                int index = run.fileIndexFor(key);
                RunFile file = index < run.fileCount() ? run.file(index) : null;
                if (file != null
                        && tree.overlapping(level, Tree.LAST_LEVEL, file.start(), file.end())
                                        .size()
                                > 1) {
                    return pushDown(level, file, true);
                }
            }
        }
        return null;
    }

    /** A compaction that rewrites in place one file of a level, if any lacks the level's format. */
    public @Nullable Compaction forFormat(int level) {
        return tree.placements().stream()
                .filter(placement -> placement.level() == level)
                .filter(placement ->
                        !placement.file().format().equals(shape.formats().apply(level)))
                .findFirst()
                .map(placement -> Compaction.inPlace(tree, placement, Compaction.Action.REWRITE))
                .orElse(null);
    }

    /**
     * The next step of a sweep, which is a manual compaction of a key range: it empties the range in a level, or tidies
     * it in the last level. A sweep ends, however much is written meanwhile, because it goes on from
     * {@link #sweptUpTo}.
     */
    public @Nullable Compaction forSweep(int level, byte[] start, byte[] end, CleanupRules cleanup) {
        for (RunFile file : tree.overlapping(level, level, start, end)) {
            if (level < Tree.LAST_LEVEL || tree.level(level).size() > 1 || isUntidy(file) || cleanup.mayChange(file)) {
                return pushDown(level, file, level < Tree.LAST_LEVEL);
            }
        }
        return level == Tree.LAST_LEVEL ? forSmallLoads(1) : null;
    }

    public byte[] sweptUpTo(int level, Compaction step) {
        return shape.stacksRuns(tree, level) && level < Tree.LAST_LEVEL
                ? Keys.END
                : Span.of(
                                level == Tree.LAST_LEVEL
                                        ? step.inputs()
                                        : step.inputs().subList(0, 1))
                        .end;
    }

    /** A compaction that joins the small files which bulk loads have left side by side, once there are several. */
    public @Nullable Compaction forSmallLoads() {
        return forSmallLoads(LOADS_WORTH_JOINING);
    }

    /**
     * A compaction that joins small neighbouring files, if they come from {@code atLeast} bulk loads. Its output
     * does not count as loaded, so such compactions come to an end whatever size the output has.
     */
    private @Nullable Compaction forSmallLoads(int atLeast) {
        for (int level = 1; level < Tree.LEVELS; level++) {
            List<RunFile> files =
                    tree.level(level).size() == 1 ? tree.level(level).getFirst().files() : List.of();
            for (int from = 0, to = 0; from < files.size(); from = ++to) {
                Set<Long> loads = new HashSet<>();
                for (; to < files.size() && isSmall(files.get(to)); to++) {
                    loads.add(files.get(to).id().runSequence());
                }
                loads.remove(0L);
                if (loads.size() >= atLeast && to - from > 1) {
                    return plan(Span.of(partOfLevel(level, files.subList(from, to))), level, level, false);
                }
            }
        }
        return null;
    }

    /**
     * The move that places a run which is newer than all in the tree, such as a bulk load's. It goes to the deepest
     * level with no overlap in or above it, and stays above {@code levelLimit}; failing that, to level 0.
     */
    public Compaction forNewest(Run run, int levelLimit) {
        Span span = Span.of(List.of(run));
        int free = 0;
        while (free < levelLimit
                && tree.overlapping(free, free, span.start, span.end).isEmpty()) {
            free++;
        }
        int level = Math.max(0, free - 1);
        boolean joins = !shape.stacksRuns(tree, level) && !tree.level(level).isEmpty();
        return new Compaction(
                span.runs,
                level,
                joins ? tree.level(level).getFirst().id() : Compaction.NEW_RUN,
                false,
                Compaction.Action.MOVE);
    }

    private boolean isSpent(FilePlacement placement, long oldestSnapshot) {
        RunFile file = placement.file();
        return file.summary().entries() == 0
                && file.greatestSequence() <= oldestSnapshot
                && tree.overlapping(placement.level(), Tree.LAST_LEVEL, file.start(), file.end())
                                .size()
                        == 1;
    }

    private boolean isUntidy(RunFile file) {
        Summary summary = file.summary();
        return summary.tombstones() + summary.olderVersions() + summary.deletedRanges() > 0
                || !file.format().equals(shape.formats().apply(Tree.LAST_LEVEL));
    }

    private boolean isWorthPurging(FilePlacement placement) {
        RunFile file = placement.file();
        if (file.summary().tombstones() + file.summary().deletedRanges() == 0) {
            return false;
        }
        List<RunFile> affected = tree.overlapping(placement.level(), Tree.LAST_LEVEL, file.start(), file.end());
        return GarbageEstimate.isWorthCollecting(file, affected, shape.smallFileBytes());
    }

    private int fullestLevel() {
        int fullest = 0;
        for (int level = 1; level < Tree.LEVELS; level++) {
            fullest = shape.fullness(tree, level) > shape.fullness(tree, fullest) ? level : fullest;
        }
        return fullest;
    }

    /** The file of a leveled level that rewrites the least of the next for its size. */
    private List<Run> cheapestFile(int level) {
        RunFile cheapest = tree.level(level).getFirst().files().stream()
                .min(Comparator.comparingDouble(file ->
                        (double) Tree.sizeBytes(tree.overlapping(level + 1, level + 1, file.start(), file.end()))
                                / file.sizeBytes()))
                .orElseThrow();
        return partOfLevel(level, List.of(cheapest));
    }

    private List<Run> partOfLevel(int level, List<RunFile> files) {
        return List.of(new Run(tree.level(level).getFirst().id(), files));
    }

    private Compaction pushDown(int level, RunFile file, boolean mayMove) {
        boolean wholeLevel = tree.level(level).size() > 1 || (level < Tree.LAST_LEVEL && shape.stacksRuns(tree, level));
        Span span = Span.of(wholeLevel ? tree.level(level) : partOfLevel(level, List.of(file)));
        return plan(span, level, destination(level, span, false), mayMove);
    }

    private int destination(int from, Span span, boolean mayRest) {
        for (int level = from + 1; level < Tree.LAST_LEVEL; level++) {
            boolean hasRoom = shape.stacksRuns(tree, level) || shape.targetBytes(tree, level) >= span.sizeBytes;
            if (!tree.overlapping(level, level, span.start, span.end).isEmpty()
                    || (mayRest && hasRoom && isWorthResting(level, span))) {
                return level;
            }
        }
        return Tree.LAST_LEVEL;
    }

    /**
     * Whether data should stop at a level because going on would rewrite too much. Entries count as well as bytes,
     * since columns are small on disk and no cheaper to compact for that.
     */
    private boolean isWorthResting(int level, Span span) {
        List<RunFile> below = tree.overlapping(level + 1, Tree.LAST_LEVEL, span.start, span.end);
        return Tree.sizeBytes(below) >= WORTH_RESTING * span.sizeBytes
                || (span.entries > 0 && Tree.entries(below) >= WORTH_RESTING * span.entries);
    }

    private long bytesBelow(int level, Span span) {
        return Tree.sizeBytes(tree.overlapping(level + 1, Tree.LAST_LEVEL, span.start, span.end));
    }

    private Compaction plan(Span upper, int from, int to, boolean mayMove) {
        List<Run> inputs = new ArrayList<>(upper.runs);
        boolean move = mayMove && from != to && canMove(upper, shape.formats().apply(to));
        long runId = from == to ? inputs.getFirst().id() : Compaction.NEW_RUN;
        int firstOlderLevel = from == to ? to + 1 : to;
        if (from != to && !shape.stacksRuns(tree, to) && !tree.level(to).isEmpty()) {
            Run target = tree.level(to).getFirst();
            move &= !target.overlaps(upper.start, upper.end);
            List<RunFile> lower = move ? List.of() : withSmallNeighbours(target, upper);
            if (!lower.isEmpty()) {
                inputs.add(new Run(target.id(), lower));
            }
            runId = target.id();
            firstOlderLevel = to + 1;
        }
        Span all = Span.of(inputs);
        boolean bottommost = tree.overlapping(firstOlderLevel, Tree.LAST_LEVEL, all.start, all.end)
                .isEmpty();
        return new Compaction(
                List.copyOf(inputs), to, runId, bottommost, move ? Compaction.Action.MOVE : Compaction.Action.REWRITE);
    }

    private List<RunFile> withSmallNeighbours(Run run, Span span) {
        int from = run.fileIndexFor(span.start);
        int to = from + run.overlapping(span.start, span.end).size();
        from -= from > 0 && isSmall(run.file(from - 1)) ? 1 : 0;
        to += to < run.fileCount() && isSmall(run.file(to)) ? 1 : 0;
        return run.files().subList(from, to);
    }

    private boolean canMove(Span span, RunFormat format) {
        List<RunFile> files = span.runs.stream()
                .flatMap(run -> run.files().stream())
                .sorted(Comparator.comparing(RunFile::start, Keys::compare))
                .toList();
        byte[] end = Keys.START;
        for (RunFile file : files) {
            if (!file.format().equals(format) || Keys.compare(file.start(), end) < 0) {
                return false;
            }
            end = file.end();
        }
        return span.sizeBytes / files.size() >= shape.smallFileBytes();
    }

    private boolean isSmall(RunFile file) {
        return file.sizeBytes() < shape.smallFileBytes();
    }

    /** Some runs, and the least key range that holds them all. */
    private static final class Span {
        final List<Run> runs;
        byte[] start = Keys.END;
        byte[] end = Keys.START;
        long sizeBytes;
        long entries;

        private Span(List<Run> runs) {
            this.runs = runs;
        }

        static Span of(List<Run> runs) {
            Span span = new Span(runs);
            for (Run run : runs) {
                span.start = Keys.min(span.start, run.file(0).start());
                span.end = Keys.max(span.end, run.file(run.fileCount() - 1).end());
                span.sizeBytes += run.sizeBytes();
                span.entries += Tree.entries(run.files());
            }
            return span;
        }
    }
}
