package io.colom.compaction;

import static io.colom.testkit.runs.Row.delete;
import static io.colom.testkit.runs.Row.operand;
import static io.colom.testkit.runs.Row.put;
import static io.colom.testkit.runs.RunFolder.deleted;
import static io.colom.testkit.runs.RunFolder.rows;
import static io.colom.testkit.runs.RunFormatSuite.SMALL_BLOCKS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.colom.run.DamagedFileException;
import io.colom.run.EntryKind;
import io.colom.run.FileDeletions;
import io.colom.run.FilterKind;
import io.colom.run.Fragment;
import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;
import io.colom.testkit.runs.Row;
import io.colom.testkit.runs.RunFolder;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.FieldSource;

/** What a merge keeps, drops and copies, in every format. */
@ParameterizedClass
@FieldSource("FORMATS")
class CompactionWriterTest {
    static final List<RunFormat> FORMATS = Compactions.FORMATS;

    /** Inputs are written like this and outputs are compressed, so a value that is still plain was copied. */
    private static final WriteOptions PLAIN = new WriteOptions(FilterKind.BLOCKED_BLOOM, false, 1024);

    private static final String FILLER = "compressible ".repeat(8);

    @Parameter
    private RunFormat format;

    private RunFolder folder;

    @BeforeEach
    void createFolder(@TempDir Path path) {
        folder = new RunFolder(path, 1 << 20, Compactions.FORMATS);
    }

    @AfterEach
    void closeFolder() {
        folder.close();
    }

    @Test
    void eachSnapshotKeepsTheNewestVersionThatItSees() throws IOException {
        Run newer = run(List.of(put("k", 9, "e"), delete("k", 7), put("k", 6, "d")));
        Run older = run(List.of(put("k", 4, "c"), put("k", 3, "b"), put("k", 1, "a")));

        assertEquals(List.of(put("k", 9, "e")), rows(merge(above(), newer, older)));
        assertEquals(
                List.of(put("k", 9, "e"), delete("k", 7), put("k", 3, "b")), rows(merge(above(3, 8), newer, older)));
    }

    @Test
    void tombstonesAndSequenceNumbersGoOnlyAtTheBottomAndWhenEveryReaderSeesThem() throws IOException {
        Run run = run(List.of(delete("a", 5), put("a", 1, "x"), put("b", 2, "y"), put("c", 6, "z")));

        assertEquals(List.of(delete("a", 5), put("b", 2, "y"), put("c", 6, "z")), rows(merge(above(), run)));
        assertEquals(List.of(put("b", 0, "y"), put("c", 0, "z")), rows(merge(bottom(), run)));
        assertEquals(
                List.of(delete("a", 5), put("a", 0, "x"), put("b", 0, "y"), put("c", 6, "z")),
                rows(merge(bottom(4), run)));
    }

    @Test
    void operandsHideNothingAndExpiryIsCarriedAlong() throws IOException {
        Row expiring = new Row("k", 3, EntryKind.PUT, 1234, "base");
        Run newer = run(List.of(operand("k", 8, "+2"), operand("k", 7, "+1")));
        Run older = run(List.of(expiring, operand("k", 2, "hidden")));

        assertEquals(
                List.of(operand("k", 8, "+2"), operand("k", 7, "+1"), new Row("k", 0, EntryKind.PUT, 1234, "base")),
                rows(merge(bottom(), newer, older)));
    }

    @Test
    void aRangeDeletionDropsWhatIsOlderUnlessASnapshotSeesIt() throws IOException {
        Run newer = run(List.of(put("c", 8, "after")), deleted("b", "d", 5));
        Run older = run(List.of(put("a", 1, ""), put("b", 2, ""), put("c", 3, ""), put("d", 4, "")));

        Run settled = merge(bottom(), newer, older);
        assertEquals(List.of(put("a", 0, ""), put("c", 0, "after"), put("d", 0, "")), rows(settled));
        assertEquals(List.of(), ranges(settled));

        Run held = merge(bottom(2), newer, older);
        assertEquals(List.of(put("a", 0, ""), put("b", 0, ""), put("c", 8, "after"), put("d", 4, "")), rows(held));
        assertEquals(List.of("b-d [5]"), ranges(held));
    }

    @Test
    void overlappingRangeDeletionsKeepOnlyTheNewestOfEachStripe() throws IOException {
        Run newer = run(List.of(), deleted("c", "f", 7), deleted("c", "f", 9));
        Run older = run(List.of(), deleted("a", "d", 2), deleted("e", "g", 6));

        assertEquals(List.of("a-c [2]", "c-f [9]", "f-g [6]"), ranges(merge(above(), newer, older)));
        assertEquals(List.of("a-d [2]", "c-f [9]", "f-g [6]"), ranges(merge(above(4), newer, older)));
    }

    @Test
    void filesAreCutBetweenKeysAndRangeDeletionsWithThem() throws IOException {
        List<Row> rows = new ArrayList<>();
        for (int key = 0; key < 6; key++) {
            for (int version = 60; version > 0; version--) {
                rows.add(put("k" + key, version + 1, FILLER + version));
            }
        }
        KeepPolicy everyVersion =
                new KeepPolicy(IntStream.range(1, 70).asLongStream().toArray(), false);
        Run merged =
                Compactions.merge(folder, List.of(run(rows, deleted("a", "z", 1))), everyVersion, format, PLAIN, 1);

        assertEquals(rows, rows(merged));
        assertThat(merged.files()).hasSize(6).allMatch(file -> file.summary().entries() == 60);
        assertThat(ranges(merged)).startsWith("a-k1 [1]", "k1-k2 [1]").endsWith("k5-z [1]");
    }

    @Test
    void blocksThatNothingTouchesAreCopied() throws IOException {
        Run low = run(filled(0, 400, 1));
        Run high = run(filled(400, 800, 1));
        Run merged = merge(above(), high, low);

        assertEquals(filled(0, 800, 1), rows(merged));
        assertThat(plainValues(merged)).isGreaterThan(780);
    }

    @Test
    void aBlockIsRewrittenIfAnythingInItMustChange() throws IOException {
        Run base = run(filled(0, 800, 1));
        List<Row> expected = new ArrayList<>(filled(0, 800, 1));
        expected.set(200, put("key200", 5000, "new"));
        expected.remove(600);
        Run merged = merge(above(), run(List.of(expected.get(200)), deleted("key600", "key601", 5001)), base);

        assertEquals(expected, rows(merged));
        assertThat(plainValues(merged)).isBetween(750, 790);
        assertThat(plainValues(merge(bottom(), base)))
                .as("with numbers to zero")
                .isZero();
        assertThat(plainValues(merge(above(), run(filled(1, 800, 2)), run(filled(0, 800, 2)))))
                .as("interleaved")
                .isZero();
    }

    @Test
    void aDamagedBlockIsNotCopiedUnderAFreshChecksum() throws IOException {
        Run run = run(filled(0, 800, 1));
        Path path = run.file(0).path();
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.seek(Row.text(Files.readAllBytes(path)).indexOf(FILLER, 20_000));
            file.write('C');
        }

        assertThrows(DamagedFileException.class, () -> merge(above(), run));
    }

    private static List<Row> filled(int from, int to, int step) {
        return IntStream.iterate(from, i -> i < to, i -> i + step)
                .mapToObj(i -> put("key%03d".formatted(i), i + 1, FILLER))
                .toList();
    }

    private static int plainValues(Run run) throws IOException {
        return Row.text(Files.readAllBytes(run.file(0).path())).split(FILLER, -1).length - 1;
    }

    private static List<String> ranges(Run run) {
        return run.files().stream()
                .map(RunFile::deletions)
                .flatMap(FileDeletions::stream)
                .map(range -> Row.text(range.start) + "-" + Row.text(range.end) + " [" + range.sequence + "]")
                .sorted()
                .toList();
    }

    private static KeepPolicy above(long... snapshots) {
        return new KeepPolicy(snapshots, false);
    }

    private static KeepPolicy bottom(long... snapshots) {
        return new KeepPolicy(snapshots, true);
    }

    private Run run(List<Row> rows, Fragment... deletions) throws IOException {
        return folder.run(format, PLAIN, rows, deletions);
    }

    private Run merge(KeepPolicy retention, Run... newestFirst) throws IOException {
        return Compactions.merge(folder, List.of(newestFirst), retention, format, SMALL_BLOCKS, Long.MAX_VALUE);
    }
}
