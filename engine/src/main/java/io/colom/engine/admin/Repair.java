package io.colom.engine.admin;

import io.colom.compaction.RunOutput;
import io.colom.compaction.Tree;
import io.colom.engine.base.Formats;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.merge.FormatAssignments;
import io.colom.engine.merge.RunMaker;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.state.TreeEdit;
import io.colom.engine.store.FolderAudit;
import io.colom.run.ArrayValue;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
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
 * last, so a repair that is cut short leaves nothing that opens. Indexes are not salvaged, but built anew.
 */
public final class Repair {
    private final StoreFolder target;
    private final StoreSettings settings;
    private final RunMaker runs;
    private final Origin origin = new Origin(ThreadLocalRandom.current().nextLong(), 1);
    private final Map<String, KeyspaceDefinition> definitions = new LinkedHashMap<>();
    private final List<TreeEdit> treeEdits = new ArrayList<>();
    private int lastId = KeyspaceDefinition.DEFAULT_ID;
    private long entries;
    private long lastSequence;

    /** What was kept, and what was not. */
    public record Outcome(
            long entries, List<SalvagedKeyspace> keyspaces, List<String> findings, boolean manifestIsWhole) {}

    private Repair(StoreFolder target, StoreSettings settings) {
        this.target = target;
        this.settings = settings;
        runs = new RunMaker(target, settings, new FormatAssignments(settings, Map.of()), 1, () -> origin);
    }

    public static Outcome run(Path from, Path to, StoreSettings settings) throws IOException {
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
                DamagedStore damaged = new DamagedStore(source.fs(), source.path(), Formats.ALL, new MemoryBudget(0))) {
            damaged.survey(edits -> FolderAudit.of(source, edits), Set.copyOf(source.runNumbers()), source::runPath);
            target.create();
            Outcome outcome;
            try (Closeable _ = target.lock()) {
                target.checkVacant("a repair");
                outcome = new Repair(target, settings).fill(damaged, () -> {
                    // A store without lock files is not locked, since that would write to it. Whoever opens it makes
                    // them, so their presence now shows that it was opened.
                    if (!lockable && source.hasLockFiles()) {
                        throw new StoreFailure.Locked(
                                "the store in " + source.path() + " was opened during the repair");
                    }
                });
            }
            return IndexRebuilder.rebuild(damaged.definitions(), target, settings, outcome);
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

    private Outcome fill(DamagedStore damaged, Runnable checkSource) throws IOException {
        try {
            for (SalvagedKeyspace salvaged : damaged.keyspaces()) {
                copy(damaged, salvaged);
            }
            checkSource.run();
            ManifestEdit whole = TreeEdit.toEdit(treeEdits)
                    .lastSequence(lastSequence)
                    .firstLog(1)
                    .nextNumber(runs.files.nextNumber())
                    .clean();
            definitions.forEach(whole::define);
            Manifest.publish(
                    target.fs(),
                    target.path(),
                    new Manifest.Contents(origin.storeId(), origin.revision(), new StoreState().apply(whole)));
            List<String> findings = new ArrayList<>(damaged.findings());
            if (!damaged.manifestIsWhole()) {
                findings.add(describeDerived(damaged));
            }
            return new Outcome(entries, List.copyOf(damaged.keyspaces()), findings, damaged.manifestIsWhole());
        } catch (IOException | RuntimeException e) {
            if (target.withdrawManifest()) {
                treeEdits.forEach(treeEdit -> runs.files.discard(treeEdit.newFiles()));
            }
            throw e;
        }
    }

    /** Says which indexes and views the sound part of a damaged manifest has. No other file knows of any. */
    private static String describeDerived(DamagedStore damaged) {
        List<String> known = damaged.definitions().entrySet().stream()
                .filter(named -> named.getValue().isDerived())
                .map(named -> "'" + named.getKey() + "'")
                .toList();
        return "only the manifest defines indexes and views, so any "
                + (known.isEmpty() ? "" : "other than " + String.join(", ", known) + " ")
                + "that the store had are lost, with their UNIQUE constraints: create them again";
    }

    private void copy(DamagedStore damaged, SalvagedKeyspace salvaged) throws IOException {
        Owner owner = salvaged.owner();
        int id = owner.name().equals(KeyspaceDefinition.DEFAULT_NAME) ? KeyspaceDefinition.DEFAULT_ID : ++lastId;
        KeyspaceConfig config = new KeyspaceConfig(owner.name(), salvaged.definition(id), settings);
        definitions.put(owner.name(), config.definition);
        try (RunMaker.Job job = runs.new Job(1)) {
            try (RunOutput output = job.output(
                    runs.format(id, Tree.LAST_LEVEL), config, settings.shape().fileBytes(Tree.EMPTY))) {
                damaged.read(salvaged, (key, versions) -> write(key, versions, output));
                output.finish();
            }
            TreeEdit treeEdit = TreeEdit.placing(id, List.of(), Tree.LAST_LEVEL, 0, job.keep());
            treeEdit.closeNewFiles();
            treeEdits.add(treeEdit);
        }
    }

    /**
     * Writes one key's versions. Merge operands stay as they are, under new sequence numbers, since their operator may
     * not be at hand.
     */
    private void write(byte[] key, List<SalvageMerger.Kept> versions, RunOutput output) throws IOException {
        Entry entry = new Entry();
        entry.key = key;
        entry.keyLength = key.length;
        RunFileWriter writer = output.writerFor(entry);
        long sequence =
                versions.stream().filter(kept -> kept.kind() == EntryKind.MERGE).count();
        lastSequence = Math.max(lastSequence, sequence);
        for (SalvageMerger.Kept kept : versions) {
            entry.tag = kept.kind().code();
            entry.expiry = kept.expiry();
            writer.add(entry, sequence--, ArrayValue.of(kept.value()));
        }
        entries++;
    }
}
