package io.colom.engine.store;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.engine.base.Names;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.StoreState;
import io.colom.records.Layout;
import io.colom.run.DamagedFileException;
import io.colom.run.Owner;
import io.colom.run.RunFile;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Checks what the engine takes for granted of files that pass their checksums. The checks run once, as a store's files
 * are opened.
 */
public final class Consistency {
    /** A bound on sequence, file and log numbers. No store counts so far, and counting on from here cannot overflow. */
    private static final long MAX_COUNTER = 1L << 62;

    private Consistency() {}

    public static void checkManifest(Manifest.Contents contents, Path manifest) {
        StoreState state = contents.state();
        Set<Integer> ids =
                state.keyspaces().values().stream().map(KeyspaceDefinition::id).collect(Collectors.toSet());
        KeyspaceDefinition first = state.keyspaces().get(KeyspaceDefinition.DEFAULT_NAME);
        if (first == null
                || first.id() != KeyspaceDefinition.DEFAULT_ID
                || !first.isPlainKeyspace()
                || ids.size() != state.keyspaces().size()
                || !state.keyspaces().keySet().stream().allMatch(Names::hasValidLength)
                || !state.files().stream().allMatch(placed -> ids.contains(placed.keyspace()))
                || !ids.containsAll(state.adaptations().keySet())) {
            throw new DamagedFileException(manifest, 0, "it lacks a keyspace, or has an impossible one");
        }
        if ((state.lastSequence()
                                | state.firstLog()
                                | state.nextNumber()
                                | state.feed().floor()
                                | contents.revision())
                        >= MAX_COUNTER
                || contents.revision() < 0
                || state.files().stream()
                        .anyMatch(placed -> placed.runId() < 0
                                || placed.runId() >= state.nextNumber()
                                || placed.file().runSequence() < 0)) {
            throw new DamagedFileException(manifest, 0, "it has an impossible counter");
        }
    }

    /**
     * Throws unless a run file's layout, if it has one, is the manifest's layout of its {@code table} or an earlier
     * one.
     */
    public static void checkLayout(RunFile file, @Nullable Layout table) {
        Layout written = file.summary().layout();
        if (written != null && (table == null || !table.descendsFrom(written))) {
            throw new DamagedFileException(file.path(), 0, "its columns are not those of its table in the manifest");
        }
    }

    /** Throws unless the owner that a run file names could be a keyspace. For a file that no manifest vouches for. */
    public static void checkOwner(RunFile file) {
        Owner owner = file.summary().owner();
        if (!Names.hasValidLength(owner.name())
                || (owner.name().equals(KeyspaceDefinition.DEFAULT_NAME) && owner.layout() != null)) {
            throw new DamagedFileException(file.path(), 0, "it belongs to an impossible keyspace");
        }
    }

    /**
     * Throws if no store could have this keyspace id. For when no manifest is at hand to bound an id, which indexes
     * arrays.
     */
    public static void checkId(int logged) {
        if (logged >= KeyspaceDefinition.MAX_IDS) {
            throw new MalformedDataException("there cannot be a keyspace " + logged);
        }
    }

    /** Throws if a write-ahead log names a keyspace that never existed. It may name one that has been dropped since. */
    static void checkKeyspace(int logged, StoreState state) {
        if (logged >= state.unusedId()) {
            throw new MalformedDataException("the manifest lacks keyspace " + logged + ", which a log has");
        }
    }

    static void checkSequence(long logged, long last) {
        if (logged <= last || logged >= MAX_COUNTER) {
            throw new MalformedDataException("sequence number " + logged + " cannot follow " + last);
        }
    }
}
