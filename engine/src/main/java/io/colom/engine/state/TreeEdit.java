package io.colom.engine.state;

import io.colom.compaction.FilePlacement;
import io.colom.compaction.Tree;
import io.colom.engine.manifest.Bounds;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.run.RunFile;
import java.util.Arrays;
import java.util.List;

/** What a flush or a compaction does to the tree of one keyspace. */
public record TreeEdit(int keyspace, List<RunFile> removed, List<FilePlacement> added) {
    public static TreeEdit placing(int keyspace, List<RunFile> removed, int level, long runId, List<RunFile> files) {
        return new TreeEdit(
                keyspace,
                removed,
                files.stream()
                        .map(file -> new FilePlacement(file.holdsValues() ? Tree.VALUE_LEVEL : level, runId, file))
                        .toList());
    }

    public static Tree[] apply(List<TreeEdit> changes, Tree[] trees) {
        if (changes.isEmpty()) {
            return trees;
        }
        int limit =
                changes.stream().mapToInt(change -> change.keyspace + 1).max().orElse(0);
        Tree[] next = Arrays.copyOf(trees, Math.max(trees.length, limit));
        Arrays.fill(next, trees.length, next.length, Tree.EMPTY);
        for (TreeEdit change : changes) {
            next[change.keyspace] = next[change.keyspace].with(change.removed, change.added);
        }
        return next;
    }

    public List<RunFile> newFiles() {
        return added.stream()
                .map(FilePlacement::file)
                .filter(file -> !removed.contains(file))
                .toList();
    }

    public long newBytes() {
        return Tree.sizeBytes(newFiles());
    }

    public void closeNewFiles() {
        newFiles().forEach(RunFile::close);
    }

    /** Converts edits of trees into one edit of the manifest. */
    public static ManifestEdit toEdit(List<TreeEdit> changes) {
        ManifestEdit edit = new ManifestEdit();
        for (TreeEdit change : changes) {
            change.removed.forEach(file -> edit.remove(file.id().number()));
            for (FilePlacement placement : change.added) {
                RunFile file = placement.file();
                edit.add(new ManifestEdit.Placed(
                        change.keyspace, placement.level(), placement.runId(), file.id(), Bounds.of(file)));
            }
        }
        return edit;
    }
}
