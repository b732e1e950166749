package io.colom.cost;

import static io.colom.cost.LevelFormat.SSTABLE;
import static io.colom.cost.LevelFormat.VEST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CostModelTest {
    /** Columns are dearer to merge and to look up, and far cheaper to scan. */
    static final DataCosts TABLE = new DataCosts(
            10, 100, new MemtableCosts(1000, 200, 300, 150), costs(600, 200, 100, 0, 80), costs(900, 800, 1, 10, 20));

    static FormatCosts costs(double lookup, double merge, double scan, double columns, double bytes) {
        List<Curve.Sample> samples = List.of(new Curve.Sample(1000, 5), new Curve.Sample(2000, 7.5));
        RowCosts rows = new RowCosts(50, scan, columns);
        return new FormatCosts(
                new Curve(0, lookup, 0, 1, samples), new Curve(merge, 0, 0, 0.5, samples), 0, rows, rows, 0, bytes);
    }

    private static Workload workload(String mix, double hitRate) {
        return new Workload(Mix.parse(mix), hitRate, 50, 10_000, 0.2, false);
    }

    private static CostModel paper(String mix, Geometry tree) {
        return new CostModel(DataCosts.PAPER, tree, workload(mix, 0), 0);
    }

    private static CostModel store(String mix) {
        return new CostModel(TABLE, new StoreTree(1e7, 100, 1e5, 0, 2, 0.01), workload(mix, 1), 0);
    }

    @Test
    void paperChoosesVestEverywhereForHalfLookupsAndHalfUpdates() {
        assertThat(paper("point=1,update=1", PaperTree.AS_PRINTED).cheapest())
                .hasSize(7)
                .containsOnly(VEST);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3, 7, 8})
    void paperTreeGivesItsEquations(int boundary) {
        double point = 0;
        double range = 0;
        double update = 0;
        for (int level = 0; level < 7; level++) {
            double entries = 15_000 * Math.pow(10, level);
            double p = 179.46 * Math.log(entries) - 1740.2;
            double u = 429.87 * entries - 5.01e6;
            point += (level < boundary ? 10 : 1) * 0.01 * p;
            range += (level < boundary ? 10 : 1) * (p + 50 * 14.5);
            update += (level < boundary ? 1 : 10) * u / entries;
        }

        CostModel model = paper("point=2,range=3,update=5", PaperTree.AS_PRINTED.withTieredLevels(boundary));

        assertThat(model.nanosColumnarFrom(7)).isCloseTo(0.2 * point + 0.3 * range + 0.5 * update, within(1e-6));
    }

    @Test
    void papersLinesGoNegativeAndFittedOnesDoNot() {
        assertThat(paper("update=1", PaperTree.AS_PRINTED).cost(0, VEST).update())
                .isCloseTo(-123.257, within(0.001));

        Curve fitted = new Curve(100, -5000, 40, 1, List.of());
        assertThat(fitted.lookupNanos(10)).isEqualTo(40);
        assertThat(fitted.mergeNanosPerEntry(10)).isEqualTo(40);
        assertThat(fitted.mergeNanosPerEntry(500)).isEqualTo(90);
    }

    @Test
    void lookupThatFindsItsKeyPaysOneRealProbe() {
        assertThat(store("point=1").nanosColumnarFrom(7)).isEqualTo(600);
        assertThat(store("point=1").with(workload("point=1", 0)).nanosColumnarFrom(7))
                .isEqualTo(6);
    }

    @Test
    void scanPaysForTheColumnsThatItReads() {
        assertThat(store("scan=1").nanosColumnarFrom(0)).isEqualTo(10_000 * (1 + 0.2 * 10));
        assertThat(store("scan=1").nanosColumnarFrom(7)).isEqualTo(10_000 * 100);
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 100", "6.05e8, 0, 51", "1.21e9, 0, 2", "1e12, 0, 2", "1e12, 1e9, 100"})
    void scanPaysForWhatIsNotCachedOrWasRewrittenSinceTheLast(double cacheBytes, double updates, double rowNanos) {
        FormatCosts rows = TABLE.sstable();
        FormatCosts costs =
                new FormatCosts(rows.lookup(), rows.merge(), 0, new RowCosts(0, 2, 0), rows.uncached(), 0, 1);
        Workload workload = workload("scan=1,update=" + updates, 1);

        Level last = new StoreTree(1e7, 100, 1e5, cacheBytes, 2, 0)
                .traffic(workload)
                .levels()
                .getLast();

        assertThat(last.cost(workload, costs, 0).scan() / workload.mix().scan() / 10_000)
                .isCloseTo(rowNanos, within(0.01));
    }

    @Test
    void scanLooksForEachNewerEntryInEachOlderRunUnlessAnEarlierScanHas() {
        StoreTree tree = new StoreTree(1e9, 100, 1e5, 0, 1, 0);
        // A memtable that is half full, and 0 to 3 runs at level 0: 1.5 on average, which make one pair on average.
        double pairs = 1.5 * 0.5 + 1;

        assertThat(tree.traffic(workload("update=1e12,scan=1", 1))
                        .levels()
                        .getFirst()
                        .masks())
                .isCloseTo(pairs * 1e-4, withinPercentage(0.1));
        assertThat(tree.traffic(workload("update=1,scan=1e6", 1))
                        .levels()
                        .getFirst()
                        .masks())
                .isCloseTo(1.5 * 0.5 * 1e-4, withinPercentage(0.1));
        assertThat(tree.traffic(workload("scan=1", 1)).levels()).allMatch(level -> level.masks() == 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 50})
    void cacheHitsOnPopularKeysAreThoseOfASimulatedCache(int stretch) {
        int keys = 20_000;
        Random random = new Random(1);
        double[] upTo = new double[keys];
        Arrays.setAll(upTo, rank -> Math.pow(rank + 1.0, -0.99) / 26.469);
        Arrays.parallelPrefix(upTo, Double::sum);
        int[] keyOfRank = random.ints(keys, 0, keys).toArray();
        LinkedHashSet<Integer> cache = new LinkedHashSet<>();
        int hits = 0;
        for (int read = -20_000; read < 40_000; read++) {
            int rank = -Arrays.binarySearch(upTo, random.nextDouble()) - 1;
            int first = rank < keys ? keyOfRank[rank] : random.nextInt(keys);
            for (int key = first; key < first + stretch; key++) {
                hits += cache.remove(key % keys) && read >= 0 ? 1 : 0;
                cache.add(key % keys);
                if (cache.size() > keys / 4) {
                    cache.removeFirst();
                }
            }
        }

        assertThat(new Popularity(keys, true).hits(0.25, stretch)).isCloseTo(hits / 40_000.0 / stretch, within(0.03));
    }

    @Test
    void noLevelFlapsWhileTheSizeWaversAboutAStepOfTheTree() {
        Workload workload = workload("update=650,scan=1", 1);
        List<LevelFormat> byMargin = LevelFormat.columnarFrom(2, 7);
        List<LevelFormat> revised = byMargin;
        int marginChanges = 0;
        int revisedChanges = 0;
        // Level 1 comes into use at about 1.8 million entries.
        for (int review = 0; review < 20; review++) {
            StoreTree tree = new StoreTree(review % 2 == 0 ? 1.7e6 : 1.9e6, 100, 1e5, 0, 2, 0.01);
            List<LevelFormat> next = new CostModel(TABLE, tree, workload, 0).improve(byMargin, 0.02);
            marginChanges += next.equals(byMargin) ? 0 : 1;
            byMargin = next;
            next = FormatRevision.of(revised, new KeyspaceModel(TABLE, tree, Experience.NONE), workload, 0);
            revisedChanges += next.equals(revised) ? 0 : 1;
            revised = next;
        }

        assertThat(marginChanges).as("by a margin alone").isGreaterThan(15);
        assertThat(revisedChanges).isLessThanOrEqualTo(1);
    }

    @Test
    void olderCountsFadeAndRowsWithoutAScanStillCount() {
        Usage usage = new Usage(8, 2, 0, 0, 8, 0, 0, 0).then(0.25, new Usage(0, 0, 0, 0, 5, 0, 4000, 1000));

        assertThat(usage.workload()).isEqualTo(new Workload(new Mix(0.2, 0, 0.7, 0.1), 0.25, 0, 4000, 0.25, false));
    }

    @Test
    void columnsSpreadUpwardsAsScansGrow() {
        assertThat(store("update=1").cheapest()).containsOnly(SSTABLE);
        assertThat(store("update=99,scan=1").cheapest()).isEqualTo(LevelFormat.columnarFrom(2, 7));
        assertThat(store("update=1,scan=1").cheapest()).containsOnly(VEST);
    }

    @Test
    void weightOnSpaceBuysTheSmallerFormat() {
        CostModel writes = store("update=1");
        CostModel frugal = new CostModel(TABLE, writes.tree(), writes.workload(), 100);

        assertThat(frugal.cheapest().getLast()).isEqualTo(VEST);
        assertThat(frugal.reason(6, VEST)).matches("saves 6,000 ns on space, and loses [\\d,]+ ns on merges");
    }

    @Test
    void marginKeepsAFormatThatIsOnlySlightlyWorse() {
        CostModel model = store("point=1").with(TABLE.withVest(costs(590, 800, 1, 10, 20)));
        List<LevelFormat> rows = LevelFormat.columnarFrom(7, 7);

        assertThat(model.improve(rows, 0.05)).isEqualTo(rows);
        assertThat(model.improve(rows, 0.01)).containsOnly(VEST);
    }

    @Test
    void writesWantTieringAndRangesLeveling() {
        assertThat(paper("update=1", PaperTree.AS_PRINTED.withTieredLevels(3)).cheapestTiering())
                .isEqualTo(7);
        assertThat(paper("range=1", PaperTree.AS_PRINTED).cheapestTiering()).isZero();
        assertThat(store("update=1").cheapestTiering()).isEqualTo(7);
        assertThat(store("point=1").cheapestTiering()).isEqualTo(2);
    }

    @Test
    void noAssignmentBeatsTheCheapestAndEveryLookupEndsSomewhere() {
        Random random = new Random(1);
        for (int i = 0; i < 300; i++) {
            Mix mix = new Mix(weight(random), weight(random), weight(random), 1e-9 + weight(random));
            Workload workload =
                    new Workload(mix, random.nextDouble(), 50, 1e4, random.nextDouble(), random.nextBoolean());
            StoreTree tree = new StoreTree(
                    Math.floor(Math.pow(10, 12 * random.nextDouble())),
                    100,
                    Math.pow(10, 6 * random.nextDouble()),
                    1e9 * weight(random),
                    random.nextInt(8),
                    0);
            CostModel model = new CostModel(TABLE, tree, workload, weight(random));

            double least = IntStream.range(0, 1 << 7)
                    .mapToObj(bits -> IntStream.range(0, 7)
                            .mapToObj(level -> ((bits >> level) & 1) == 0 ? VEST : SSTABLE)
                            .toList())
                    .mapToDouble(model::nanos)
                    .min()
                    .orElseThrow();
            assertThat(model.nanos(model.cheapest())).isPositive().isFinite().isEqualTo(least);
            Traffic traffic = tree.traffic(workload);
            assertThat(traffic.levels())
                    .allMatch(level -> level.probes() >= 0 && level.writes() >= 0 && level.runs() <= 2);
            assertThat(traffic.memtableHits()
                            + traffic.levels().stream()
                                    .mapToDouble(Level::probes)
                                    .sum())
                    .isCloseTo(workload.hitRate(), within(1e-9));
        }
    }

    private static double weight(Random random) {
        return random.nextBoolean() ? 0 : Math.pow(10, -4 * random.nextDouble());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            point=-1,update=2 | the weight of point must be from 0
            point=0,scan=0    | the mix has no operations
            reads=1           | unknown operation 'reads'
            point=1,          | unknown operation ''
            scan              | the weight of scan must be a number, not ''
            scan=NaN          | the weight of scan must be a number, not 'NaN'
            scan=1e999        | the weight of scan must be from 0
            scan=1,scan=2     | names scan twice
            """)
    void badMixIsRefusedByName(String mix, String message) {
        assertThatThrownBy(() -> Mix.parse(mix))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @Test
    void nearlyAllIsNotCalledAll() {
        assertThat(new Mix(0, 0, 3999, 1).describe()).isEqualTo("99.975% update, 0.025% scan");
    }

    @Test
    void assignmentsAreDescribedByTheirStretches() {
        assertThat(LevelFormat.describe(LevelFormat.columnarFrom(0, 7))).isEqualTo("VEST at every level");
        assertThat(LevelFormat.describe(LevelFormat.columnarFrom(2, 7)))
                .isEqualTo("SSTABLE at levels 0-1, VEST at 2-6");
        assertThat(LevelFormat.describe(List.of(VEST, SSTABLE, VEST)))
                .isEqualTo("VEST at level 0, SSTABLE at 1, VEST at 2");
    }
}
