package io.colom.cli.rocks;

import static io.colom.cli.rocks.Family.show;

import com.google.common.collect.Comparators;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.LevelMetaData;
import org.rocksdb.ReadOptions;
import org.rocksdb.ReadTier;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.SstFileMetaData;
import org.rocksdb.TableProperties;

/** Reads the entries of one open column family, each with the instant from which RocksDB may remove it. */
final class FamilyReader {
    private static final int TIMESTAMP_BYTES = 4;

    /** The second in which TtlDB was released. Its get refuses a value whose timestamp is earlier. */
    private static final int FIRST_TIMESTAMP = 1_368_146_402;

    /** How far the clock that stamped a value may have been ahead of this machine's. */
    private static final Duration MAX_CLOCK_LEAD = Duration.ofDays(1);

    private final Family family;
    private final RocksDB db;
    private final ColumnFamilyHandle handle;
    private final ColumnFamilyOptions options;
    private final Instant opened;
    private final List<LevelMetaData> levels;
    private final List<TableProperties> tables = new ArrayList<>();

    interface Visitor {
        /** Takes one entry. An expiry of {@link Instant#MAX} means never. */
        void visit(byte[] key, byte[] value, Instant expiry) throws IOException;
    }

    /**
     * Throws if what the family holds cannot be read faithfully.
     *
     * @param opened the moment from which the writes in the logs age, and before which no pass began
     */
    FamilyReader(Family family, RocksDB db, ColumnFamilyHandle handle, ColumnFamilyOptions options, Instant opened)
            throws IOException, RocksDBException {
        this.family = family;
        this.db = db;
        this.handle = handle;
        this.options = options;
        this.opened = opened;
        levels = db.getColumnFamilyMetaData(handle).levels();
        boolean agesByFile = family.ageing().ofFiles() != null;
        if (agesByFile || !family.order().isKnown()) {
            tables.addAll(db.getPropertiesOfAllTables(handle).values());
        }
        if (!family.order().isKnown()) {
            checkIsOneRun();
            family.order().followFiles();
        }
        // RocksDB cannot read a file by itself if that points to blobs.
        if (agesByFile && db.getLongProperty(handle, "rocksdb.num-blob-files") > 0) {
            throw family.refusal("the ages of its entries cannot be read, since it has both FIFO compaction and blob "
                    + "files; --ttl " + family.name() + "=never copies them without expiry");
        }
    }

    private void checkIsOneRun() throws IOException, RocksDBException {
        int runs = levels.stream()
                .mapToInt(level -> Math.min(level.files().size(), level.level() == 0 ? Integer.MAX_VALUE : 1))
                .sum();
        if (runs > 1
                || db.getLongProperty(handle, "rocksdb.num-entries-active-mem-table") > 0
                || tables.stream().anyMatch(table -> table.getNumRangeDeletions() > 0)) {
            throw family.refusal("only its application has the comparator "
                    + family.order().name() + ", without which its files and logs cannot be merged; have it call "
                    + "compactRange on the family, with BottommostLevelCompaction.kForce, and close the database");
        }
    }

    Family family() {
        return family;
    }

    /** Whether a value may be made of operands in files that FIFO compaction would drop one by one. */
    boolean hasOperandsThatAge() {
        return family.ageing().ofFiles() != null && tables.stream().anyMatch(table -> table.getNumMergeOperands() > 0);
    }

    /** Hands over the entries in the family's order, those that have expired too. */
    void read(Visitor visitor) throws IOException {
        Ageing ageing = family.ageing();
        try (Natives natives = new Natives()) {
            RocksIterator entries = iterator(ReadTier.READ_ALL_TIER, natives);
            FifoFiles files = ageing.ofFiles() == null ? null : fifoFiles(natives);
            for (entries.seekToFirst(); entries.isValid(); entries.next()) {
                byte[] key = entries.key();
                byte[] value = entries.value();
                Instant expiry = files == null ? Instant.MAX : Ageing.expiry(files.timeOf(key), ageing.ofFiles());
                if (ageing.stamped()) {
                    expiry = Comparators.min(expiry, Ageing.expiry(timestamp(key, value), ageing.ofValues()));
                    value = Arrays.copyOf(value, value.length - TIMESTAMP_BYTES);
                }
                visitor.visit(key, value, expiry);
            }
            entries.status();
        } catch (RocksDBException e) {
            throw unreadable(e);
        }
    }

    /** A TtlDB's {@code newIterator} cuts the timestamps off the values, and its {@code newIterators} does not. */
    private RocksIterator iterator(ReadTier tier, Natives natives) throws RocksDBException {
        ReadOptions reading = natives.own(new ReadOptions())
                .setFillCache(false)
                .setTotalOrderSeek(true)
                .setReadTier(tier);
        return natives.own(db.newIterators(List.of(handle), reading).getFirst());
    }

    private FifoFiles fifoFiles(Natives natives) throws IOException, RocksDBException {
        List<SstFileMetaData> files =
                levels.stream().flatMap(level -> level.files().stream()).toList();
        RocksIterator memtable = iterator(ReadTier.MEMTABLE_TIER, natives);
        return new FifoFiles(family.order(), options, files, memtable, opened.getEpochSecond(), natives);
    }

    /** The second in which a TtlDB wrote a value. */
    private long timestamp(byte[] key, byte[] value) throws IOException {
        int written = value.length < TIMESTAMP_BYTES
                ? 0
                : ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getInt(value.length - TIMESTAMP_BYTES);
        if (written < FIRST_TIMESTAMP) {
            throw family.refusal("it was last opened as a TtlDB, but " + show(key) + " has no timestamp, as when it "
                    + "was written before the database became one; have its application overwrite or delete it");
        }
        if (written > opened.getEpochSecond()
                && written > Instant.now().plus(MAX_CLOCK_LEAD).getEpochSecond()) {
            throw family.refusal("it was last opened as a TtlDB, but " + show(key) + " has no timestamp, or else one "
                    + "from a wrong clock: its last four bytes mean " + Instant.ofEpochSecond(written)
                    + "; have its application overwrite or delete it");
        }
        return written;
    }

    /**
     * Whether two passes can have found these expiries for one key. A TtlDB stamps a value with the present whenever it
     * resolves its operands, so a later pass finds a later expiry for such a value.
     */
    boolean isSameExpiry(Instant earlierPass, Instant laterPass) {
        Instant renewed = Ageing.expiry(opened.getEpochSecond(), family.ageing().ofValues());
        return earlierPass.equals(laterPass) || (earlierPass.isBefore(laterPass) && !earlierPass.isBefore(renewed));
    }

    /** Whether {@link #get} works, which needs the order of the keys. */
    boolean canGet() {
        return family.order().isKnown();
    }

    /** What the application's own get gives. */
    byte @Nullable [] get(byte[] key) throws IOException {
        try {
            return db.get(handle, key);
        } catch (RocksDBException e) {
            throw unreadable(e);
        }
    }

    private IOException unreadable(RocksDBException failure) {
        return new IOException(
                "RocksDB cannot read column family '" + family.name() + "': " + RocksSource.describe(failure), failure);
    }
}
