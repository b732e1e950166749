package io.colom.engine;

import io.colom.engine.manifest.Edit;
import io.colom.engine.manifest.Manifest;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;

/** Changes what a store consists of: first in the manifest, then in memory, one change at a time. Thread-safe. */
final class Catalog implements Closeable {
    private final Manifest manifest;
    private final Versions versions;
    private final RunMaker runs;
    private final Health health;
    private final ReentrantLock lock = new ReentrantLock();
    private volatile Map<String, Integer> keyspaces;

    /** The manifest's state, and a pinned version with the same files. */
    record Pinned(Edit state, Version version) {}

    Catalog(Manifest manifest, Versions versions, RunMaker runs, Health health) {
        this.manifest = manifest;
        this.versions = versions;
        this.runs = runs;
        this.health = health;
        keyspaces = manifest.state().keyspaces();
    }

    List<String> keyspaceNames() {
        return keyspaces.keySet().stream().sorted().toList();
    }

    /** The id of a keyspace, which is created if need be. */
    int keyspace(String name) {
        Integer known = keyspaces.get(name);
        if (known != null) {
            return known;
        }
        lock.lock();
        try {
            health.checkWritable();
            int id = keyspaces.getOrDefault(name, Collections.max(keyspaces.values()) + 1);
            manifest.commit(new Edit(0, 0, 0, true, Map.of(name, id), List.of(), List.of()));
            keyspaces = manifest.state().keyspaces();
            return id;
        } catch (IOException e) {
            throw health.fail(e);
        } finally {
            lock.unlock();
        }
    }

    void commitMerge(Change change) throws IOException {
        List<Change> changes = List.of(change);
        commit(changes, 0, 0, old -> new Version(old.active, old.flushing, Change.apply(changes, old.trees())));
    }

    /** Replaces the flushing memtable with its runs, and drops its log; {@code logDropped} runs in between. */
    void commitFlush(List<Change> changes, long lastSequence, long log, Runnable logDropped) throws IOException {
        commit(changes, lastSequence, log + 1, old -> {
            logDropped.run();
            return new Version(old.active, null, Change.apply(changes, old.trees()));
        });
    }

    private void commit(List<Change> changes, long lastSequence, long firstLog, UnaryOperator<Version> inMemory)
            throws IOException {
        boolean committed = false;
        lock.lock();
        try {
            manifest.commit(Change.toEdit(changes, lastSequence, firstLog, runs.nextNumber()));
            committed = true;
            versions.install(inMemory);
        } finally {
            lock.unlock();
            if (!committed) {
                // The manifest on disk may name the new files after all, so they stay for the next opening to judge.
                changes.forEach(Change::closeNewFiles);
            }
        }
        versions.freeUnused();
    }

    Pinned pin() {
        lock.lock();
        try {
            return new Pinned(manifest.state(), versions.pin());
        } finally {
            lock.unlock();
        }
    }

    void verify() throws IOException {
        lock.lock();
        try {
            health.checkOpen();
            manifest.verify();
        } finally {
            lock.unlock();
        }
    }

    /** Records that the runs hold every write. */
    void markClean() throws IOException {
        lock.lock();
        try {
            manifest.rewrite(manifest.state().withLogsLive(false));
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() throws IOException {
        lock.lock();
        try {
            manifest.close();
        } finally {
            lock.unlock();
        }
    }
}
