package io.colom.cli.rocks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Closer;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.rocksdb.AbstractWalFilter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.DBOptions;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.PlainTableConfig;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.TtlDB;
import org.rocksdb.WALRecoveryMode;

/** A RocksDB folder, opened only to be read. Nothing can open it for writing meanwhile. For one thread. */
public final class RocksSource implements Closeable {
    private static final int MAX_OPEN_FILES = 512;
    private static final long BLOCK_CACHE_BYTES = 32 << 20;

    private final Path folder;
    private final Choices choices;
    private final Path walFolder;
    private final Instant opened = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    private final Closer closer = Closer.create();
    private final Natives natives = new Natives();
    private final List<FamilyReader> readers = new ArrayList<>();
    private final List<String> skipped = new ArrayList<>();

    private RocksSource(Path folder, Choices choices) {
        this.folder = folder;
        this.choices = choices;
        walFolder = choices.walFolder() == null ? folder : choices.walFolder();
    }

    /** Throws if anything that is to be copied cannot be read as its application reads it. */
    public static RocksSource open(Path folder, Choices choices) throws IOException {
        if (!Files.isRegularFile(folder.resolve("CURRENT"))) {
            throw new IOException("there is no RocksDB database in " + folder);
        }
        RocksSource source = new RocksSource(folder, choices);
        boolean ready = false;
        try {
            source.load();
            ready = true;
            return source;
        } catch (RocksDBException e) {
            throw new IOException("RocksDB cannot read " + folder + ": " + describe(e), e);
        } finally {
            if (!ready) {
                source.close();
            }
        }
    }

    private void load() throws IOException, RocksDBException {
        lock();
        closer.register(natives);
        OptionsFile recorded = OptionsFile.latestIn(folder);
        checkLogs(recorded);
        RocksDB.loadLibrary();
        List<byte[]> names = RocksDB.listColumnFamilies(natives.own(new Options()), path());
        if (names.isEmpty()) {
            throw new IOException("cannot read " + folder + ": its manifest is missing or damaged");
        }
        List<Family> families = choose(names, recorded);
        List<ColumnFamilyDescriptor> descriptors = describeAll(families, recorded);
        List<ColumnFamilyHandle> handles = new ArrayList<>();
        boolean stamped = families.stream().anyMatch(family -> family.ageing().stamped());
        RocksDB db = replayLogs(recorded, descriptors, handles, stamped);
        for (int i = 0; i < families.size(); i++) {
            readers.add(new FamilyReader(
                    families.get(i), db, handles.get(i), descriptors.get(i).getOptions(), opened));
        }
    }

    /** A shared lock needs no right to write, and excludes RocksDB's. A checkpoint has no such file. */
    private void lock() throws IOException {
        Path file = folder.resolve("LOCK");
        if (Files.exists(file) && closer.register(FileChannel.open(file)).tryLock(0, Long.MAX_VALUE, true) == null) {
            throw new IOException(folder + " is open in another process; stop that, or copy a checkpoint of it");
        }
    }

    private void checkLogs(OptionsFile recorded) throws IOException {
        if (choices.walFolder() == null) {
            WalFolder.checkIsSource(folder, recorded);
        } else {
            WalFolder.checkGiven(folder, walFolder);
        }
        for (Path log : WalFolder.logsIn(walFolder)) {
            RocksLogCheck.check(log);
        }
        String manifest =
                Files.readString(folder.resolve("CURRENT"), ISO_8859_1).strip();
        if (manifest.matches("MANIFEST-[0-9]{1,18}") && Files.exists(folder.resolve(manifest))) {
            RocksLogCheck.check(folder.resolve(manifest));
        }
    }

    private List<Family> choose(List<byte[]> storedNames, OptionsFile recorded) throws IOException {
        List<String> names =
                storedNames.stream().map(name -> new String(name, UTF_8)).toList();
        for (Collection<String> named : List.of(
                choices.only(),
                choices.skip(),
                choices.resorted(),
                choices.timesToLive().keySet())) {
            for (String name : named) {
                if (!names.contains(name)) {
                    throw new IOException(
                            folder + " has no column family '" + name + "', only '" + String.join("', '", names) + "'");
                }
            }
        }
        List<Family> families = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            if (choices.copies(names.get(i))) {
                families.add(new Family(storedNames.get(i), recorded, choices));
            } else {
                skipped.add(names.get(i));
            }
        }
        if (families.isEmpty()) {
            throw new IOException("no column family of " + folder + " is left to copy");
        }
        checkTimesToLiveApply(families);
        return families;
    }

    private void checkTimesToLiveApply(List<Family> families) throws IOException {
        String reason = "--ttl needs a TtlDB or FIFO compaction, where entries have an age";
        if (choices.timeToLive() != null && families.stream().noneMatch(Family::takesTimeToLive)) {
            throw new IOException(reason + ", and " + folder + " was last opened with neither");
        }
        for (Family family : families) {
            if (choices.timesToLive().containsKey(family.name()) && !family.takesTimeToLive()) {
                throw family.refusal(reason);
            }
        }
    }

    /** A descriptor for each family, and then one for the default family if that is skipped: RocksDB must open it. */
    private List<ColumnFamilyDescriptor> describeAll(List<Family> families, OptionsFile recorded) throws IOException {
        BlockBasedTableConfig tables =
                new BlockBasedTableConfig().setBlockCache(natives.own(new LRUCache(BLOCK_CACHE_BYTES)));
        List<ColumnFamilyDescriptor> descriptors = new ArrayList<>();
        for (Family family : families) {
            ColumnFamilyOptions options = natives.own(new ColumnFamilyOptions()).setTableFormatConfig(tables);
            family.configure(options, natives);
            descriptors.add(new ColumnFamilyDescriptor(family.name().getBytes(UTF_8), options));
        }
        if (descriptors.stream().noneMatch(RocksSource::isDefault)) {
            FamilyOptions unread = new FamilyOptions(RocksDB.DEFAULT_COLUMN_FAMILY, recorded);
            // Any operator lets the logs' operands be replayed.
            ColumnFamilyOptions options = natives.own(new ColumnFamilyOptions())
                    .setNumLevels(unread.levels())
                    .setMergeOperatorName(RocksOperator.PUT);
            if (unread.id("table_factory").equals("PlainTable")) {
                options.setTableFormatConfig(new PlainTableConfig().setFullScanMode(true));
            }
            new KeyOrder(unread.id("comparator")).configure(options, natives);
            descriptors.add(new ColumnFamilyDescriptor(RocksDB.DEFAULT_COLUMN_FAMILY, options));
        }
        return descriptors;
    }

    private static boolean isDefault(ColumnFamilyDescriptor descriptor) {
        return Arrays.equals(descriptor.getName(), RocksDB.DEFAULT_COLUMN_FAMILY);
    }

    /** Opens the database, and throws unless its logs bring it to a state that its application can have seen. */
    private RocksDB replayLogs(
            OptionsFile recorded,
            List<ColumnFamilyDescriptor> descriptors,
            List<ColumnFamilyHandle> handles,
            boolean stamped)
            throws IOException, RocksDBException {
        boolean twoPhases = "true".equals(recorded.get("allow_2pc"));
        Replay replay = natives.own(new Replay(twoPhases ? natives.own(new Transactions()) : null));
        DBOptions options = options(replay).setAllow2pc(twoPhases);
        RocksDB db;
        try {
            db = natives.own(
                    stamped
                            ? TtlDB.open(
                                    options,
                                    path(),
                                    descriptors,
                                    handles,
                                    Collections.nCopies(descriptors.size(), 0),
                                    true)
                            : RocksDB.openReadOnly(options, path(), descriptors, handles));
        } catch (RocksDBException e) {
            if (hasUnknownOrder(descriptors, recorded)) {
                // A logged range deletion can look reversed to the comparator's stand-in.
                throw new IOException(
                        "RocksDB cannot read " + folder + " without its application's comparator (" + describe(e)
                                + "); have it call compactRange on that column family, and close the database",
                        e);
            }
            throw e;
        }
        handles.forEach(natives::own);
        replay.check(folder);
        Replay.Gap gap = replay.lastGap();
        if (gap != null && gap.firstSequence() > lastFlushedSequence(descriptors) + 1) {
            throw new IOException("cannot read " + folder + ": the writes before those in " + gap.log() + " are "
                    + "missing. That log is another database's, or an earlier log or the manifest is lost or cut "
                    + "short. If a crash lost writes that were made without the log, open it once with its "
                    + "application");
        }
        return db;
    }

    private static boolean hasUnknownOrder(List<ColumnFamilyDescriptor> descriptors, OptionsFile recorded)
            throws IOException {
        for (ColumnFamilyDescriptor descriptor : descriptors) {
            if (!new KeyOrder(new FamilyOptions(descriptor.getName(), recorded).id("comparator")).isKnown()) {
                return true;
            }
        }
        return false;
    }

    private long lastFlushedSequence(List<ColumnFamilyDescriptor> descriptors) throws RocksDBException {
        List<ColumnFamilyDescriptor> onlyDefault =
                descriptors.stream().filter(RocksSource::isDefault).toList();
        DBOptions options = options(natives.own(new Replay.None()));
        try (RocksDB flushed = RocksDB.openReadOnly(options, path(), onlyDefault, new ArrayList<>())) {
            return flushed.getLatestSequenceNumber();
        }
    }

    private DBOptions options(AbstractWalFilter filter) {
        return natives.own(new DBOptions())
                .setWalDir(walFolder.toAbsolutePath().toString())
                .setWalFilter(filter)
                .setMaxOpenFiles(MAX_OPEN_FILES)
                // By default, a record that is whole but cannot be applied passes for the end of the logs.
                .setWalRecoveryMode(WALRecoveryMode.TolerateCorruptedTailRecords);
    }

    private String path() {
        return folder.toAbsolutePath().toString();
    }

    List<FamilyReader> readers() {
        return readers;
    }

    /** The moment as of which entries count as expired. */
    Instant opened() {
        return opened;
    }

    /** The column families that are left out. */
    public List<String> skipped() {
        return skipped;
    }

    static String describe(RocksDBException failure) {
        return String.valueOf(failure.getMessage()).strip();
    }

    @Override
    public void close() throws IOException {
        closer.close();
    }
}
