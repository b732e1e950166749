package io.colom.compaction;

import static io.colom.compaction.Compactions.SSTABLE;
import static io.colom.compaction.Compactions.VEST;
import static io.colom.testkit.runs.RunFolder.deleted;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.colom.run.FilterKind;
import io.colom.run.Fragment;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;
import io.colom.testkit.runs.Row;
import io.colom.testkit.runs.RunFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which merge is chosen for a tree. Files are numbered in the order that they are added, and an entry is 100 bytes. */
class CompactionPlannerTest {
    private static final WriteOptions PLAIN = new WriteOptions(FilterKind.NONE, false, 4096);
    private static final long MEMTABLE_BYTES = 64 << 10;

    private RunFolder folder;
    private Tree tree = Tree.EMPTY;
    private long nextRun = 1;

    @BeforeEach
    void createFolder(@TempDir Path path) {
        folder = new RunFolder(path, 1 << 20, Compactions.FORMATS);
    }

    @AfterEach
    void closeFolder() {
        folder.close();
    }

    @Test
    void aSmallStoreGoesStraightToTheLastLevelOnceATierIsFull() throws IOException {
        addOverlappingRuns(0, 3);
        assertEquals("nothing", describe(planner(2).forShape()));
        assertEquals("[3, 2, 1] to level 6, bottommost", describe(planner(0).forShape()));

        addOverlappingRuns(0, 1);
        assertEquals("[4, 3, 2, 1] to level 6, bottommost", describe(planner(2).forShape()));
    }

    @Test
    void aLargeStoreRestsNewDataInTheNextTierOrInALevelWithRoom() throws IOException {
        add(6, VEST, 0, 10_000, 1);
        addOverlappingRuns(0, 4);

        assertEquals("[5, 4, 3, 2] to level 1", describe(planner(2).forShape()));
        assertEquals("[5, 4, 3, 2] to level 5", describe(planner(1).forShape()));
    }

    @Test
    void dataNeverPassesALevelThatOverlapsIt() throws IOException {
        add(3, VEST, 0, 10, 1);
        addOverlappingRuns(0, 4);

        assertEquals(
                "[5, 4, 3, 2, 1] to level 3, bottommost", describe(planner(1).forLevel(0)));
    }

    @Test
    void aFileMovesOnlyIfItHasTheTargetLevelsFormat() throws IOException {
        add(0, VEST, 0, 100, 1);
        assertEquals("[1] to level 6, bottommost, moved", describe(planner(0).forShape()));

        add(0, SSTABLE, 100, 200, 1);
        assertEquals("[2, 1] to level 6, bottommost", describe(planner(0).forShape()));
    }

    @Test
    void aLeveledLevelGivesUpTheFileThatRewritesLeast() throws IOException {
        add(6, VEST, 0, 1000, 1);
        add(6, VEST, 1000, 1100, 1);
        add(5, VEST, 0, 1000, 10);
        add(5, VEST, 1000, 1100, 1);

        assertEquals("[4, 2] to level 6, bottommost", describe(planner(2).forShape()));
    }

    @Test
    void crumbsAreSweptTogetherRatherThanRewriteALargeLevel() throws IOException {
        add(6, VEST, 0, 2000, 1);
        for (int i = 0; i < 4; i++) {
            add(0, SSTABLE, i, 2000, 1000);
        }

        assertEquals("[5, 4, 3, 2] to level 0", describe(planner(2).forShape()));
    }

    @Test
    void aRangeDeletionIsMergedDownIfItFreesEnoughAndNoSnapshotNeedsTheData() throws IOException {
        add(6, VEST, 0, 2000, 1);
        add(0, SSTABLE, 0, 0, 1, deleted(key(10), key(20), 50));
        assertEquals("nothing", describe(planner(2).forDeletions(Long.MAX_VALUE)));

        add(0, SSTABLE, 0, 0, 1, deleted(key(500), key(1500), 60));
        assertEquals("[3, 2, 1] to level 6, bottommost", describe(planner(2).forDeletions(Long.MAX_VALUE)));
        assertEquals("nothing", describe(planner(2).forDeletions(55)));
        assertTrue(planner(2).isHeldBackBy(55));
    }

    @Test
    void readsAskForAMergeOnlyWhereRunsOverlap() throws IOException {
        add(6, VEST, 0, 1000, 1);
        assertEquals("nothing", describe(planner(2).forReadsAt(Row.bytes(key(5)))));

        add(1, SSTABLE, 0, 1000, 10);
        assertEquals("[2, 1] to level 6, bottommost", describe(planner(2).forReadsAt(Row.bytes(key(5)))));
    }

    private CompactionPlanner planner(int tieredLevels) {
        return new CompactionPlanner(
                new TreeShape(tieredLevels, MEMTABLE_BYTES, level -> level < 2 ? SSTABLE : VEST), tree);
    }

    private void addOverlappingRuns(int level, int count) throws IOException {
        for (int i = 0; i < count; i++) {
            add(level, SSTABLE, i, 10_000, 100);
        }
    }

    /** Adds a file: as a run of its own at levels 0 and 1, and to the level's one run below. */
    private void add(int level, RunFormat format, int from, int to, int step, Fragment... ranges) throws IOException {
        List<Row> rows = IntStream.iterate(from, i -> i < to, i -> i + step)
                .mapToObj(i -> Row.put(key(i), 1, "v".repeat(95)))
                .toList();
        long runId = level < 2 ? nextRun++ : 1000;
        FilePlacement placement =
                new FilePlacement(level, runId, folder.open(folder.write(format, PLAIN, rows, ranges)));
        tree = tree.with(List.of(), List.of(placement));
    }

    private static String key(int number) {
        return "%05d".formatted(number);
    }

    private static String describe(Compaction merge) {
        if (merge == null) {
            return "nothing";
        }
        return merge.files().stream().map(file -> file.id().number()).toList() + " to level " + merge.level()
                + (merge.bottommost() ? ", bottommost" : "")
                + (merge.action() == Compaction.Action.MOVE ? ", moved" : "");
    }
}
