package io.colom.tests.fuzz;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.StoreFixture.FOLDER;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Filter;
import io.colom.Format;
import io.colom.Snapshot;
import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Words;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.run.FileId;
import io.colom.table.Type;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * A run file, as the older or the newer of two, or as the value file of either. An input is a byte that says which, the
 * length of the summary in two bytes, and the body.
 */
final class RunDecoder extends SmallStore {
    private static final int PREFIX_BYTES = 3;
    private static final int PAGE_BYTES = 4096;
    private static final int FOOTER_BYTES = 32;
    private static final int FOOTER_FINGERPRINT = 12;
    private static final int FOOTER_CHECKSUM = 20;

    private final MemoryFileSystem sound = new MemoryFileSystem();
    private final List<Map.Entry<String, String>> runs;

    RunDecoder(Format format, boolean table) {
        this(format, table, Integer.MAX_VALUE);
    }

    RunDecoder(Format format, boolean table, int largeValueBytes) {
        super(format);
        try (StoreFixture store = new StoreFixture(sound)) {
            Colom db = store.openWithoutThreads(
                    builder -> options(builder).largeValueBytes(largeValueBytes).filter(Filter.GUAVA_BLOOM));
            write(db, table, 60, 1);
            db.compact();
            db = store.openWithoutThreads(
                    builder -> options(builder).largeValueBytes(largeValueBytes).compression(false));
            write(db, table, 60, 7);
            try (Snapshot _ = db.snapshot()) {
                write(db, table, 60, 14);
                if (table) {
                    db.table("t").addColumn("more", Type.INT);
                }
                db.flush();
            }
        }
        runs = sound.dump(FOLDER).entrySet().stream()
                .filter(file -> file.getKey().endsWith(".run"))
                .toList();
        assertThat(runs).hasSize(largeValueBytes == Integer.MAX_VALUE ? 2 : 4);
    }

    @Override
    public List<byte[]> samples() {
        List<byte[]> samples = new ArrayList<>();
        for (Map.Entry<String, String> run : runs) {
            byte[] file = bytes(run.getValue());
            ByteScanner footer = new ByteScanner(file, file.length - FOOTER_BYTES, FOOTER_BYTES);
            int bodyBytes = (int) footer.getLong();
            ByteSink out = new ByteSink().putByte(samples.size()).putShort(footer.getInt());
            samples.add(out.put(file, 0, bodyBytes).toArray());
        }
        return samples;
    }

    @Override
    MemoryFileSystem diskWith(byte[] input) throws IOException {
        byte[] padded = Arrays.copyOf(input, Math.max(input.length, PREFIX_BYTES));
        Map.Entry<String, String> run = runs.get(padded[0] & (runs.size() - 1));
        byte[] file = seal(padded, bytes(run.getValue()));
        MemoryFileSystem disk = sound.afterKill();
        disk.overwrite(FOLDER.resolve(run.getKey()), file);

        long number = Long.parseLong(run.getKey().replace(".run", ""));
        int fingerprint = Words.getInt(file, file.length - FOOTER_BYTES + FOOTER_FINGERPRINT);
        try (Manifest manifest = new Manifest(disk, FOLDER, Manifest.load(disk, FOLDER))) {
            ManifestEdit.Placed old = manifest.state().files().stream()
                    .filter(placed -> placed.file().number() == number)
                    .findAny()
                    .orElseThrow();
            ManifestEdit.Placed placed = new ManifestEdit.Placed(
                    old.keyspace(),
                    old.level(),
                    old.runId(),
                    new FileId(number, file.length, fingerprint, 0),
                    old.bounds());
            manifest.commit(new ManifestEdit().remove(number).add(placed).clean());
        }
        return disk;
    }

    /** Adds the page checksums, and a footer with the version and the magic number of the original. */
    private static byte[] seal(byte[] input, byte[] original) {
        int bodyBytes = input.length - PREFIX_BYTES;
        ByteSink out = new ByteSink().put(input, PREFIX_BYTES, bodyBytes);
        for (int at = 0; at < bodyBytes; at += PAGE_BYTES) {
            out.putInt(checksum(out, at, Math.min(bodyBytes, at + PAGE_BYTES)));
        }
        int footer = out.size();
        int fingerprint = checksum(out, bodyBytes, footer);
        out.putLong(bodyBytes).putInt(Words.getUnsignedShort(input, 1)).putInt(fingerprint);
        out.put(original, original.length - FOOTER_BYTES / 2, FOOTER_BYTES / 2);
        Words.putInt(out.array(), footer + FOOTER_CHECKSUM, 0);
        Words.putInt(out.array(), footer + FOOTER_CHECKSUM, checksum(out, footer, out.size()));
        return out.toArray();
    }

    private static int checksum(ByteSink bytes, int from, int to) {
        CRC32C crc = new CRC32C();
        crc.update(bytes.array(), from, to - from);
        return (int) crc.getValue();
    }
}
