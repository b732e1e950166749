package io.colom.compaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.records.Keys;
import io.colom.run.FilterKind;
import io.colom.run.Fragment;
import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;
import io.colom.sstable.SstableFormat;
import io.colom.testkit.Seeds;
import io.colom.testkit.runs.RunFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Thousands of range deletions, in files and through merges, against an array of what each snapshot sees. */
class RangeDeletionCompactionTest {
    private static final int KEYS = 6000;
    private static final int PER_RUN = 700;
    private static final int RUNS = 3;
    private static final RunFormat FORMAT = SstableFormat.INSTANCE;
    private static final WriteOptions OPTIONS = new WriteOptions(FilterKind.BLOCKED_BLOOM, false, 4096);

    @TempDir
    private Path dir;

    private record Range(int from, int to, long sequence) {
        Fragment fragment() {
            return new Fragment(key(from), to == KEYS ? Keys.END : key(to), sequence);
        }
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void everySnapshotSeesTheSameBeforeAndAfterAMerge(long seed) throws IOException {
        mergeRandomRanges(new Random(seed), 1 << 20);
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void soItDoesWhenTheBudgetLeavesRoomForOnlyTheSparsestIndex(long seed) throws IOException {
        mergeRandomRanges(new Random(seed), 1);
    }

    private void mergeRandomRanges(Random random, long budgetBytes) throws IOException {
        long[] snapshots = random.longs(1 + random.nextInt(5), 0, RUNS * PER_RUN)
                .distinct()
                .sorted()
                .toArray();
        try (RunFolder folder = new RunFolder(dir, budgetBytes, Compactions.FORMATS)) {
            List<Range> all = new ArrayList<>();
            List<Run> runs = new ArrayList<>();
            for (int run = 0; run < RUNS; run++) {
                List<Range> ranges = LongStream.rangeClosed(all.size() + 1, all.size() + PER_RUN)
                        .mapToObj(sequence -> randomRange(random, sequence))
                        .toList();
                all.addAll(ranges);
                runs.addFirst(run(folder, ranges));
                check(runs.getFirst(), ranges, snapshots);
            }

            Run merged = Compactions.merge(folder, runs, new KeepPolicy(snapshots, false), FORMAT, OPTIONS, 2000);

            check(merged, all, snapshots);
        }
    }

    @Test
    void rangeDeletionsAloneFillFilesAndKeepLittleOnTheHeap() throws IOException {
        int count = 50_000;
        List<Range> ranges = new ArrayList<>(List.of(new Range(0, 3 * count, 1)));
        IntStream.range(0, count).forEach(i -> ranges.add(new Range(KEYS + 2 * i + 1, KEYS + 2 * i + 2, i + 2)));
        try (RunFolder folder = new RunFolder(dir, 1 << 20, Compactions.FORMATS)) {
            Run run = run(folder, ranges);
            assertThat(folder.budget.reservedBytes()).isLessThan(count);

            Run merged = Compactions.merge(
                    folder, List.of(run), new KeepPolicy(new long[] {1}, false), FORMAT, OPTIONS, 64 << 10);

            assertThat(merged.files()).allMatch(file -> file.deletionBytes() < 80 << 10);
            assertThat(merged.count()).isBetween(count, count + count / 100);
            assertEquals(1, merged.fragmentAt(key(KEYS + count + 1), 1).sequence);
            assertEquals(count / 2 + 2, merged.fragmentAt(key(KEYS + count + 1), Long.MAX_VALUE).sequence);
        }
    }

    private static Range randomRange(Random random, long sequence) {
        int from = random.nextInt(KEYS);
        int length = 1 + random.nextInt(random.nextInt(200) == 0 ? KEYS / 2 : 4);
        return new Range(from, Math.min(KEYS, from + length), sequence);
    }

    private static Run run(RunFolder folder, List<Range> ranges) throws IOException {
        Fragment[] byStart = ranges.stream()
                .sorted(Comparator.comparingInt(Range::from))
                .map(Range::fragment)
                .toArray(Fragment[]::new);
        return folder.run(FORMAT, OPTIONS, List.of(), byStart);
    }

    private static void check(Run run, List<Range> oldestFirst, long[] snapshots) {
        for (long snapshot : LongStream.concat(LongStream.of(snapshots), LongStream.of(Long.MAX_VALUE))
                .toArray()) {
            long[] expected = new long[KEYS];
            oldestFirst.stream()
                    .filter(range -> range.sequence <= snapshot)
                    .forEach(range -> Arrays.fill(expected, range.from, range.to, range.sequence));
            for (int key = 0; key < KEYS; key++) {
                RunFile file = run.fileHolding(key(key));
                assertEquals(expected[key], file == null ? 0 : file.deletions().newestAt(key(key), snapshot));
                Fragment fragment = run.fragmentAt(key(key), snapshot);
                assertEquals(expected[key], holds(fragment, key) ? fragment.sequence : -1);
                for (int step = -1; step <= 1; step += 2) {
                    int other = key + step;
                    while (other >= 0 && other < KEYS && expected[other] == expected[key]) {
                        other += step;
                    }
                    assertThat(other >= 0 && other < KEYS && holds(fragment, other))
                            .isFalse();
                }
            }
        }
    }

    private static boolean holds(Fragment fragment, int key) {
        return Keys.compare(fragment.start, key(key)) <= 0 && Keys.compare(key(key), fragment.end) < 0;
    }

    private static byte[] key(int number) {
        return new byte[] {(byte) (number >> 16), (byte) (number >> 8), (byte) number};
    }
}
