package io.colom.engine.repair;

import io.colom.engine.Consistency;
import io.colom.engine.Store;
import io.colom.engine.manifest.Edit;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.Space;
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
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A store that may be damaged, opened only to be read. For one thread.
 *
 * <p>If the manifest and the logs are whole, all that is lost lies in known ranges of known files. If not, writes are
 * missing of which nothing is known; then every run file that can be read counts, and every key is in doubt.
 */
public final class Wreck implements Closeable {
    private final FileSystem fs;
    private final Path folder;
    private final List<RunFormat> formats;
    private final MemoryBudget budget;
    private final Map<String, Remains> spaces = new TreeMap<>();
    private final Map<Integer, Remains> spacesById = new HashMap<>();
    private final Set<String> findings = new LinkedHashSet<>();
    private final Set<Long> obsolete = new HashSet<>();
    private final LogSalvage logs;
    private Edit state = Edit.NOTHING;
    private boolean manifestIsWhole = true;

    public Wreck(FileSystem fs, Path folder, List<RunFormat> formats, MemoryBudget budget) {
        this.fs = fs;
        this.folder = folder;
        this.formats = formats;
        this.budget = budget;
        logs = new LogSalvage(fs, folder, budget, this::note);
    }

    /** Reads the manifest and the logs, and opens the runs, given the run files that are there by their numbers. */
    public void survey(Set<Long> present, LongFunction<Path> runPath) throws IOException {
        Long storeId = readManifest();
        Space.owners(state.keyspaces()).forEach((id, owner) -> spacesById.put(id, space(owner)));
        state.keyspaces().values().forEach(stored -> space(stored.id()).define(stored));
        spacesById.computeIfAbsent(Store.DEFAULT_KEYSPACE, _ -> space(new Owner(Store.DEFAULT_KEYSPACE_NAME, null)));

        Set<Long> unnamed = new TreeSet<>(present);
        unnamed.removeAll(obsolete);
        boolean lacksFile = false;
        for (Edit.Placed placed : state.added()) {
            unnamed.remove(placed.file().number());
            lacksFile |= !present.contains(placed.file().number());
        }
        boolean hasLaterRun = !state.logsLive() && unnamed.stream().anyMatch(number -> number >= state.nextNumber());
        if (storeId != null && (hasLaterRun || (lacksFile && !unnamed.isEmpty()) || logs.areAhead(storeId, state))) {
            distrustManifest("it seems older than the files around it");
        }
        boolean logsAreWhole = false;
        if (manifestIsWhole && storeId != null) {
            logsAreWhole = logs.replay(storeId, state);
        } else {
            logs.gather();
        }

        unnamed.addAll(openNamedRuns(runPath));
        addLoggedWrites();
        for (long number : manifestIsWhole ? Set.<Long>of() : unnamed) {
            openUnnamedRun(number, runPath.apply(number));
        }
        if (!manifestIsWhole || !logsAreWhole) {
            spaces.values().forEach(Remains::doubt);
        }
    }

    /** Takes in as many edits as are sound. Gives the store's id if all are. */
    private @Nullable Long readManifest() throws IOException {
        try {
            return Manifest.read(fs, folder.resolve(Manifest.NAME), edit -> {
                Edit next = state.then(edit);
                Consistency.checkManifest(next, folder.resolve(Manifest.NAME));
                state = next;
                obsolete.addAll(edit.removed());
            });
        } catch (DamagedFileException e) {
            manifestIsWhole = false;
            note(e);
            return null;
        }
    }

    private void distrustManifest(String reason) {
        if (manifestIsWhole) {
            manifestIsWhole = false;
            note(new DamagedFileException(folder.resolve(Manifest.NAME), 0, reason));
        }
    }

    /** Gives the numbers of those that cannot belong where the manifest has them. */
    private List<Long> openNamedRuns(LongFunction<Path> runPath) throws IOException {
        List<Long> misplaced = new ArrayList<>();
        List<Edit.Placed> lost = new ArrayList<>();
        for (Edit.Placed placed : state.added()) {
            Remains space = space(placed.keyspace());
            space.place(placed);
            try {
                long number = placed.file().number();
                RunFile file = RunFile.open(fs, runPath.apply(number), placed.file(), formats, budget);
                if (!admit(file, () -> space.add(file))) {
                    distrustManifest("it disagrees with " + file.path());
                    misplaced.add(number);
                }
            } catch (DamagedFileException e) {
                note(e);
                lost.add(placed);
            }
        }
        for (Edit.Placed placed : lost) {
            space(placed.keyspace())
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
                file.close(); // A bulk load was sorting in it.
            } else {
                admit(file, () -> {
                    Consistency.checkOwner(file);
                    space(file.summary().owner()).add(file);
                });
            }
        } catch (DamagedFileException e) {
            note(e);
        }
    }

    /** False if {@code adding} refuses the file, which is then closed. */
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
                space(keyspace).logs.add(new Remains.Logged(memtable, keyspace));
            }
        }
    }

    private Remains space(Owner owner) {
        return spaces.computeIfAbsent(owner.name(), _ -> new Remains(owner));
    }

    /** Only the manifest has the name that goes with an id. */
    private Remains space(int id) {
        return spacesById.computeIfAbsent(id, _ -> {
            distrustManifest("it lacks keyspace " + id);
            return space(new Owner("unnamed-" + id, null));
        });
    }

    private void note(DamagedFileException damage) {
        findings.add(String.valueOf(damage.getMessage()));
    }

    /** Every keyspace and table of which anything is known, by name. */
    public Collection<Remains> spaces() {
        return spaces.values();
    }

    /** Hands over the live entries of a keyspace, in key order. */
    public void read(Remains space, Survivors.Target target) throws IOException {
        Survivors.read(space, this::note, target);
    }

    /** What has been found damaged so far, for people. */
    public List<String> findings() {
        return List.copyOf(findings);
    }

    /** If not, there may have been other keyspaces, and later layouts. */
    public boolean manifestIsWhole() {
        return manifestIsWhole;
    }

    @Override
    public void close() {
        spaces.values().forEach(space -> space.files.forEach(RunFile::close));
        logs.memtables().forEach(Memtable::close);
    }
}
