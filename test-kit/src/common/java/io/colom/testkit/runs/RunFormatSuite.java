package io.colom.testkit.runs;

import static io.colom.testkit.runs.RunFolder.deleted;
import static io.colom.testkit.runs.RunFolder.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.colom.codecs.column.Tradeoff;
import io.colom.records.Field;
import io.colom.records.Keys;
import io.colom.records.Kind;
import io.colom.records.Layout;
import io.colom.records.RowCodec;
import io.colom.run.Aging;
import io.colom.run.DamagedFileException;
import io.colom.run.EntryCursor;
import io.colom.run.EntryKind;
import io.colom.run.FileId;
import io.colom.run.FilterKind;
import io.colom.run.Owner;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import io.colom.run.RunFile;
import io.colom.run.RunFileAudit;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every run format must do. A format joins by extending this. */
public abstract class RunFormatSuite {
    public static final WriteOptions SMALL_BLOCKS = new WriteOptions(FilterKind.BLOCKED_BLOOM, true, 1024);
    public static final WriteOptions LARGE_BLOCKS = new WriteOptions(FilterKind.BLOCKED_BLOOM, true, 512 << 10);

    private static final long CACHE_BYTES = 64 << 10;

    public RunFolder folder;

    protected abstract RunFormat format();

    @BeforeEach
    void createFolder(@TempDir Path path) {
        folder = new RunFolder(path, CACHE_BYTES, List.of(format()));
    }

    @AfterEach
    void closeFolder() {
        folder.close();
    }

    @Test
    void randomRunsReadAndSeekAsASortedMapDoes() throws IOException {
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            List<Row> rows = RandomRows.sorted(random, 1 + random.nextInt(seed % 10 == 0 ? 12_000 : 600));
            WriteOptions options = new WriteOptions(
                    FilterKind.values()[random.nextInt(3)], random.nextInt(4) > 0, 256 << random.nextInt(12));
            Run run = folder.run(format(), options, rows);

            assertSame(format(), run.file(0).format());
            RunFileAudit.verify(run.file(0));
            assertEquals(rows, rows(run), "seed " + seed);
            assertEquals(rows, rows(RunCursor.streaming(run, 4096)), "seed " + seed);
            checkRandomWalks(RunCursor.inPlace(run), rows, random, "seed " + seed);
            assertThat(folder.budget.cache().sizeBytes()).isLessThanOrEqualTo(CACHE_BYTES);
        }
    }

    @Test
    void aRunOfSeveralFilesReadsAsOne() throws IOException {
        Random random = new Random(1);
        List<Row> rows = IntStream.range(0, 900)
                .mapToObj(i -> Row.put("k%03d".formatted(i), i, "v" + i))
                .toList();
        Run run = new Run(
                1,
                List.of(
                        folder.open(folder.write(format(), SMALL_BLOCKS, rows.subList(0, 300))),
                        folder.open(folder.write(format(), SMALL_BLOCKS, List.of(), deleted("k299x", "k299y", 5))),
                        folder.open(folder.write(format(), SMALL_BLOCKS, rows.subList(300, 301))),
                        folder.open(folder.write(format(), SMALL_BLOCKS, rows.subList(301, 900)))));

        assertEquals(rows, rows(run));
        checkRandomWalks(RunCursor.inPlace(run), rows, random, "several files");
        assertEquals(5, run.fragmentAt(Row.bytes("k299x"), 9).sequence);
        assertEquals(0, run.fragmentAt(Row.bytes("k300"), 9).sequence);
    }

    @Test
    void theVersionsOfOneKeyMaySpanManyBlocks() throws IOException {
        List<Row> rows = new ArrayList<>(List.of(Row.put("a", 1, "first")));
        IntStream.range(0, 10_000).forEach(i -> rows.add(Row.operand("b", 20_000 - i, "v" + i)));
        rows.add(Row.put("c", 2, "last"));
        Run run = folder.run(format(), LARGE_BLOCKS, rows);

        assertThat(run.file(0).summary().blocks()).isGreaterThan(2);
        assertEquals(rows, rows(run));
        checkRandomWalks(RunCursor.inPlace(run), rows, new Random(2), "versions");
    }

    @Test
    void extremesComeBackExactly() throws IOException {
        List<Row> rows = List.of(
                new Row("", Long.MAX_VALUE, EntryKind.PUT, Long.MIN_VALUE, ""),
                new Row("", 1L << 56, EntryKind.MERGE, Long.MAX_VALUE, "x".repeat(16_383)),
                new Row("\0", 0, EntryKind.PUT, -1, "y".repeat(16_384)),
                Row.put("a".repeat(127), 127, "z".repeat(5 << 20)),
                Row.delete("a".repeat(128), 128),
                Row.put("\u00ff".repeat(Keys.MAX_BYTES), 3, "z".repeat(100_000)));
        Run run = folder.run(format(), SMALL_BLOCKS, rows);

        assertEquals(rows, rows(run));
        assertEquals(rows, rows(RunCursor.streaming(run, 4096)));
    }

    @Test
    void aTablesRowsComeBackWholeAndAsColumnsIfTheFormatSplitsThem() throws IOException {
        Layout layout = new Layout(
                        Layout.FIRST_VERSION, Tradeoff.BALANCE, List.of(new Field("id", Kind.INT, 0, 0, 1, 1, 0)))
                .adding("name", Kind.STRING, 0, 0);
        RowCodec codec = new RowCodec(layout);
        List<Row> rows = new ArrayList<>();
        for (int id = 0; id < 500; id++) {
            Object[] cells = {id, id % 7 == 0 ? null : "name " + id % 5};
            String key = Row.text(codec.key(i -> cells[i], codec.newScratch()));
            String value = Row.text(codec.value(i -> cells[i], codec.newScratch()));
            rows.add(id % 50 == 9 ? Row.delete(key, 2) : Row.put(key, 1, value));
        }

        Run run = folder.run(format(), SMALL_BLOCKS.forKeyspace(new Owner("t", layout), Aging.BY_EXPIRY, 0), rows);

        RunFile file = run.file(0);
        RunFileAudit.verify(file);
        assertEquals(rows, rows(run));
        checkRandomWalks(RunCursor.inPlace(run), rows, new Random(4), "a table");
        int rowsInColumns = IntStream.range(0, file.summary().blocks())
                .mapToObj(file::columns)
                .mapToInt(columns -> columns == null ? 0 : columns.rows().size())
                .sum();
        assertEquals(format().splitsRows() ? rows.size() : 0, rowsInColumns);
    }

    @Test
    void aRunWideSequenceNumberStandsInForAllOthers() throws IOException {
        FileId id = folder.write(
                format(), SMALL_BLOCKS, List.of(Row.put("a", 0, "1"), Row.put("b", 0, "2")), deleted("c", "d", 1));
        RunFile file = folder.open(new FileId(id.number(), id.sizeBytes(), id.fingerprint(), 77));

        assertEquals(List.of(Row.put("a", 77, "1"), Row.put("b", 77, "2")), rows(new Run(1, List.of(file))));
        assertEquals(77, file.greatestSequence());
        assertEquals(77, file.deletions().newestAt(Row.bytes("c"), 100));
    }

    @Test
    void rangeDeletionsCountInTheFilesBounds() throws IOException {
        RunFile file = folder.open(folder.write(
                format(),
                SMALL_BLOCKS,
                List.of(Row.put("m", 5, "")),
                deleted("", "b", 9),
                deleted("", "b", 3),
                deleted("x", "z", 4)));

        assertArrayEquals(Keys.START, file.start());
        assertArrayEquals(Row.bytes("z"), file.end());
        assertEquals(9, file.greatestSequence());
        assertEquals(3, file.deletions().newestAt(Keys.START, 8));
        assertEquals(0, file.deletions().newestAt(Row.bytes("b"), 9));
    }

    @ParameterizedTest
    @EnumSource(names = {"BLOCKED_BLOOM", "GUAVA_BLOOM"})
    void aFilterPassesAboutOneAbsentKeyInAHundred(FilterKind filter) throws IOException {
        RunFile file = folder.run(format(), new WriteOptions(filter, true, 64 << 10), sequential(20_000))
                .file(0);
        long passed = IntStream.range(20_000, 120_000)
                .mapToObj(i -> Row.bytes("%016d".formatted(i)))
                .filter(key -> file.mayContain(Keys.hash(key, 0, key.length)))
                .count();

        assertThat(passed).isBetween(500L, 1500L);
    }

    @Test
    void theIndexOfSequentialKeysIsUnderAThirdOfItsRawSize() throws IOException {
        RunFile file = folder.run(format(), SMALL_BLOCKS, sequential(30_000)).file(0);

        assertThat(file.indexBytes()).isLessThan(file.summary().blocks() * (16L + Integer.BYTES) * 30 / 100);
    }

    @Test
    void entriesOutOfOrderAreRefused() {
        for (Row second : List.of(Row.put("a", 9, ""), Row.put("b", 5, ""), Row.put("b", 6, ""))) {
            assertThrows(
                    IllegalArgumentException.class,
                    () -> folder.write(format(), SMALL_BLOCKS, List.of(Row.put("b", 5, ""), second)));
        }
    }

    @Test
    void noAlteredByteGoesUnnoticedOrGivesAWrongAnswer() throws IOException {
        List<Row> rows = RandomRows.sorted(new Random(3), 400);
        FileId id = folder.write(format(), SMALL_BLOCKS, rows, deleted("a", "b", 1));
        Path path = folder.path(id.number());
        byte[] sound = Files.readAllBytes(path);
        assertThat(sound.length).isGreaterThan(3 * 4096);
        for (int at = 0; at < sound.length; at += at < sound.length - 200 ? 61 : 1) {
            byte[] altered = sound.clone();
            altered[at] ^= (byte) (1 << at % 8);
            Files.write(path, altered);

            assertThrows(DamagedFileException.class, () -> {
                try (RunFile file = RunFile.open(folder.fs, path, id, List.of(format()), folder.budget)) {
                    assertThrows(DamagedFileException.class, () -> RunFileAudit.verify(file));
                    assertEquals(rows, rows(new Run(1, List.of(file))));
                    RunFileAudit.verify(file);
                }
            });
        }
    }

    @Test
    void anotherFileOfTheSameSizeIsNotBlamedOnItsSize() throws IOException {
        FileId id = folder.write(format(), SMALL_BLOCKS, sequential(50));
        byte[] other = Files.readAllBytes(
                folder.path(folder.write(format(), SMALL_BLOCKS, sequential(1)).number()));
        byte[] padded = new byte[(int) id.sizeBytes()];
        System.arraycopy(other, 0, padded, padded.length - other.length, other.length);
        Files.write(folder.path(id.number()), padded);

        assertThat(assertThrows(DamagedFileException.class, () -> folder.open(id)))
                .hasMessageEndingWith("it is not the file that was written");
    }

    public static List<Row> sequential(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> Row.put(
                        "%016d".formatted(i),
                        0,
                        Integer.toHexString(i * 0x9E3779B9).repeat(8)))
                .toList();
    }

    public static void checkRandomWalks(EntryCursor cursor, List<Row> rows, Random random, String context) {
        TreeMap<String, Row> newest = new TreeMap<>();
        rows.forEach(row -> newest.putIfAbsent(row.key(), row));
        for (int walk = 0; walk < 150; walk++) {
            String near = rows.get(random.nextInt(rows.size())).key();
            String bound = List.of(near, near + "\0", near.substring(0, near.length() / 2), RandomRows.key(random))
                    .get(random.nextInt(4));
            boolean forwards = random.nextBoolean();
            boolean found = forwards ? cursor.seek(Row.bytes(bound)) : cursor.seekBefore(Row.bytes(bound));
            Map.Entry<String, Row> expected = forwards ? newest.ceilingEntry(bound) : newest.lowerEntry(bound);
            for (int steps = random.nextInt(walk % 20 == 0 ? 300 : 8); expected != null && steps >= 0; steps--) {
                assertEquals(expected.getValue(), found ? Row.at(cursor) : null, context);
                if (random.nextBoolean()) {
                    cursor.olderVersion();
                }
                forwards ^= random.nextInt(10) == 0;
                found = forwards ? cursor.nextKey() : cursor.previousKey();
                expected = forwards ? newest.higherEntry(expected.getKey()) : newest.lowerEntry(expected.getKey());
            }
            assertFalse(found && expected == null, context);
        }
    }
}
