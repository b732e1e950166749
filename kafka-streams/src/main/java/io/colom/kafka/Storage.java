package io.colom.kafka;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.WriteBatch;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.query.Position;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one open state store, which has a {@link Colom} to itself. One thread at a time writes, and any number
 * read. It throws Kafka's exceptions in place of CoLoM's.
 */
final class Storage {
    static final String ENTRIES = "default";

    /** The folder, within a task's, that holds a folder for each store. */
    static final String FOLDER = "colom";

    final String name;
    final Ledger ledger;
    final Colom db;
    final StateStoreContext context;

    /** Its monitor is held for each write, so that a query can see entries and a position that belong together. */
    final Position position;

    private final Keyspace entries;
    private final WriteBatch batch = new WriteBatch();
    private @Nullable Mirror mirror;

    private Storage(String name, Ledger ledger, StateStoreContext context) {
        this.name = name;
        this.ledger = ledger;
        this.context = context;
        db = ledger.db();
        entries = db.keyspace(ENTRIES);
        position = ledger.checkpoint().toPosition();
    }

    static Storage open(String name, Ledger.Form form, StateStoreContext context) {
        Instance instance = Instance.of(Settings.of(context.appConfigs()));
        File taskFolder = Objects.requireNonNull(context.stateDir(), "the context has no state folder");
        Path folder = taskFolder.toPath().resolve(FOLDER).resolve(name);
        try {
            EngineSwitch.clearStaleState(taskFolder.toPath(), folder, name, context);
            return new Storage(name, Ledger.open(folder, instance, form), context);
        } catch (IOException | ColomException e) {
            throw new ProcessorStateException("Cannot open store " + name + " in " + folder + ": " + e.getMessage(), e);
        }
    }

    /** Call it before the first write. */
    void mirrorTo(Mirror target) {
        mirror = target;
    }

    Keyspace entries() {
        return entries;
    }

    byte @Nullable [] get(byte[] key) {
        return get(entries, key);
    }

    byte @Nullable [] get(Keyspace keyspace, byte[] key) {
        try {
            return keyspace.get(key);
        } catch (ColomException | IllegalStateException e) {
            throw translate(e);
        }
    }

    Cursor cursor(KeyRange range) {
        return call(() -> db.cursor(range));
    }

    /** A processor's write. A null value deletes. */
    void put(byte[] key, byte @Nullable [] value) {
        if (mirror != null || value == null) {
            write(add(batch.clear(), key, value));
            return;
        }
        try {
            ledger.willWrite();
            synchronized (position) {
                entries.put(key, value);
                Positions.advance(position, context);
            }
        } catch (ColomException | IllegalStateException e) {
            throw translate(e);
        }
    }

    WriteBatch add(WriteBatch target, byte[] key, byte @Nullable [] value) {
        if (mirror != null) {
            mirror.add(target, key, value);
        }
        return value == null ? target.delete(key) : target.put(key, value);
    }

    /** A processor's writes. */
    void write(WriteBatch writes) {
        try {
            ledger.willWrite();
            synchronized (position) {
                db.write(writes);
                Positions.advance(position, context);
            }
        } catch (ColomException | IllegalStateException e) {
            throw translate(e);
        }
    }

    /** Writes from the changelog, which take the store to a position in the input if the changelog records one. */
    void restore(WriteBatch writes, Position reached) {
        ledger.willRestore();
        synchronized (position) {
            run(() -> db.write(writes));
            position.merge(reached);
        }
    }

    void run(Runnable action) {
        try {
            action.run();
        } catch (ColomException | IllegalStateException e) {
            throw translate(e);
        }
    }

    <T> T call(Supplier<T> action) {
        try {
            return action.get();
        } catch (ColomException | IllegalStateException e) {
            throw translate(e);
        }
    }

    /** Interactive queries know that a store has moved by the first of these. */
    StreamsException translate(RuntimeException e) {
        return e instanceof IllegalStateException
                ? new InvalidStateStoreException("Store " + name + " cannot be used: " + e.getMessage(), e)
                : new ProcessorStateException("Store " + name + " failed: " + e.getMessage(), e);
    }
}
