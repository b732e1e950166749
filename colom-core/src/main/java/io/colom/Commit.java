package io.colom;

import io.colom.engine.feed.EncodedCommit;
import io.colom.engine.log.BatchReader;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.store.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What a store changed at one moment: a write, a batch, a transaction, a bulk load, or the creation, alteration or drop
 * of a keyspace or table. Immutable, and independent of its store.
 *
 * <p>A bulk load can be larger than the heap, so one of more than a few megabytes comes in {@linkplain #continues
 * parts}.
 *
 * @see ChangeFeed
 */
public final class Commit {
    private final EncodedCommit encoded;

    Commit(EncodedCommit encoded) {
        this.encoded = encoded;
    }

    /**
     * Reads what {@link #toBytes} gave.
     *
     * @throws IllegalArgumentException if the bytes are damaged, cut short or of a newer release
     */
    public static Commit fromBytes(byte[] bytes) {
        return new Commit(EncodedCommit.decode(
                Objects.requireNonNull(bytes, "the bytes are null").clone()));
    }

    /** The commit with a checksum, for any transport. */
    public byte[] toBytes() {
        return encoded.toBytes();
    }

    /** Its position: store this, and resume from it with {@link Colom#changes}. */
    public long position() {
        return encoded.position;
    }

    /** The position of the commit before it. */
    public long previousPosition() {
        return encoded.previous;
    }

    /** Whether it is a bulk load, or a part of one. */
    public boolean isLoad() {
        return encoded.has(EncodedCommit.LOADS);
    }

    /** Whether the next commit is a further part of the same bulk load. A replica shows a load only once it has all. */
    public boolean continues() {
        return encoded.has(EncodedCommit.CONTINUES);
    }

    /**
     * What it changed, in order. The list is made anew at each call. It leaves out indexes and views, which only a
     * replica needs, and so may be empty.
     */
    public List<Change> changes() {
        List<Change> changes = new ArrayList<>();
        Map<Integer, Change.Target> targets = new HashMap<>();
        for (EncodedCommit.Subject subject : encoded.keyspaces) {
            KeyspaceDefinition definition = subject.definition();
            if (definition.isDerived()) {
                continue;
            }
            Change.Target target = Change.Target.of(subject.name, definition);
            targets.put(subject.id, target);
            if (encoded.has(EncodedCommit.CREATES)) {
                changes.add(new Change(Change.Kind.CREATE, target));
            } else if (encoded.has(EncodedCommit.ALTERS | EncodedCommit.DROPS)) {
                changes.add(
                        new Change(encoded.has(EncodedCommit.DROPS) ? Change.Kind.DROP : Change.Kind.ALTER, target));
            }
        }
        for (BatchReader write = encoded.writes(new BatchReader()); write.next(); ) {
            Change.Target target = targets.get(write.keyspace);
            if (target != null) {
                changes.add(Change.of(write, target));
            }
        }
        return Collections.unmodifiableList(changes);
    }

    void applyTo(Store store, boolean synced) {
        try {
            if (store.replicator().apply(encoded, synced) && isLoad()) {
                store.writes().noteLoad();
            }
        } catch (IOException | RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
    }

    @Override
    public String toString() {
        return "commit at " + position();
    }
}
