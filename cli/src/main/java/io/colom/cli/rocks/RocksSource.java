package io.colom.cli.rocks;

import com.google.common.io.Closer;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rocksdb.AbstractNativeReference;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.DBOptions;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.TtlDB;
import org.rocksdb.WALRecoveryMode;

/** A RocksDB folder, opened only to be read. Nothing can open it for writing meanwhile. For one thread. */
public final class RocksSource implements Closeable {
    private static final int MAX_OPEN_FILES = 512;

    private final Path folder;
    private final Closer closer;
    private final List<Family> families = new ArrayList<>();
    private final List<ColumnFamilyHandle> handles = new ArrayList<>();
    private final Path walFolder;
    private final RocksDB db;

    interface Visitor {
        void visit(byte[] key, byte[] value) throws IOException;
    }

    private RocksSource(Path folder, @Nullable Path givenWalFolder, @Nullable String delimiter, Closer closer)
            throws IOException, RocksDBException {
        this.folder = folder;
        this.closer = closer;
        lock();
        OptionsFile recorded = OptionsFile.latestIn(folder);
        walFolder = givenWalFolder == null ? WalFolder.find(folder, recorded) : givenWalFolder;
        RocksDB.loadLibrary();
        String path = folder.toAbsolutePath().toString();
        List<ColumnFamilyDescriptor> descriptors = new ArrayList<>();
        for (byte[] name : RocksDB.listColumnFamilies(owned(new Options()), path)) {
            Family family = Family.of(name, recorded);
            ColumnFamilyOptions options = owned(new ColumnFamilyOptions());
            family.configure(options, delimiter);
            families.add(family);
            descriptors.add(new ColumnFamilyDescriptor(name, options));
        }
        if (families.isEmpty()) {
            throw new IOException("cannot read " + folder + ": its manifest is missing or damaged");
        }
        DBOptions options = owned(new DBOptions())
                .setWalDir(walFolder.toAbsolutePath().toString())
                .setAllow2pc("true".equals(recorded.get("allow_2pc")))
                .setMaxOpenFiles(MAX_OPEN_FILES)
                // By default, damage in the middle of a log passes for its end.
                .setWalRecoveryMode(WALRecoveryMode.TolerateCorruptedTailRecords);
        db = owned(
                hasTimestamps()
                        ? TtlDB.open(options, path, descriptors, handles, Collections.nCopies(families.size(), 0), true)
                        : RocksDB.openReadOnly(options, path, descriptors, handles));
        handles.forEach(this::owned);
    }

    /**
     * Throws if anything in the folder cannot be read as its application reads it.
     *
     * @param walFolder where the write-ahead logs are, or null to find out
     * @param delimiter for appends whose delimiter the folder does not record
     */
    public static RocksSource open(Path folder, @Nullable Path walFolder, @Nullable String delimiter)
            throws IOException {
        if (!Files.isRegularFile(folder.resolve("CURRENT"))) {
            throw new IOException("there is no RocksDB database in " + folder);
        }
        if (walFolder != null && !Files.isDirectory(walFolder)) {
            throw new IOException("there is no folder " + walFolder);
        }
        Closer closer = Closer.create();
        RocksSource source = null;
        try {
            source = new RocksSource(folder, walFolder, delimiter, closer);
            return source;
        } catch (RocksDBException e) {
            throw new IOException("RocksDB cannot read " + folder + ": " + describe(e), e);
        } finally {
            if (source == null) {
                closer.close();
            }
        }
    }

    /** A shared lock needs no right to write, and excludes RocksDB's. A checkpoint has no such file. */
    private void lock() throws IOException {
        Path file = folder.resolve("LOCK");
        if (Files.exists(file) && closer.register(FileChannel.open(file)).tryLock(0, Long.MAX_VALUE, true) == null) {
            throw new IOException(folder + " is open in another process; stop that, or copy a checkpoint of it");
        }
    }

    private <T extends AbstractNativeReference> T owned(T object) {
        closer.register(object::close);
        return object;
    }

    List<Family> families() {
        return families;
    }

    public Path walFolder() {
        return walFolder;
    }

    /** Whether it is a TtlDB, whose timestamps are left out of the values. */
    public boolean hasTimestamps() {
        return families.stream().anyMatch(Family::hasTimestamps);
    }

    /** Hands over a family's entries in key order, as gets would find them. */
    void read(Family family, Visitor visitor) throws IOException {
        boolean stamped = hasTimestamps();
        byte[] nothing = {};
        try (ReadOptions options = new ReadOptions().setFillCache(false).setTotalOrderSeek(true);
                RocksIterator entries = db.newIterator(handles.get(families.indexOf(family)), options)) {
            for (entries.seekToFirst(); entries.isValid(); entries.next()) {
                // TtlDB takes the timestamp off the length without looking.
                if (stamped && entries.value(nothing) < 0) {
                    throw family.refusal("it was last opened as a TtlDB, but has a value with no timestamp");
                }
                visitor.visit(entries.key(), entries.value());
            }
            entries.status();
        } catch (RocksDBException e) {
            throw new IOException(
                    "RocksDB cannot read column family '" + family.name() + "' of " + folder + ": " + describe(e), e);
        }
    }

    private static String describe(RocksDBException failure) {
        return String.valueOf(failure.getMessage()).strip();
    }

    @Override
    public void close() throws IOException {
        closer.close();
    }
}
