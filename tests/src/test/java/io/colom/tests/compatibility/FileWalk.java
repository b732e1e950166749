package io.colom.tests.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.column.IntColumn;
import io.colom.engine.base.Formats;
import io.colom.engine.log.FileHeader;
import io.colom.engine.log.RecordReader;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.records.Field;
import io.colom.records.Layout;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import io.colom.run.FileCursor;
import io.colom.run.RunFile;
import io.colom.run.Summary;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.LocalFileSystem;
import io.colom.run.memory.MemoryBudget;
import io.colom.testkit.Folders;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** Notes the choices in a store's files. Those that each run format must show have its name in front. */
record FileWalk(Census census) {
    private static final FileSystem FS = new LocalFileSystem();
    private static final int HEADER_VERSION = 8;

    /** Counted from the file's end. */
    private static final int FOOTER_VERSION = 16;

    void store(Path folder) throws IOException {

        Path manifest = folder.resolve(Manifest.NAME);
        StoreState state = new StoreState();
        Manifest.read(FS, manifest, edit -> edit(edit, state.apply(edit)));
        census.note("manifest version", intAt(Files.readAllBytes(manifest), HEADER_VERSION));
        for (Path file : Folders.files(folder)) {
            if (file.getFileName().toString().startsWith("LOG-")) {
                log(file, state.firstLog());
            } else if (file.toString().endsWith(".run")) {
                run(file);
            }
        }
    }

    private static int intAt(byte[] file, int offset) {
        return ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(offset);
    }

    private void edit(ManifestEdit edit, StoreState after) {
        census.note("edit that removes files", !edit.removedFiles().isEmpty());
        census.note("edit that drops a keyspace", !edit.droppedKeyspaces().isEmpty());
        edit.addedFiles()
                .forEach(placed -> census.note(
                        "run with one sequence number", placed.file().runSequence() != 0));
        after.adaptations()
                .values()
                .forEach(learned -> census.note(
                        "adaptation with formats", !learned.formats().isEmpty()));
        after.keyspaces().values().forEach(space -> {
            census.note("operator", space.operator());
            census.note(space.layout() == null ? "time to live" : "retention", space.lifeMillis() != 0);
        });
    }

    private void log(Path file, long firstLog) throws IOException {
        census.note("log version", intAt(Files.readAllBytes(file), HEADER_VERSION));
        try (RecordReader reader = new RecordReader(FS, file)) {
            FileHeader header = reader.readHeader();
            String log = "live log " + (header.number() - firstLog);
            while (reader.next(header)) {
                census.note(log + " ends", reader.sequence() == -1);
                ColumnWalk walk = walk(reader.payload(), 0, reader.length());
                while (walk.in().remaining() > 0) {
                    write(walk, walk.choice(log + " write"));
                }
            }
        }
    }

    private static void write(ColumnWalk walk, int kind) {
        walk.skipVarints(1);
        if (kind == 3) {
            walk.in().skip(Math.max(0, walk.count() - 1));
            walk.in().skip(Math.max(0, walk.count() - 1));
        } else {
            walk.skipStrings(2);
            walk.in().skip(kind > 3 ? Long.BYTES : 0);
        }
    }

    private void run(Path path) throws IOException {
        byte[] bytes = Files.readAllBytes(path);
        try (RunFile file = RunFile.open(FS, path, RunFile.identify(FS, path), Formats.ALL, new MemoryBudget(0))) {
            Summary summary = file.summary();
            String format = file.format().name();
            census.note(format + " version", intAt(bytes, bytes.length - FOOTER_VERSION));
            summary(summary, format);
            entries(file, format);
            ColumnWalk rest = walk(bytes, summary.blockBytes(), summary.filterOffset());
            while (rest.in().position() < summary.indexOffset()) {
                rest.sharedDictionary();
            }
            rest.keys(summary.blocks());
            IntColumn offsets = IntColumn.read(
                    walk(bytes, rest.in().position(), summary.filterOffset()).in(), summary.blocks() + 1);
            rest.integers(summary.blocks() + 1);
            assertThat(rest.in().remaining()).isZero();
            for (int block = 0; block < summary.blocks(); block++) {
                ColumnWalk walk = walk(bytes, offsets.get(block), offsets.get(block + 1));
                switch (format) {
                    case "SSTABLE" -> walk.choice("compression of a block");
                    case "VEST" -> section(walk, summary.layout());
                    default -> throw new AssertionError("no walk for the blocks of " + format);
                }
            }
        }
    }

    private void summary(Summary summary, String format) {
        census.note(format + " filter", summary.filterKind());
        census.note(format + " with a prefix filter", summary.prefixBytes() > 0);
        census.note(format + " with range deletions", summary.deletedRanges() > 0);
        census.note(format + " with blocks", summary.blocks() > 0);
        census.note(format + " with a retention", summary.lifespan().basis() > 0);
        Layout layout = summary.layout();
        if (layout != null) {
            census.note("aim", layout.tradeoff());
            for (Field field : layout.fields()) {
                census.note(format + (field.isKey() ? " key type" : " value type"), field.kind());
                census.note(format + " with an added column", field.addedIn() > Layout.FIRST_VERSION);
                census.note("dropped column", field.droppedIn() > 0);
                if (field.pin() != null) {
                    census.note("pin", field.pin().name());
                }
            }
        }
    }

    private void entries(RunFile file, String format) {
        Entry entry = new Entry();
        FileCursor cursor = new FileCursor(entry);
        cursor.open(file);
        for (boolean found = cursor.seek(new byte[0]); found; found = cursor.next()) {
            boolean older = (entry.tag & Entry.HAS_NEWER) != 0;
            census.note(format + " entry", entry.kind());
            census.note(format + " with an expiry", entry.expiry != Entry.NEVER);
            census.note(format + " with a zeroed sequence number", entry.sequence == 0);
            census.note(format + " with older versions", older);
            census.note(format + " with versions that span blocks", older && cursor.isAtBlockStart());
            census.note(format + " with updates", file.summary().layout() != null && entry.kind() == EntryKind.MERGE);
        }
    }

    private void section(ColumnWalk walk, Layout layout) {
        ByteScanner in = walk.in();
        long data = in.position() + in.getInt();
        boolean split = walk.choice("form of a section") == 1;
        int size = walk.count();
        walk.skipVarints(1);
        for (int column = 0; column < 3; column++) {
            walk.integers(size);
        }
        if (!split) {
            walk.keys(size);
            walk.blobs(size);
            assertThat(in.position()).isEqualTo(data);
            return;
        }
        walk.integers(size);
        int[] lengths = new int[walk.count()];
        for (int i = 0; i < lengths.length; i++) {
            lengths[i] = walk.count();
        }
        walk.skipVarints(1);
        for (int i = 0; i < lengths.length; i++) {
            if (census.note("stored column", lengths[i] > 0)) {
                walk.typed(size, layout.field(i).kind().isString());
            }
        }
        assertThat(in.remaining()).isZero();
    }

    private ColumnWalk walk(byte[] bytes, long from, long to) {
        return new ColumnWalk(new ByteScanner(bytes, (int) from, (int) (to - from)), census);
    }
}
