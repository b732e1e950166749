package io.colom.engine.store;

import io.colom.engine.base.Formats;
import io.colom.engine.log.FileHeader;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.RecordReader;
import io.colom.engine.log.SyncMark;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.state.StoreFolder;
import io.colom.run.DamagedFileException;
import io.colom.run.Origin;
import io.colom.run.RunFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks a manifest against the other files of its folder, before anything is changed on the manifest's word. Trusting
 * a manifest that is old, cut or another store's would delete the files with the latest writes as garbage.
 *
 * <p>Three things can contradict a manifest: the {@link SyncMark}, the headers of the write-ahead logs, and the
 * {@link Origin} of each stray, which is a run file that the manifest does not name. No state that a crash can leave
 * contradicts it.
 */
public final class FolderAudit {
    private final StoreFolder folder;
    private final Manifest.Contents manifest;
    private final Set<Long> removed;
    private final List<Long> garbage = new ArrayList<>();
    private final List<Long> doubtful = new ArrayList<>();
    private final Map<Long, DamagedFileException> intruders = new TreeMap<>();

    private @Nullable SyncMark mark;
    private @Nullable DamagedFileException objection;
    private boolean manifestIsForeign;

    private FolderAudit(StoreFolder folder, Manifest.Contents manifest, Set<Long> removed) {
        this.folder = folder;
        this.manifest = manifest;
        this.removed = removed;
    }

    /**
     * Reads a folder's manifest and examines the folder, changing nothing. A writer at work can make the audit object
     * wrongly, but only by changing the manifest meanwhile.
     *
     * @param edits is shown each edit of the manifest, also those before one that is damaged
     */
    public static FolderAudit of(StoreFolder folder, Consumer<ManifestEdit> edits) throws IOException {
        // The sync mark is read first, so that a writer cannot take it past the manifest that is read.
        SyncMark mark = SyncMark.read(folder.fs(), folder.path().resolve(SyncMark.NAME));
        Set<Long> removed = new HashSet<>();
        Manifest.Contents manifest = Manifest.read(
                folder.fs(), folder.manifestPath(), edits.andThen(edit -> removed.addAll(edit.removedFiles())));
        Consistency.checkManifest(manifest, folder.manifestPath());

        FolderAudit audit = new FolderAudit(folder, manifest, removed);
        if (mark != null) {
            audit.examineMark(mark);
        }
        for (int number = 0; number < LogFiles.COUNT; number++) {
            audit.examineLog(folder.logs(manifest.storeId()).path(number));
        }
        for (long number : new TreeSet<>(folder.runNumbers())) {
            if (!manifest.state().hasFile(number)) {
                audit.examineStray(number);
            }
        }
        return audit;
    }

    private void examineMark(SyncMark found) {
        if (found.storeId() != manifest.storeId()) {
            objectAsForeign(SyncMark.NAME);
        } else if (found.revision() > manifest.revision()) {
            object("it is an old copy or was cut short: it ends at revision " + manifest.revision() + ", and "
                    + SyncMark.NAME + " shows that revision " + found.revision() + " had been synced");
        } else if (!found.allowsTimeline(manifest.state().timeline())) {
            object("it belongs to another copy of this store than " + SyncMark.NAME);
        } else {
            mark = found;
        }
    }

    private void examineLog(Path log) throws IOException {
        FileHeader header;
        try (RecordReader reader = new RecordReader(folder.fs(), log)) {
            header = reader.readHeader();
        } catch (DamagedFileException | EOFException missingOrTrimmed) {
            return;
        }
        if (header == null || header.magic() != FileHeader.LOG) {
            return;
        }
        if (header.storeId() == manifest.storeId()) {
            if (header.number() >= manifest.state().firstLog() + LogFiles.COUNT) {
                objectAsOlder(log);
            }
        } else if (mark == null || !manifest.state().logsLive()) {
            // If the sync mark vouches for a manifest with live logs, the log is the foreign file, and the replay
            // reports it.
            objectAsForeign(String.valueOf(log.getFileName()));
        }
    }

    private void examineStray(long number) throws IOException {
        Path path = folder.runPath(number);
        Origin origin = readOrigin(path);
        if (origin == null) {
            // A manifest names a file only once the file is whole, so an unfinished one is garbage.
            garbage.add(number);
            return;
        }
        StoreState state = manifest.state();
        boolean isOwn = origin.isKnown() && origin.storeId() == manifest.storeId();
        long age = origin.isKnown() ? origin.revision() : number;
        boolean isAccountedFor =
                age <= (isOwn ? manifest.revision() : state.ancestors().getOrDefault(origin.storeId(), -1L));
        boolean followsCleanClose = !state.logsLive() && number >= state.nextNumber();

        if (origin.isKnown() && !isOwn && !isAccountedFor) {
            examineIntruder(number, path);
        } else if ((isOwn && !isAccountedFor) || (followsCleanClose && (mark == null || !isOwn))) {
            objectAsOlder(path);
        } else if (removed.contains(number) || (isAccountedFor && (mark != null || !state.logsLive()))) {
            garbage.add(number);
        } else {
            doubtful.add(number);
        }
    }

    private void examineIntruder(long number, Path path) {
        if (mark == null) {
            objectAsForeign(String.valueOf(path.getFileName()));
        } else {
            intruders.put(number, new DamagedFileException(path, 0, "it belongs to another store than the manifest"));
        }
    }

    /** The origin of a run file, or null if the file was never finished. */
    private @Nullable Origin readOrigin(Path path) throws IOException {
        try {
            return RunFile.readSummary(folder.fs(), path, Formats.ALL).origin();
        } catch (DamagedFileException | EOFException unfinished) {
            return null;
        }
    }

    private void objectAsForeign(String witness) {
        manifestIsForeign |= objection == null;
        object("it belongs to another store than " + witness);
    }

    private void objectAsOlder(Path witness) {
        object("it is an old copy or another store's: " + witness.getFileName() + " was written after it");
    }

    private void object(String reason) {
        if (objection == null) {
            objection = new DamagedFileException(folder.manifestPath(), 0, reason);
        }
    }

    /** Throws unless the manifest can be trusted, and all run files are its store's. */
    void check() {
        if (objection != null) {
            throw objection;
        }
        for (DamagedFileException intruder : intruders.values()) {
            throw intruder;
        }
    }

    public Manifest.Contents manifest() {
        return manifest;
    }

    /** The folder's sync mark, if it has one that agrees with the manifest. */
    public @Nullable SyncMark mark() {
        return mark;
    }

    /** Why the manifest cannot be trusted, or null if it can. */
    public @Nullable DamagedFileException objection() {
        return objection;
    }

    public boolean manifestIsForeign() {
        return manifestIsForeign;
    }

    /** The run files of other stores that lie beside a trusted manifest, by number. */
    public Map<Long, DamagedFileException> intruders() {
        return intruders;
    }

    /** The strays that were never committed, or that a committed change has replaced. */
    List<Long> garbage() {
        return garbage;
    }

    /** The strays that a crash may have left, or a cut manifest: without a sync mark, nothing tells which. */
    public List<Long> doubtful() {
        return doubtful;
    }
}
