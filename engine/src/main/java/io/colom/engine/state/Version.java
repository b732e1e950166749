package io.colom.engine.state;

import io.colom.compaction.Tree;
import io.colom.memtable.Memtable;
import io.colom.run.RunFile;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The memtables and runs that make up a store at one moment. Only the active memtable's contents ever change. */
public final class Version {
    public final Memtable active;

    /** The memtable before the active one, until it has been flushed. */
    public final @Nullable Memtable flushing;

    /** The most runs that any keyspace has at level 0. */
    public final int levelZeroRuns;

    final int fileCount;

    private final Tree[] trees;

    /** The reference count. One pin is the store's own, for as long as this is the current version. */
    private final AtomicInteger pins = new AtomicInteger(1);

    public Version(Memtable active, @Nullable Memtable flushing, Tree[] trees) {
        this.active = active;
        this.flushing = flushing;
        this.trees = trees;
        int mostRuns = 0;
        int files = 0;
        for (Tree tree : trees) {
            if (tree.fileCount() > 0) {
                mostRuns = Math.max(mostRuns, tree.level(0).size());
                files += tree.fileCount();
            }
        }
        levelZeroRuns = mostRuns;
        fileCount = files;
    }

    /** The active memtable, and then the flushing one if there is one. */
    public List<Memtable> memtables() {
        return flushing == null ? List.of(active) : List.of(active, flushing);
    }

    /** One more than the greatest id of a keyspace that has runs. */
    public int keyspaceLimit() {
        return trees.length;
    }

    public Tree tree(int keyspace) {
        return keyspace < trees.length ? trees[keyspace] : Tree.EMPTY;
    }

    public Tree[] trees() {
        return trees;
    }

    public List<RunFile> files() {
        return Arrays.stream(trees).flatMap(tree -> tree.allFiles().stream()).toList();
    }

    /** Adds a pin, or gives false if the last one has already been dropped. */
    public boolean tryPin() {
        for (int held = pins.get(); held > 0; held = pins.get()) {
            if (pins.compareAndSet(held, held + 1)) {
                return true;
            }
        }
        return false;
    }

    int pinCount() {
        return pins.get();
    }

    /** Drops a pin, and gives true if it was the last. */
    boolean unpin() {
        return pins.decrementAndGet() == 0;
    }
}
