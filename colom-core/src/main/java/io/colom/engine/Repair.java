package io.colom.engine;

import io.colom.compaction.RunOutput;
import io.colom.compaction.Tree;
import io.colom.engine.manifest.Edit;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.Space;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.repair.Remains;
import io.colom.engine.repair.Survivors;
import io.colom.engine.repair.Wreck;
import io.colom.run.ArrayValue;
import io.colom.run.Entry;
import io.colom.run.Origin;
import io.colom.run.Owner;
import io.colom.run.RunFileWriter;
import io.colom.run.memory.MemoryBudget;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes what can be read of a store as a new one, with one run at the last level for each keyspace. The manifest comes
 * last, so a repair that is cut short leaves nothing that opens.
 */
public final class Repair {
    private final StoreFolder target;
    private final Settings settings;
    private final RunMaker runs;
    private final Origin origin = new Origin(ThreadLocalRandom.current().nextLong(), 1);
    private final Map<String, Space> spaces = new LinkedHashMap<>();
    private final List<Change> changes = new ArrayList<>();
    private int lastId = Store.DEFAULT_KEYSPACE;
    private long entries;
    private long lastSequence;

    /** What was kept, and what was not. */
    public record Outcome(long entries, List<Remains> spaces, List<String> findings, boolean manifestIsWhole) {}

    private Repair(StoreFolder target, Settings settings) {
        this.target = target;
        this.settings = settings;
        runs = new RunMaker(target, settings, new Assignments(settings, Map.of()), 1, () -> origin);
    }

    public static Outcome run(Path from, Path to, Settings settings) throws IOException {
        StoreFolder source = new StoreFolder(settings.fs(), from.toAbsolutePath());
        StoreFolder target = new StoreFolder(settings.fs(), to.toAbsolutePath());
        if (!source.hasStoreFiles()) {
            throw new StoreFailure("there is no store in " + source.path(), null);
        }
        if (source.fs().withoutLinks(target.path()).startsWith(source.fs().withoutLinks(source.path()))) {
            throw new IllegalArgumentException(
                    "a repair writes nothing in " + source.path() + ": choose a target outside it");
        }
        target.checkVacant("a repair");
        boolean lockable = source.hasLockFiles();
        try (Closeable _ = lockable ? lock(source) : () -> {};
                Wreck wreck = new Wreck(source.fs(), source.path(), Formats.ALL, new MemoryBudget(0))) {
            wreck.survey(edits -> FolderAudit.of(source, edits), Set.copyOf(source.runNumbers()), source::runPath);
            target.create();
            try (Closeable _ = target.lock()) {
                target.checkVacant("a repair");
                return new Repair(target, settings).fill(wreck, () -> {
                    // Locking a store that has no lock files would write to it. But whoever opens it makes them.
                    if (!lockable && source.hasLockFiles()) {
                        throw new StoreFailure.Locked(
                                "the store in " + source.path() + " was opened during the repair");
                    }
                });
            }
        }
    }

    private static Closeable lock(StoreFolder source) {
        try {
            return source.lock();
        } catch (IOException e) {
            throw new StoreFailure(
                    "cannot lock the store in " + source.path() + ", which may be in use; repair a copy of the folder: "
                            + e,
                    e);
        }
    }

    private Outcome fill(Wreck wreck, Runnable checkSource) throws IOException {
        try {
            for (Remains space : wreck.spaces()) {
                copy(wreck, space);
            }
            checkSource.run();
            Edit whole = Change.toEdit(changes)
                    .lastSequence(lastSequence)
                    .firstLog(1)
                    .nextNumber(runs.nextNumber())
                    .clean();
            spaces.forEach(whole::define);
            Manifest.publish(
                    target.fs(),
                    target.path(),
                    new Manifest.Contents(origin.storeId(), origin.revision(), new StoreState().apply(whole)));
            return new Outcome(entries, List.copyOf(wreck.spaces()), wreck.findings(), wreck.manifestIsWhole());
        } catch (IOException | RuntimeException e) {
            if (target.withdrawManifest()) {
                changes.forEach(change -> runs.discard(change.newFiles()));
            }
            throw e;
        }
    }

    private void copy(Wreck wreck, Remains space) throws IOException {
        Owner owner = space.owner();
        int id = owner.name().equals(Store.DEFAULT_KEYSPACE_NAME) ? Store.DEFAULT_KEYSPACE : ++lastId;
        Rules rules = new Rules(owner.name(), space.space(id), settings);
        spaces.put(owner.name(), rules.space);
        try (RunMaker.Job job = runs.new Job(1)) {
            try (RunOutput output = job.output(
                    runs.format(id, Tree.LAST_LEVEL), rules, settings.shape().fileBytes(Tree.EMPTY))) {
                wreck.read(space, (key, versions) -> write(key, versions, output));
                output.finish();
            }
            Change change = Change.placing(id, List.of(), Tree.LAST_LEVEL, 0, job.keep());
            change.closeNewFiles();
            changes.add(change);
        }
    }

    /** Operands stay as they are, under new sequence numbers, since their operator may not be at hand. */
    private void write(byte[] key, List<Survivors.Kept> versions, RunOutput output) throws IOException {
        Entry entry = new Entry();
        entry.key = key;
        entry.keyLength = key.length;
        RunFileWriter writer = output.writerFor(entry);
        long sequence =
                versions.stream().filter(kept -> kept.kind() == Entry.MERGE).count();
        lastSequence = Math.max(lastSequence, sequence);
        for (Survivors.Kept kept : versions) {
            entry.tag = kept.kind();
            entry.expiry = kept.expiry();
            writer.add(entry, sequence--, ArrayValue.of(kept.value()));
        }
        entries++;
    }
}
