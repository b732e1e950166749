package io.colom.engine.admin;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.cost.LevelFormat;
import io.colom.engine.base.Formats;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.log.FileHeader;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.RecordReader;
import io.colom.engine.log.SyncMark;
import io.colom.engine.manifest.Adaptation;
import io.colom.engine.manifest.FeedState;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.store.StatsFile;
import io.colom.run.DamagedFileException;
import io.colom.run.RunFile;
import io.colom.run.RunFileAudit;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.LocalFileSystem;
import io.colom.run.memory.MemoryBudget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Explains any one file of a store, without opening the store. */
public final class Inspector {
    private static final FileSystem FS = new LocalFileSystem();

    private Inspector() {}

    /** Describes a file to {@code lines}, a line at a time; if {@code verbose}, down to each entry, record or edit. */
    public static void describe(Path file, boolean verbose, Consumer<String> lines) {
        if (!Files.isRegularFile(file)) {
            throw new StoreFailure(file + (Files.exists(file) ? " is not a file" : " does not exist"), null);
        }
        try {
            // The size is checked without opening the file, because closing a lock file would drop this process's lock.
            if (Files.size(file) == 0) {
                lines.accept("empty file");
                return;
            }
            if (file.endsWith(StatsFile.NAME)) {
                describeStats(file, lines);
                return;
            }
            try (RecordReader reader = new RecordReader(FS, file)) {
                FileHeader header = reader.readHeader();
                if (header == null) {
                    describeRun(file, verbose, lines);
                } else if (header.magic() == FileHeader.LOG) {
                    describeLog(reader, header, verbose, lines);
                } else if (header.magic() == FileHeader.SYNC_MARK) {
                    describeSyncMark(file, lines);
                } else {
                    describeManifest(file, verbose, lines);
                }
            }
        } catch (IOException e) {
            throw new StoreFailure("cannot read " + file + ": " + e, e);
        }
    }

    private static void describeRun(Path path, boolean verbose, Consumer<String> lines) throws IOException {
        try (RunFile file = RunFile.open(FS, path, RunFile.identify(FS, path), Formats.ALL, new MemoryBudget(0))) {
            RunFileAudit.describe(file, verbose, lines);
        }
    }

    private static void describeLog(RecordReader reader, FileHeader header, boolean verbose, Consumer<String> lines)
            throws IOException {
        lines.accept("log " + header.number() + " of store " + Long.toHexString(header.storeId()));
        long batches = 0;
        boolean complete = false;
        while (!complete && reader.next(header)) {
            complete = reader.sequence() == LogFiles.END_OF_LOG;
            batches += complete ? 0 : 1;
            if (verbose && !complete) {
                lines.accept("  at " + reader.offset() + ": " + reader.length() + " bytes from sequence number "
                        + reader.sequence());
            }
        }
        lines.accept(batches + " batches in " + reader.end() + " of " + reader.fileBytes() + " bytes"
                + (complete ? "; the next log follows" : ""));
        reader.checkTailIsTorn(header);
    }

    private static void describeStats(Path file, Consumer<String> lines) throws IOException {
        try {
            lines.accept(StatsFile.describe(Files.readAllBytes(file)));
        } catch (MalformedDataException e) {
            throw DamagedFileException.undecodable(file, 0, e);
        }
    }

    private static void describeSyncMark(Path file, Consumer<String> lines) throws IOException {
        SyncMark mark = SyncMark.read(FS, file);
        if (mark == null) {
            throw new DamagedFileException(file, FileHeader.BYTES, "both copies of the mark fail their checksums");
        }
        lines.accept("sync mark of store " + Long.toHexString(mark.storeId()));
        lines.accept("on disk: the manifest up to revision " + mark.revision()
                + (mark.log() == 0 ? "" : ", and log " + mark.log() + " up to byte " + mark.logBytes()));
    }

    private static void describeManifest(Path file, boolean verbose, Consumer<String> lines) throws IOException {
        Manifest.Contents contents = Manifest.read(FS, file, edit -> {
            if (verbose) {
                lines.accept("edit: removes files " + edit.removedFiles() + ", adds "
                        + edit.addedFiles().stream()
                                .map(placed -> placed.file().number())
                                .toList());
            }
        });
        StoreState whole = contents.state();
        lines.accept("manifest of store " + Long.toHexString(contents.storeId()) + ", "
                + (whole.logsLive()
                        ? "open or not closed cleanly, with logs from " + whole.firstLog()
                        : "closed cleanly"));
        lines.accept("last sequence number in runs: " + whole.lastSequence() + "; revision " + contents.revision());
        describeFeed(whole, lines);
        whole.keyspaces().forEach((name, definition) -> {
            lines.accept(definition.kind().replaceFirst("an? ", "") + " " + definition.id() + ": " + name);
            Adaptation learned = whole.adaptations().getOrDefault(definition.id(), Adaptation.NONE);
            if (!learned.formats().isEmpty()) {
                lines.accept("  the cost model chose " + LevelFormat.describe(learned.formats()));
            }
            whole.files().stream()
                    .filter(placed -> placed.keyspace() == definition.id())
                    .forEach(placed -> lines.accept("  level " + placed.level() + ", run " + placed.runId() + ": file "
                            + placed.file().number() + ", " + placed.file().sizeBytes() + " bytes"));
        });
    }

    private static void describeFeed(StoreState state, Consumer<String> lines) {
        FeedState feed = state.feed();
        if (feed.tracksPositions()) {
            lines.accept((feed.replica() ? "a replica" : "a primary") + " at position "
                    + feed.positionOf(state.committedSequence()) + ", but for its logs");
        }
        if (feed.isOn()) {
            lines.accept("change feed after position " + feed.positionOf(feed.start()));
            feed.segments()
                    .forEach(file -> lines.accept("  up to position " + feed.positionOf(file.last()) + ": file "
                            + file.number() + ", " + file.sizeBytes() + " bytes"));
        }
    }
}
