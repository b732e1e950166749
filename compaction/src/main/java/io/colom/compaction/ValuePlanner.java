package io.colom.compaction;

import io.colom.run.Run;
import io.colom.run.RunFile;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Plans what keeps a tree's value files within 1.3 times its live values. A value becomes garbage in two steps: a newer
 * write hides its reference, and then a compaction drops the reference. Each step may leave only so much behind. A
 * method that finds nothing to do gives null.
 */
public final class ValuePlanner {
    /** For so many bytes of values that are referred to, one may be hidden. */
    private static final int REFERRED_PER_HIDDEN = 14;

    /** For so many bytes of values that are referred to, one may be garbage. */
    private static final int REFERRED_PER_GARBAGE = 6;

    /** On a nearly full disk, a file is rewritten if one in so many of its bytes is garbage. */
    private static final int BYTES_PER_GARBAGE_WHEN_FULL = 32;

    private static final int FILES_WORTH_JOINING = 8;

    /** A file with so many values is not joined, however well they compress, since each takes heap to rewrite. */
    private static final int MANY_VALUES = 1 << 13;

    private final TreeShape shape;
    private final Tree tree;

    /** The value files, those with the greatest share of garbage first. */
    private final List<Use> uses;

    /** A value file, and the share of its values' bytes that the tree refers to. */
    private record Use(RunFile file, boolean isReferredTo, double share) {
        long liveBytes() {
            return Math.round(file.sizeBytes() * share);
        }
    }

    public ValuePlanner(TreeShape shape, Tree tree) {
        this.shape = shape;
        this.tree = tree;
        Map<RunFile, Long> referred = tree.values().files().isEmpty() ? Map.of() : tree.referredBytes();
        uses = tree.values().files().stream()
                .map(file -> new Use(
                        file,
                        referred.containsKey(file),
                        (double) referred.getOrDefault(file, 0L)
                                / Math.max(1, file.summary().values().totalBytes())))
                .sorted(Comparator.comparingDouble(Use::share))
                .toList();
    }

    /** The bytes of the value files that no run refers to. */
    public long garbageBytes() {
        return Tree.sizeBytes(tree.values().files())
                - uses.stream().mapToLong(Use::liveBytes).sum();
    }

    /** The removal of the files to which nothing refers. */
    public @Nullable Compaction forUnusedFiles() {
        return collection(uses.stream().filter(use -> !use.isReferredTo).toList(), Compaction.Action.DROP);
    }

    /**
     * The rewriting of the file that has the most garbage if there is too much in all, or of some small files.
     *
     * @param maxFileBytes the size of the largest file that the disk could still rewrite once it is full
     */
    public @Nullable Compaction forGarbage(long maxFileBytes) {
        return hasTooMuchGarbage() ? forSpace() : forSmallFiles(maxFileBytes);
    }

    /** A step for a store that is closing, and so has time only for small runs and small files. */
    public @Nullable Compaction forClosing(long oldestSnapshot, long maxFileBytes) {
        Compaction step =
                Tree.sizeBytes(tree.files()) > shape.smallFileBytes() ? null : forHiddenValues(oldestSnapshot);
        if (step != null) {
            return step;
        }
        Compaction collection = hasTooMuchGarbage() ? forSpace() : null;
        if (collection != null && collection.sizeBytes() <= shape.smallFileBytes()) {
            return collection;
        }
        Compaction join = forSmallFiles(maxFileBytes);
        return join != null && join.sizeBytes() <= shape.memtableBytes() ? join : null;
    }

    /** The removal or rewriting of one of the wanted files, if that has any garbage at all. */
    public @Nullable Compaction forSweep(Predicate<RunFile> isWanted) {
        return uses.stream()
                .filter(use -> use.share < 1 && isWanted.test(use.file))
                .findFirst()
                .map(use ->
                        collection(List.of(use), use.isReferredTo ? Compaction.Action.REWRITE : Compaction.Action.DROP))
                .orElse(null);
    }

    private boolean hasTooMuchGarbage() {
        long garbage = garbageBytes();
        return garbage > (Tree.sizeBytes(tree.values().files()) - garbage) / REFERRED_PER_GARBAGE;
    }

    /** The removal or rewriting of the file that has the most garbage, if that is worth the least effort. */
    public @Nullable Compaction forSpace() {
        if (uses.isEmpty() || !uses.getFirst().isReferredTo) {
            return forUnusedFiles();
        }
        boolean isWorthIt = (1 - uses.getFirst().share) * BYTES_PER_GARBAGE_WHEN_FULL >= 1;
        return isWorthIt ? collection(uses.subList(0, 1), Compaction.Action.REWRITE) : null;
    }

    /** Joins only files of like size, so that no value is rewritten more than a few times on its way to a large one. */
    private @Nullable Compaction forSmallFiles(long maxFileBytes) {
        long fileBytes = Math.min(shape.valueFileBytes(tree), maxFileBytes);
        List<Use> small = uses.stream()
                .filter(use -> use.isReferredTo && use.liveBytes() < fileBytes / FILES_WORTH_JOINING)
                .filter(use -> use.file.summary().entries() * use.share < MANY_VALUES)
                .sorted(Comparator.comparingLong(Use::liveBytes))
                .toList();
        for (int from = 0; from + FILES_WORTH_JOINING <= small.size(); from++) {
            List<Use> alike = small.subList(from, from + FILES_WORTH_JOINING);
            if (alike.getLast().liveBytes() <= 2 * alike.getFirst().liveBytes()) {
                return collection(alike, Compaction.Action.REWRITE);
            }
        }
        return null;
    }

    /**
     * A compaction of runs that drops hidden references, or is a step towards that. Runs of references are small, so
     * their sizes alone would not call for it.
     */
    public @Nullable Compaction forHiddenValues(long oldestSnapshot) {
        if (uses.isEmpty()) {
            return null;
        }
        HiddenValues hidden = HiddenValues.in(tree, oldestSnapshot);
        FilePlacement place = hidden.place();
        if (place == null
                || hidden.bytes() <= Tree.valueBytes(tree.files()) / REFERRED_PER_HIDDEN
                || !GarbageEstimate.isEnough(
                        (double) hidden.bytes(), Tree.sizeBytes(tree.files()), shape.smallFileBytes())) {
            return null;
        }
        Compaction step = new CompactionPlanner(shape, tree).forReadsAt(hidden.key());
        return step == null ? Compaction.inPlace(tree, place, Compaction.Action.REWRITE) : step;
    }

    private static @Nullable Compaction collection(List<Use> chosen, Compaction.Action action) {
        List<Run> inputs =
                chosen.stream().map(use -> new Run(0, List.of(use.file))).toList();
        return inputs.isEmpty() ? null : new Compaction(inputs, Tree.VALUE_LEVEL, Compaction.NEW_RUN, false, action);
    }
}
