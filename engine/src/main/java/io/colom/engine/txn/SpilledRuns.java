package io.colom.engine.txn;

import io.colom.compaction.RunOutput;
import io.colom.compaction.Tree;
import io.colom.engine.base.Formats;
import io.colom.engine.merge.RunMaker;
import io.colom.engine.state.Handles;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.write.BulkLoads;
import io.colom.engine.write.LoadedRun;
import io.colom.records.Keys;
import io.colom.run.ArrayValue;
import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.EntryKind;
import io.colom.run.FileCursor;
import io.colom.run.MergingCursor;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import io.colom.run.RunFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a {@link WriteSet} that is on disk: for each keyspace a small tiered tree of runs, newest first. No
 * manifest names them, so a crash leaves them to be deleted. There is a lock only because a closing store ends them
 * from another thread.
 */
final class SpilledRuns implements AutoCloseable {
    private static final int RUNS_PER_TIER = 8;
    private static final int READ_AHEAD_BYTES = 32 << 10;

    private final BulkLoads loads;
    private final RunMaker runs;
    private final Handles.Handle handle;
    private final ReentrantLock lock = new ReentrantLock();
    private final FileCursor finder = new FileCursor(new Entry());
    private Map<Integer, List<Layer>> layers = new TreeMap<>();
    private Map<Integer, List<Layer>> saved = new TreeMap<>();
    private boolean closed;

    /** A run, which is deleted when the last of its holders lets go. */
    final class Layer {
        final Run run;
        private final int tier;
        private final AtomicInteger holders = new AtomicInteger(1);

        private Layer(Run run, int tier) {
            this.run = run;
            this.tier = tier;
        }

        void release() {
            if (holders.decrementAndGet() == 0) {
                runs.files.discard(run.files());
            }
        }
    }

    /** Takes the entries of a run in key order. */
    interface Output {
        /** Adds a put or, given no value, a tombstone. */
        void add(byte[] key, byte @Nullable [] value, long expiry) throws IOException;
    }

    /** Gives the entries of a run. */
    interface Source {
        void writeTo(Output out) throws IOException;
    }

    SpilledRuns(BulkLoads loads) {
        this.loads = loads;
        runs = loads.runs();
        lock.lock(); // A closing store may end the runs as soon as they have a handle.
        try {
            handle = loads.handles().open(Handles.Kind.LOAD, this::close);
        } finally {
            lock.unlock();
        }
    }

    private <T> T locked(Supplier<T> action) {
        lock.lock();
        try {
            loads.parts().health().checkOpen();
            if (closed) {
                throw new IllegalStateException("the transaction has ended");
            }
            return action.get();
        } finally {
            lock.unlock();
        }
    }

    boolean isEmpty() {
        return locked(() -> layers.isEmpty());
    }

    IntStream keyspaces() {
        return locked(() -> List.copyOf(layers.keySet())).stream().mapToInt(id -> id);
    }

    boolean has(int keyspace) {
        return locked(() -> layers.containsKey(keyspace));
    }

    /** A key's spilled value, or else its {@code stored} one. */
    byte @Nullable [] get(int keyspace, byte[] key, Supplier<byte @Nullable []> stored) {
        return locked(() -> {
                    for (Layer layer : layers.getOrDefault(keyspace, List.of())) {
                        if (find(layer.run, key, finder)) {
                            return Optional.ofNullable(finder.entry().kind().hasValue() ? finder.value() : null);
                        }
                    }
                    return Optional.ofNullable(stored.get());
                })
                .orElse(null);
    }

    /** Moves a cursor to a key in a run, or gives false if that lacks it. */
    static boolean find(Run run, byte[] key, FileCursor cursor) {
        RunFile file = run.fileHolding(key);
        if (file == null || !file.mayContain(Keys.hash(key, 0, key.length))) {
            return false;
        }
        cursor.open(file);
        return cursor.find(key);
    }

    static byte @Nullable [] valueOf(EntryCursor cursor) {
        return cursor.entry.kind().hasValue() ? cursor.value() : null;
    }

    /** The layers of a keyspace, each of which the caller must release. */
    List<Layer> hold(int keyspace) {
        return locked(() -> {
            List<Layer> held = List.copyOf(layers.getOrDefault(keyspace, List.of()));
            held.forEach(layer -> layer.holders.incrementAndGet());
            return held;
        });
    }

    /** Adds a newest layer in place of the {@code replaced} newest ones, and merges each tier that is full. */
    void add(int keyspace, int replaced, Source source) {
        List<Layer> _ = locked(() -> {
            List<Layer> own = layers.computeIfAbsent(keyspace, _ -> new ArrayList<>());
            replace(own.subList(0, replaced), replaced == 0 ? 0 : own.get(replaced - 1).tier, source);
            while (own.size() >= RUNS_PER_TIER && own.get(RUNS_PER_TIER - 1).tier <= own.getFirst().tier) {
                List<Layer> full = own.subList(0, RUNS_PER_TIER);
                replace(full, own.getFirst().tier + 1, out -> merge(full, out));
            }
            return own;
        });
    }

    void addOldest(int keyspace, Source source) {
        boolean _ = locked(
                () -> layers.computeIfAbsent(keyspace, _ -> new ArrayList<>()).add(new Layer(write(null, source), 0)));
    }

    private void replace(List<Layer> old, int tier, Source source) {
        Layer layer = new Layer(write(null, source), tier);
        old.forEach(Layer::release);
        old.clear();
        old.add(layer);
    }

    private static void merge(List<Layer> inputs, Output out) throws IOException {
        List<RunCursor> cursors = inputs.stream()
                .map(layer -> RunCursor.streaming(layer.run, READ_AHEAD_BYTES))
                .toList();
        try {
            MergingCursor entries = new MergingCursor(cursors);
            for (boolean found = entries.seek(Keys.START); found; found = entries.advance()) {
                EntryCursor newest = entries.current();
                out.add(newest.entry.copyKey(), valueOf(newest), newest.entry.expiry);
            }
        } finally {
            cursors.forEach(RunCursor::close);
        }
    }

    /** Writes a run: one for the tree of a keyspace or, given no configuration, one that is only spilled. */
    private Run write(@Nullable KeyspaceConfig config, Source source) {
        Entry entry = new Entry();
        ArrayValue bytes = new ArrayValue();
        Tree tree =
                config == null ? Tree.EMPTY : loads.parts().versions().current().tree(config.id);
        try (RunMaker.Job job = runs.loadJob(1)) {
            try (RunOutput output = job.output(
                    config == null ? Formats.SSTABLE : runs.format(config.id, Tree.LAST_LEVEL),
                    config,
                    loads.parts().settings().shape().fileBytes(tree))) {
                source.writeTo((key, value, expiry) -> {
                    loads.parts().health().checkOpen();
                    entry.key = key;
                    entry.keyLength = key.length;
                    entry.tag = (value == null ? EntryKind.DELETE : EntryKind.PUT).code();
                    entry.expiry = value == null ? Entry.NEVER : expiry;
                    bytes.bytes = value == null ? Keys.START : value;
                    output.writerFor(entry).add(entry, 0, bytes);
                });
                output.finish();
            }
            return new Run(0, job.keep());
        } catch (IOException e) {
            throw new UncheckedIOException("the writes cannot be spilled to disk: " + e.getMessage(), e);
        }
    }

    /** Keeps the layers as they are now, for {@link #restore}. */
    void save() {
        List<Integer> keyspaces = locked(() -> List.copyOf(layers.keySet()));
        keyspaces.forEach(keyspace -> locked(() -> saved.put(keyspace, new ArrayList<>(hold(keyspace)))));
    }

    void forgetSaved() {
        saved = locked(() -> releaseAll(saved));
    }

    void restore() {
        Map<Integer, List<Layer>> _ = locked(() -> {
            Map<Integer, List<Layer>> emptied = releaseAll(layers);
            layers = saved;
            saved = emptied;
            return layers;
        });
    }

    private static Map<Integer, List<Layer>> releaseAll(Map<Integer, List<Layer>> held) {
        held.values().forEach(own -> own.forEach(Layer::release));
        held.clear();
        return held;
    }

    /** Merges each keyspace's layers into a run for its tree, and has those committed. */
    void commit(LoadedRun.Committing committing) throws IOException {
        List<LoadedRun> finished = new ArrayList<>();
        lock.lock();
        try {
            for (Map.Entry<Integer, List<Layer>> own : locked(() -> layers).entrySet()) {
                KeyspaceConfig config = loads.parts().catalog().configs().of(own.getKey());
                Run run = write(config, out -> merge(own.getValue(), out));
                finished.add(new LoadedRun(config, false, new ArrayList<>(List.of(run))));
            }
            committing.commit(finished);
        } finally {
            finished.forEach(load -> load.runs().forEach(run -> runs.files.discard(run.files())));
            lock.unlock();
        }
    }

    @Override
    public void close() {
        lock.lock();
        try {
            closed = true;
            releaseAll(layers);
            releaseAll(saved);
            handle.close();
        } finally {
            lock.unlock();
        }
    }
}
