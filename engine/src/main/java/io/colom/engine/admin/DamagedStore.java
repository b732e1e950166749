package io.colom.engine.admin;

import io.colom.compaction.Tree;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.store.Consistency;
import io.colom.engine.store.FolderAudit;
import io.colom.memtable.Memtable;
import io.colom.run.DamagedFileException;
import io.colom.run.FileId;
import io.colom.run.Owner;
import io.colom.run.RunFile;
import io.colom.run.RunFormat;
import io.colom.run.fs.FileSystem;
import io.colom.run.memory.MemoryBudget;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A store that may be damaged, opened only to be read. For one thread.
 *
 * <p>If the manifest and the write-ahead logs are whole, all that is lost lies in known ranges of known files. If not,
 * writes are missing of which nothing is known; then every run file that can be read counts, and every key is in doubt.
 */
public final class DamagedStore implements Closeable {
    private final FileSystem fs;
    private final Path folder;
    private final List<RunFormat> formats;
    private final MemoryBudget budget;
    private final Map<String, SalvagedKeyspace> keyspacesByName = new TreeMap<>();
    private final Map<Integer, SalvagedKeyspace> keyspacesById = new HashMap<>();
    private final Set<String> findings = new LinkedHashSet<>();
    private final Set<Long> obsolete = new HashSet<>();
    private final LogSalvage logs;
    private StoreState state = new StoreState();
    private boolean manifestIsWhole = true;

    /** Audits the folder, and shows {@code edits} the manifest's edits as far as they are sound. */
    public interface Auditor {
        FolderAudit audit(Consumer<ManifestEdit> edits) throws IOException;
    }

    public DamagedStore(FileSystem fs, Path folder, List<RunFormat> formats, MemoryBudget budget) {
        this.fs = fs;
        this.folder = folder;
        this.formats = formats;
        this.budget = budget;
        logs = new LogSalvage(fs, folder, budget, this::note);
    }

    /**
     * Reads the manifest and the logs, and opens the runs. {@code present} has the numbers of the run files that exist.
     */
    public void survey(Auditor auditor, Set<Long> present, LongFunction<Path> runPath) throws IOException {
        Set<Long> unnamed = new TreeSet<>(present);
        FolderAudit audit = readManifest(auditor);
        if (audit != null) {
            judgeManifest(audit, runPath);
            audit.intruders().values().forEach(this::note);
            unnamed.removeAll(audit.intruders().keySet());
        }
        KeyspaceDefinition.owners(state.keyspaces()).forEach((id, owner) -> keyspacesById.put(id, salvaged(owner)));
        state.keyspaces().values().forEach(stored -> salvaged(stored.id()).define(stored));
        keyspacesById.computeIfAbsent(
                KeyspaceDefinition.DEFAULT_ID, _ -> salvaged(new Owner(KeyspaceDefinition.DEFAULT_NAME, null)));

        unnamed.removeAll(obsolete);
        unnamed.removeIf(state::hasFile);
        boolean lacksFile = !state.files().stream()
                .allMatch(placed -> present.contains(placed.file().number()));
        if (lacksFile && !unnamed.isEmpty() && (audit == null || audit.mark() == null)) {
            distrustManifest("it seems older than the files around it");
        }

        boolean logsAreWhole = false;
        if (manifestIsWhole && audit != null) {
            logsAreWhole = logs.replay(audit.manifest().storeId(), state, audit.mark());
        } else {
            logs.gather();
        }

        unnamed.addAll(openNamedRuns(runPath));
        addLoggedWrites();
        for (long number : manifestIsWhole ? Set.<Long>of() : unnamed) {
            openUnnamedRun(number, runPath.apply(number));
        }
        if (!manifestIsWhole || !logsAreWhole) {
            keyspacesByName.values().forEach(SalvagedKeyspace::doubt);
        }
    }

    /** Takes in as many of the manifest's edits as are sound. Gives the folder's audit if all are. */
    private @Nullable FolderAudit readManifest(Auditor auditor) throws IOException {
        List<ManifestEdit> edits = new ArrayList<>();
        try {
            FolderAudit audit = auditor.audit(edits::add);
            state = audit.manifest().state();
            edits.forEach(edit -> obsolete.addAll(edit.removedFiles()));
            return audit;
        } catch (DamagedFileException e) {
            manifestIsWhole = false;
            note(e);
            applyWhileConsistent(edits);
            return null;
        }
    }

    private void applyWhileConsistent(List<ManifestEdit> edits) {
        try {
            for (ManifestEdit edit : edits) {
                StoreState next = state.with(edit);
                Consistency.checkManifest(new Manifest.Contents(0, 0, next), folder.resolve(Manifest.NAME));
                state = next;
                obsolete.addAll(edit.removedFiles());
            }
        } catch (DamagedFileException e) {
            note(e);
        }
    }

    private void judgeManifest(FolderAudit audit, LongFunction<Path> runPath) throws IOException {
        DamagedFileException objection = audit.objection();
        if (objection != null) {
            manifestIsWhole = false;
            note(objection);
        } else if (!audit.doubtful().isEmpty()) {
            distrustManifest("it may have been cut short: it lacks the finished file "
                    + runPath.apply(audit.doubtful().getFirst()).getFileName());
        }
        Map<Boolean, Integer> matches = audit.mark() == null ? compareNamedFiles(runPath) : Map.of(true, 1);
        if (!matches.containsKey(true) && (audit.manifestIsForeign() || matches.containsKey(false))) {
            distrustManifest("it seems to be another store's: none of the run files is the one that it names");
            // Another store's names, times to live and retentions must not be laid on this one's data.
            state = new StoreState();
            obsolete.clear();
        }
    }

    /** Counts the named files that have a sound footer, by whether each is the very file that the manifest means. */
    private Map<Boolean, Integer> compareNamedFiles(LongFunction<Path> runPath) throws IOException {
        Map<Boolean, Integer> matches = new HashMap<>();
        for (ManifestEdit.Placed placed : state.files()) {
            try {
                FileId found = RunFile.identify(fs, runPath.apply(placed.file().number()));
                matches.merge(found.fingerprint() == placed.file().fingerprint(), 1, Integer::sum);
            } catch (DamagedFileException missingOrDamaged) {
                note(missingOrDamaged);
            }
        }
        return matches;
    }

    private void distrustManifest(String reason) {
        if (manifestIsWhole) {
            manifestIsWhole = false;
            note(new DamagedFileException(folder.resolve(Manifest.NAME), 0, reason));
        }
    }

    /**
     * Opens the run files that the manifest names, and returns the numbers of those that cannot belong where it has
     * them.
     */
    private List<Long> openNamedRuns(LongFunction<Path> runPath) throws IOException {
        List<Long> misplaced = new ArrayList<>();
        List<ManifestEdit.Placed> lost = new ArrayList<>();
        for (ManifestEdit.Placed placed : state.files()) {
            SalvagedKeyspace salvaged = salvaged(placed.keyspace());
            salvaged.place(placed);
            try {
                long number = placed.file().number();
                RunFile file = RunFile.open(fs, runPath.apply(number), placed.file(), formats, budget);
                if (!admit(file, () -> salvaged.add(file))) {
                    distrustManifest("it disagrees with " + file.path());
                    misplaced.add(number);
                }
            } catch (DamagedFileException e) {
                note(e);
                // The keys whose values a lost value file held are found as their references are read.
                if (placed.level() != Tree.VALUE_LEVEL) {
                    lost.add(placed);
                }
                if (!manifestIsWhole && fs.exists(runPath.apply(placed.file().number()))) {
                    misplaced.add(placed.file().number());
                }
            }
        }
        for (ManifestEdit.Placed placed : lost) {
            salvaged(placed.keyspace())
                    .lose(
                            placed.bounds().start(),
                            placed.bounds().end(),
                            placed.file().number());
        }
        return misplaced;
    }

    private void openUnnamedRun(long number, Path path) throws IOException {
        try {
            FileId found = RunFile.identify(fs, path);
            RunFile file = RunFile.open(
                    fs, path, new FileId(number, found.sizeBytes(), found.fingerprint(), 0), formats, budget);
            if (file.summary().owner().name().isEmpty()) {
                file.close(); // The file is a bulk load's spilled run.
            } else {
                admit(file, () -> {
                    Consistency.checkOwner(file);
                    salvaged(file.summary().owner()).add(file);
                });
            }
        } catch (DamagedFileException e) {
            note(e);
        }
    }

    /**
     * Runs {@code adding}, and returns whether it accepted the file. A refused file is closed, and its damage noted.
     */
    private boolean admit(RunFile file, Runnable adding) {
        try {
            adding.run();
            return true;
        } catch (DamagedFileException e) {
            file.close();
            note(e);
            return false;
        }
    }

    private void addLoggedWrites() {
        for (Memtable memtable : logs.memtables()) {
            for (int keyspace : memtable.keyspaces()) {
                boolean wasDropped = keyspace < state.unusedId() && !keyspacesById.containsKey(keyspace);
                if (!wasDropped) {
                    salvaged(keyspace).logs.add(new SalvagedKeyspace.Logged(memtable, keyspace));
                }
            }
        }
    }

    private SalvagedKeyspace salvaged(Owner owner) {
        return keyspacesByName.computeIfAbsent(owner.name(), _ -> new SalvagedKeyspace(owner));
    }

    /** Returns the keyspace with this id. Only the manifest maps ids to names, so an unknown id gets a made-up name. */
    private SalvagedKeyspace salvaged(int id) {
        return keyspacesById.computeIfAbsent(id, _ -> {
            distrustManifest("it lacks keyspace " + id);
            return salvaged(new Owner("unnamed-" + id, null));
        });
    }

    private void note(DamagedFileException damage) {
        findings.add(String.valueOf(damage.getMessage()));
    }

    /** Every keyspace, table and view of which anything is known, by name. */
    public Collection<SalvagedKeyspace> keyspaces() {
        return keyspacesByName.values().stream()
                .filter(salvaged -> !salvaged.isIndex())
                .toList();
    }

    /** What the manifest defines, as far as it is sound. */
    Map<String, KeyspaceDefinition> definitions() {
        return state.keyspaces();
    }

    /** Hands over the live entries of a keyspace, in key order. */
    public void read(SalvagedKeyspace salvaged, SalvageMerger.Target target) throws IOException {
        SalvageMerger.read(salvaged, this::note, target);
    }

    /** What has been found damaged so far, for people. */
    public List<String> findings() {
        return List.copyOf(findings);
    }

    /** Whether the manifest is whole and trusted. If not, there may have been other keyspaces, and later layouts. */
    public boolean manifestIsWhole() {
        return manifestIsWhole;
    }

    @Override
    public void close() {
        keyspacesByName.values().forEach(salvaged -> salvaged.files.forEach(RunFile::close));
        keyspacesByName.values().forEach(salvaged -> salvaged.valueFiles.forEach(RunFile::close));
        logs.memtables().forEach(Memtable::close);
    }
}
