package io.colom.cli.rocks;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.noise;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rocksdb.AbstractComparator;
import org.rocksdb.BuiltinComparator;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.CompactionStyle;
import org.rocksdb.ComparatorOptions;
import org.rocksdb.DBOptions;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.PlainTableConfig;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.util.ReverseBytewiseComparator;

/** The options that choose which column families are copied, in which order, and whether at all. */
class ChoicesTest extends RocksFixture {
    private void writeThreeFamilies(Consumer<Options> settings) throws Exception {
        write(settings, db -> {
            putOne(db);
            db.put(createFamily(db, bytes("a")), bytes("in a"), bytes("1"));
            flush(db);
            db.put(createFamily(db, bytes("b,c")), bytes("in b"), bytes("2"));
            db.put(bytes("logged"), bytes("3"));
        });
    }

    @Test
    void dryRunSaysWhatWouldBeCopiedAndWritesNothing() throws Exception {
        writeThreeFamilies(_ -> {});

        run("--dry-run", "--skip", "a")
                .printed("keyspace 'default': 2 entries\nkeyspace 'b,c': 1 entry\nskipped column family 'a'\n"
                        + "would copy 3 entries\n");
        assertThat(dir.resolve("new")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"--only a --only b,c", "--skip default"})
    void chosenFamiliesAreCopied(String options) throws Exception {
        writeThreeFamilies(_ -> {});
        expected.get("default").clear();

        assertThat(assertCopied((Object[]) options.split(" ")).out()).contains("skipped column family 'default'");
    }

    @Test
    void choiceThatMeansNothingIsRefused() throws Exception {
        writeThreeFamilies(_ -> {});

        for (String option : List.of("--only", "--skip", "--sort-bytewise")) {
            assertRefused("has no column family 'b', only 'default', 'a', 'b,c'", option, "b");
        }
        assertRefused("is left to copy", "--skip", "default", "--skip", "a", "--skip", "b,c");
        run("--only", "a", "--skip", "default").refused(2, "--skip does not go with --only");
        run("--merge-operator", "mine").refused(2, "takes one of uint64add");
    }

    @ParameterizedTest
    @CsvSource({
        "default, comparator",
        "default, operator",
        "default, table",
        "odd, comparator",
        "odd, operator",
        "odd, table"
    })
    void familyThatCannotBeCopiedCanBeSkipped(String odd, String oddity) throws Exception {
        String plain = odd.equals("default") ? "plain" : "default";
        List<ColumnFamilyHandle> handles = new ArrayList<>();
        try (ComparatorOptions comparing = new ComparatorOptions();
                AbstractComparator comparator = new ShortestFirst(comparing);
                ColumnFamilyOptions oddOptions = new ColumnFamilyOptions().setMergeOperatorName("sortlist");
                ColumnFamilyOptions plainOptions = new ColumnFamilyOptions();
                DBOptions creating = new DBOptions().setCreateIfMissing(true).setCreateMissingColumnFamilies(true);
                FlushOptions waiting = new FlushOptions()) {
            if (oddity.equals("comparator")) {
                oddOptions.setComparator(comparator);
            } else if (oddity.equals("table")) {
                oddOptions.setTableFormatConfig(new PlainTableConfig()).useFixedLengthPrefixExtractor(1);
            }
            List<ColumnFamilyDescriptor> both = List.of(
                    new ColumnFamilyDescriptor(bytes(odd), oddOptions),
                    new ColumnFamilyDescriptor(bytes(plain), plainOptions));
            try (RocksDB db = RocksDB.open(creating, source.toString(), both, handles)) {
                db.put(handles.getFirst(), bytes("k"), bytes("1"));
                db.flush(waiting, handles.getFirst());
                db.merge(handles.getFirst(), bytes("k"), bytes("2"));
                db.put(handles.getLast(), bytes("k"), bytes("v"));
            }
        }
        expected.put("default", Map.of());
        expected.put(plain, Map.of("k", "v"));

        assertRefused("'" + odd + "'");
        assertCopied("--skip", odd);
    }

    private void writeLayers(RocksDB db) throws RocksDBException {
        Random random = new Random(1);
        for (int i = 0; i < 900; i++) {
            byte[] key = bytes(Integer.toString(random.nextInt(300)));
            switch (random.nextInt(4)) {
                case 0 -> db.delete(key);
                case 1 -> db.merge(key, noise(i, 10));
                default -> db.put(key, noise(i, 100));
            }
            if (i % 300 == 200) {
                flush(db);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"false, LEVEL", "true, LEVEL", "false, FIFO"})
    void reversedKeysAreSortedOnlyOnRequest(boolean inJava, CompactionStyle style) throws Exception {
        try (ComparatorOptions comparing = new ComparatorOptions();
                AbstractComparator reverse = new ReverseBytewiseComparator(comparing)) {
            write(
                    options -> (inJava
                                    ? options.setComparator(reverse)
                                    : options.setComparator(BuiltinComparator.REVERSE_BYTEWISE_COMPARATOR))
                            .setCompactionStyle(style)
                            .setMergeOperatorName("stringappend"),
                    db -> {
                        writeLayers(db);
                        db.deleteRange(bytes("3"), bytes("25"));
                    });
        }

        assertRefused(
                "ReverseBytewiseComparator, and CoLoM orders them only as unsigned bytes; --sort-bytewise default");
        assertCopied("--sort-bytewise", "default");
    }

    @Test
    void keysInAnOrderOfTheApplicationAreSortedOnceTheyAreCompacted() throws Exception {
        try (ComparatorOptions comparing = new ComparatorOptions();
                AbstractComparator comparator = new ShortestFirst(comparing);
                CompactRangeOptions all = new CompactRangeOptions()
                        .setBottommostLevelCompaction(CompactRangeOptions.BottommostLevelCompaction.kForce)) {
            Consumer<Options> settings = options -> options.setComparator(comparator)
                    .setMergeOperatorName("stringappend")
                    .setDisableAutoCompactions(true)
                    .setTargetFileSizeBase(4096);
            Writes compact = db -> db.compactRange(null, null, null, all);
            List<Writes> unmergeable = List.of(
                    this::writeLayers, RocksFixture::putOne, db -> db.deleteRange(bytes("9"), bytes("11")), db -> {
                        db.delete(bytes("k"));
                        flush(db);
                    });
            for (Writes writes : unmergeable) {
                write(settings, writes);
                assertRefused("have it call compactRange", "--sort-bytewise", "default");
                write(settings, compact);
            }
        }
        assertThat(files(".sst")).hasSizeGreaterThan(2);

        assertRefused("its keys are ordered by ShortestFirst");
        assertCopied("--sort-bytewise", "default");
    }

    @Test
    void keysWithTimestampsAreNeverSorted() throws Exception {
        write(_ -> {}, RocksFixture::putOne);
        editNewest("OPTIONS", text -> text.replace("BytewiseComparator", "BytewiseComparator.u64ts"));

        assertRefused("user-defined timestamps", "--sort-bytewise", "default");
    }

    private static final class ShortestFirst extends AbstractComparator {
        ShortestFirst(ComparatorOptions options) {
            super(options);
        }

        @Override
        public String name() {
            return "ShortestFirst";
        }

        @Override
        public int compare(ByteBuffer a, ByteBuffer b) {
            return a.remaining() == b.remaining() ? a.compareTo(b) : a.remaining() - b.remaining();
        }
    }
}
