package io.colom.kafka;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Cursor;
import io.colom.FormatPolicy;
import io.colom.KeyRange;
import io.colom.Keyspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.query.Position;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a store's {@link Checkpoint} true, and decides when the store is flushed. Kafka calls a store's writes and
 * commits from one thread at a time.
 */
final class Ledger {
    private static final System.Logger LOG = System.getLogger("io.colom.kafka");
    static final String KEYSPACE = "~checkpoint";
    static final byte[] KEY = {};

    /** Whether the store had nothing on disk when it was opened. */
    final boolean isNew;

    private final Colom db;
    private final Keyspace keyspace;
    private final Instance instance;
    private volatile Checkpoint checkpoint;
    private boolean writtenSinceOpen;
    private @Nullable Long lastCommitNanos;
    private @Nullable ScheduledFuture<?> dueFlush;

    /**
     * Rewrites the entries of a store that has an earlier layout. After a crash it is run again on what it has left.
     */
    record Conversion(String earlierLayout, Consumer<Colom> rewrite) {}

    /**
     * How a store is kept.
     *
     * @param layout a store on disk that has another is not read, but converted or rebuilt: so its wording must never
     *     change
     */
    record Form(
            String layout, FormatPolicy formats, @Nullable Conversion conversion) {}

    private Ledger(Colom db, Instance instance, String layout) throws IOException {
        this.db = db;
        this.instance = instance;
        keyspace = db.keyspace(KEYSPACE);
        byte[] stored = keyspace.get(KEY);
        checkpoint = stored == null ? Checkpoint.ofEmptyStore(layout) : Checkpoint.decode(stored);
        isNew = stored == null;
        if (isNew) {
            // Nothing was ever flushed. But creating a table is durable at once, and its columns may be others now.
            db.tables().forEach(db::dropTable);
            keyspace.put(KEY, checkpoint.encode());
        }
    }

    /** Opens the store in a folder. If its contents are of no use it is emptied, and Kafka then restores it. */
    static Ledger open(Path folder, Instance instance, Form form) throws IOException {
        String layout = form.layout;
        Colom db = Colom.open(folder, instance.options(form.formats));
        try {
            Ledger ledger = new Ledger(db, instance, layout);
            if (form.conversion != null) {
                ledger.convert(form.conversion, layout);
            }
            String flaw = ledger.flawFor(layout);
            if (flaw == null) {
                return ledger;
            }
            LOG.log(System.Logger.Level.WARNING, "Emptying the store in " + folder + ", because " + flaw);
        } catch (IOException | RuntimeException e) {
            db.close();
            throw e;
        }
        db.close();
        discard(folder);
        return open(folder, instance, form);
    }

    private void convert(Conversion conversion, String layout) {
        String midway = "in part " + layout;
        if (List.of(conversion.earlierLayout, midway).contains(checkpoint.layout())) {
            record(checkpoint.withLayout(midway));
            conversion.rewrite.accept(db);
            record(checkpoint.withLayout(layout));
            db.flush();
        }
    }

    private @Nullable String flawFor(String layout) throws IOException {
        if (!checkpoint.layout().equals(layout)) {
            String change = "it holds " + checkpoint.layout() + ", and not " + layout;
            if (checkpoint.offsets().isEmpty() && hasEntries()) {
                throw new IOException(change + ", and knows of no changelog; delete the folder to start afresh");
            }
            return change;
        }
        return instance.settings.exactlyOnce() && checkpoint.uncommitted() ? "it may hold uncommitted writes" : null;
    }

    private boolean hasEntries() {
        for (String name : db.keyspaces()) {
            try (Cursor cursor = db.keyspace(name).cursor(KeyRange.all())) {
                if (!name.equals(KEYSPACE) && cursor.first()) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Moves the folder aside first: half of one would not open. No store has a '~' in its name. */
    private static void discard(Path folder) throws IOException {
        Path aside = folder.resolveSibling(folder.getFileName() + "~");
        Utils.delete(aside.toFile());
        Files.move(folder, aside);
        Utils.delete(aside.toFile());
    }

    Colom db() {
        return db;
    }

    Checkpoint checkpoint() {
        return checkpoint;
    }

    /** Call it before a processor's write. */
    void willWrite() {
        writtenSinceOpen = true;
        if (!checkpoint.uncommitted()) {
            record(checkpoint.asUncommitted());
            if (instance.settings.exactlyOnce()) {
                // No commit may come for days, and by then the offset on disk could predate tombstones that are gone.
                flushLater();
            }
        }
    }

    void willRestore() {
        writtenSinceOpen = true;
    }

    /** Without offsets, the store has no changelog, or Kafka no longer trusts those that it had. */
    void commit(Map<TopicPartition, ? extends @Nullable Long> offsets, Position position) {
        boolean processed = checkpoint.uncommitted();
        Checkpoint next = Checkpoint.committed(checkpoint.layout(), merge(offsets), position);
        if (!next.equals(checkpoint)) {
            record(next);
            // Only what the changelog holds can wait, since the offset waits with it.
            if (offsets.isEmpty() || (processed && endsQuietSpell())) {
                db.flush();
            } else {
                flushLater();
            }
        }
    }

    /** Notes a commit, and tells whether it is the first for a flush interval. */
    private boolean endsQuietSpell() {
        Long before = lastCommitNanos;
        lastCommitNanos = System.nanoTime();
        return before == null
                || TimeUnit.NANOSECONDS.toMillis(lastCommitNanos - before) >= instance.settings.flushIntervalMillis();
    }

    private Map<TopicPartition, Long> merge(Map<TopicPartition, ? extends @Nullable Long> offsets) {
        Map<TopicPartition, Long> merged = new HashMap<>(offsets.isEmpty() ? Map.of() : checkpoint.offsets());
        offsets.forEach((partition, offset) -> {
            if (offset == null) {
                merged.remove(partition);
            } else if (writtenSinceOpen || offset < 0) {
                // Otherwise it is from the checkpoint file of a store that had this name, and would skip the restore.
                merged.put(partition, offset);
            }
        });
        return merged;
    }

    private void record(Checkpoint next) {
        keyspace.put(KEY, next.encode());
        checkpoint = next;
    }

    /** Has all that is written by then flushed in a while. */
    void flushLater() {
        if (dueFlush == null || dueFlush.getDelay(TimeUnit.NANOSECONDS) <= 0) {
            dueFlush = instance.inAWhile(this::flushInBackground);
        }
    }

    private void flushInBackground() {
        try {
            db.flush();
        } catch (ColomException | IllegalStateException e) {
            // The store is closed, or it refuses the next write and reports the cause then.
            LOG.log(System.Logger.Level.DEBUG, "a flush was given up", e);
        }
    }

    void close() {
        if (dueFlush != null) {
            dueFlush.cancel(false);
        }
        db.close();
    }
}
