package io.colom.tests.model;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.text;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.KeyRange;
import io.colom.MergeOperator;
import io.colom.Snapshot;
import io.colom.View;
import io.colom.WriteBatch;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.store.StoreFixture;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteOptions;

/** One random history gives the same answers on CoLoM and on RocksDB, which flush and merge at different moments. */
@HangGuard
class RocksDifferenceTest {
    private static final int STEPS = 8000;
    private static final int MAX_KEY_BYTES = 1000;

    /** By the name of RocksDB's operator. */
    private static final Map<String, MergeOperator> OPERATORS = new TreeMap<>(Map.of(
            "uint64add", MergeOperator.add(),
            "stringappend", MergeOperator.append(bytes(",")),
            "max", MergeOperator.max(),
            "bytesxor", MergeOperator.xor(),
            "put", MergeOperator.replace()));

    private final Deque<Past> snapshots = new ArrayDeque<>();
    private Random random;
    private Inputs inputs;
    private String operator;
    private Colom ours;
    private RocksDB theirs;

    @TempDir
    private Path temp;

    private record Past(Snapshot ours, org.rocksdb.Snapshot theirs) {}

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void answersAreTheSame(long seed) throws RocksDBException {
        RocksDB.loadLibrary();
        random = new Random(seed);
        inputs = new Inputs(random);
        for (Format format : List.of(Format.SSTABLE, Format.VEST)) {
            for (String name : OPERATORS.keySet()) {
                operator = name;
                try {
                    run(format);
                } catch (RuntimeException | AssertionError e) {
                    throw Seeds.failure(seed, format + ", " + operator, e);
                }
            }
        }
    }

    private void run(Format format) throws RocksDBException {
        try (org.rocksdb.Options options =
                        new org.rocksdb.Options().setCreateIfMissing(true).setMergeOperatorName(operator);
                RocksDB rocks = RocksDB.open(
                        options, temp.resolve(format + "-" + operator).toString());
                StoreFixture store = new StoreFixture()) {
            theirs = rocks;
            ours = store.openWithoutThreads(builder -> builder.memtableBytes(32 << 10)
                    .formats(FormatPolicy.all(format))
                    .mergeOperator("default", OPERATORS.get(operator)));
            try {
                for (int step = 0; step < STEPS; step++) {
                    step();
                }
                read(null, Integer.MAX_VALUE);
            } finally {
                while (!snapshots.isEmpty()) {
                    closeOldestSnapshot();
                }
            }
        }
    }

    private void step() throws RocksDBException {
        int choice = random.nextInt(1000);
        if (choice < 700) {
            write(random.nextInt(4) == 0 ? random.nextInt(10) : 1);
        } else if (choice < 960) {
            read(random.nextBoolean() ? null : snapshots.peekFirst(), random.nextInt(30));
        } else if (choice < 975) {
            snapshots.addLast(new Past(ours.snapshot(), theirs.getSnapshot()));
        } else if (choice < 992 && !snapshots.isEmpty()) {
            closeOldestSnapshot();
        } else if (choice == 999) {
            theirs.compactRange();
        } else if (choice == 998) {
            ours.compact();
        } else {
            ours.awaitMerges();
        }
    }

    private void closeOldestSnapshot() {
        Past past = snapshots.removeFirst();
        past.ours.close();
        theirs.releaseSnapshot(past.theirs);
    }

    private void write(int count) throws RocksDBException {
        WriteBatch batch = new WriteBatch();
        try (org.rocksdb.WriteBatch same = new org.rocksdb.WriteBatch();
                WriteOptions options = new WriteOptions()) {
            for (int i = 0; i < count; i++) {
                byte[] key = key();
                byte[] value =
                        operator.equals("uint64add") ? noise(random.nextLong(), Long.BYTES) : bytes(inputs.value());
                int choice = random.nextInt(100);
                if (choice < 45) {
                    batch.put(key, value);
                    same.put(key, value);
                } else if (choice < 85) {
                    batch.merge(key, value);
                    same.merge(key, value);
                } else if (choice < 99) {
                    batch.delete(key);
                    same.delete(key);
                } else {
                    int first = random.nextInt(random.nextBoolean() ? 40 : Inputs.ROWS);
                    byte[] from = bytes(Inputs.row(first));
                    byte[] to = bytes(Inputs.row(first + random.nextInt(60)));
                    batch.deleteRange(KeyRange.of(from, to));
                    same.deleteRange(from, to);
                }
            }
            ours.write(batch);
            theirs.write(options, same);
        }
    }

    /** A get, and a cursor that is set down somewhere and then wanders, or goes through all. */
    private void read(Past past, int moves) throws RocksDBException {
        View view = past == null ? ours : past.ours;
        try (ReadOptions options = new ReadOptions().setSnapshot(past == null ? null : past.theirs);
                RocksIterator iterator = theirs.newIterator(options);
                Cursor cursor = view.cursor(KeyRange.all())) {
            byte[] key = key();
            ModelCursor.expect("a value", text(view.get(key)), text(theirs.get(options, key)));

            boolean all = moves == Integer.MAX_VALUE;
            boolean found = place(all ? 0 : random.nextInt(4), key, cursor, iterator);
            for (int move = 0; agree(found, cursor, iterator) && move < moves; move++) {
                if (all || random.nextBoolean()) {
                    found = cursor.next();
                    iterator.next();
                } else {
                    found = cursor.previous();
                    iterator.prev();
                }
            }
        }
    }

    private static boolean place(int how, byte[] key, Cursor cursor, RocksIterator iterator) {
        switch (how) {
            case 0 -> iterator.seekToFirst();
            case 1 -> iterator.seekToLast();
            case 2 -> iterator.seek(key);
            default -> iterator.seekForPrev(key);
        }
        return switch (how) {
            case 0 -> cursor.first();
            case 1 -> cursor.last();
            case 2 -> cursor.seek(key);
            default -> cursor.seekFloor(key);
        };
    }

    private static boolean agree(boolean found, Cursor cursor, RocksIterator iterator) throws RocksDBException {
        iterator.status();
        ModelCursor.expect(
                "a key", found ? text(cursor.key()) : null, iterator.isValid() ? text(iterator.key()) : null);
        if (found) {
            ModelCursor.expect("its value", text(cursor.value()), text(iterator.value()));
        }
        return found;
    }

    private byte[] key() {
        String key = random.nextBoolean() ? Inputs.row(random.nextInt(40)) : inputs.key();
        return bytes(key.substring(0, Math.min(key.length(), MAX_KEY_BYTES)));
    }
}
