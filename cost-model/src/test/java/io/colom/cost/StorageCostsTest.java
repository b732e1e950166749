package io.colom.cost;

import static io.colom.cost.CostModelTest.TABLE;
import static io.colom.cost.LevelFormat.SSTABLE;
import static io.colom.cost.LevelFormat.VEST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

/** What the disk, value files and space add to a cost. */
class StorageCostsTest {
    private static final StoreTree TREE = new StoreTree(1e7, 100, 1e5, 0, 2, 0.01);
    private static final List<LevelFormat> ROWS = LevelFormat.columnarFrom(7, 7);

    private static Workload workload(String mix) {
        return new Workload(Mix.parse(mix), 1, 50, 10_000, 0.2, false);
    }

    @Test
    void lookupsPreferTheFormatThatFitsInMemoryAndRowsIfNeitherDoes() {
        // The table has 800 MB in SSTables and 200 MB in VEST.
        CostModel model = new CostModel(TABLE, TREE, workload("point=1"), 0);
        CostModel columnsFit = model.with(new Disk(2e8, 100_000));
        CostModel neitherFits = model.with(new Disk(1e8, 100_000));

        assertThat(model.with(new Disk(1e9, 100_000)).nanos(ROWS)).isEqualTo(model.nanos(ROWS));
        assertThat(columnsFit.cost(6, SSTABLE).point()).isCloseTo(600 + 75_000, within(1e-6));
        assertThat(columnsFit.cheapest()).containsOnly(VEST);
        assertThat(neitherFits.cost(6, VEST).point()).isCloseTo(900 + 10 * 50_000, within(1e-6));
        assertThat(neitherFits.cheapest()).containsOnly(SSTABLE);
    }

    @Test
    void scanFromDiskFetchesOnlyItsColumnsOfVest() {
        CostModel inMemory = new CostModel(TABLE, TREE, workload("scan=1"), 0);
        CostModel onDisk = inMemory.with(new Disk(0, 128 << 10));

        assertThat(onDisk.cost(6, SSTABLE).minus(inMemory.cost(6, SSTABLE)).scan())
                .isCloseTo(10_000 * 80, within(1e-6));
        assertThat(onDisk.cost(6, VEST).minus(inMemory.cost(6, VEST)).scan())
                .isCloseTo(10_000 * 20 * 0.2, within(1e-6));
    }

    @Test
    void separatedValuesAreNotMergedAndCostTheSameInBothFormats() {
        CostModel inline = largeValues(0);
        CostModel separated = largeValues(16_000);

        assertThat(separated.cost(6, VEST).update())
                .isLessThan(inline.cost(6, VEST).update() / 10);
        assertThat(separated.sharedNanos()).isGreaterThan(inline.sharedNanos());
        assertThat(separated.level(0).runEntries()).isEqualTo(inline.level(0).runEntries());
    }

    private static CostModel largeValues(double separatedBytes) {
        Experience seen = Experience.of(new DataShape(16_016, separatedBytes, false));
        return KeyspaceModel.of(Profile.builtIn(), 0, 1e6, 0, seen, new KeyspaceModel.Memory(64 << 20, 256 << 20, 2))
                .corrected(workload("update=1,point=1"), 0);
    }

    @Test
    void spaceThatBothFormatsTakeDoesNotHideASavingOfTime() {
        DataCosts costs = new DataCosts(
                0,
                1000,
                MemtableCosts.NONE,
                CostModelTest.costs(1000, 0, 0, 0, 1000),
                CostModelTest.costs(500, 0, 0, 0, 1000));

        assertThat(FormatRevision.of(ROWS, new KeyspaceModel(costs, TREE, Experience.NONE), workload("point=1"), 100))
                .containsOnly(VEST);
    }
}
