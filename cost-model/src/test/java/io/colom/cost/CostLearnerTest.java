package io.colom.cost;

import static io.colom.cost.CostModelTest.TABLE;
import static io.colom.cost.LevelFormat.SSTABLE;
import static io.colom.cost.LevelFormat.VEST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.colom.cost.TimedJob.Amount;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Learning on simulated times. On the simulated machine, all truly costs what {@code TABLE} says. */
class CostLearnerTest {
    private static final StoreTree TREE = new StoreTree(1e7, 100, 1e5, 0, 2, 0.01);
    private static final List<LevelFormat> ROWS = LevelFormat.columnarFrom(7, 7);
    private static final List<LevelFormat> COLUMNS = LevelFormat.columnarFrom(0, 7);
    private static final double GIGABYTE = 1e9;

    private final Random random = new Random(1);
    private DataCosts believed = TABLE;
    private CostLearner learner = new CostLearner(Experience.NONE, profileOf(TABLE));
    private double slowness = 1;

    private static Profile profileOf(DataCosts costs) {
        return new Profile("simulated", List.of(costs));
    }

    private static Workload workload(String mix) {
        return new Workload(Mix.parse(mix), 1, 50, 10_000, 0.2, false);
    }

    private void believe(DataCosts costs) {
        believed = costs;
        learner = new CostLearner(Experience.NONE, profileOf(costs));
    }

    private KeyspaceModel known() {
        return new KeyspaceModel(believed, TREE, learner.experience());
    }

    private double factor(Part part, LevelFormat format) {
        return learner.experience().corrections().factor(part, format);
    }

    /** A time as a noisy machine gives it: a tenth off, and now and then stalled. */
    private double noisy(double nanos) {
        return nanos * slowness * Math.exp(0.1 * random.nextGaussian()) * (random.nextInt(50) == 0 ? 20 : 1);
    }

    /** The machine's speed changes up to threefold, every so often. */
    private void drift() {
        slowness = random.nextInt(8) == 0 ? Math.pow(3, random.nextDouble()) : slowness;
    }

    private void flush(LevelFormat format, double times) {
        double each = 0.3 * TABLE.sstable().merge().slope()
                + 0.7 * TABLE.of(format).merge().slope();
        Amount output = new Amount(1e5, 1e5 * TABLE.of(format).storedBytes());
        learner.wrote(new TimedJob(format, output, Amount.NONE, Amount.NONE, noisy(1e5 * each * times)), believed);
    }

    private OperationSetting setting(DataCosts costs, LevelFormat main) {
        KeyspaceModel keyspace = new KeyspaceModel(costs, TREE, Experience.NONE);
        return new OperationSetting(keyspace, workload("point=1"), ROWS, main == VEST ? 0.1 : 0.9, GIGABYTE);
    }

    /** Samples reads of a run that has a tenth of its files in the other format, or none. */
    private void read(Part part, LevelFormat main, boolean mixed, double waitingShare) {
        OperationSetting truth = setting(TABLE, main);
        int entries = part == Part.LOOKUPS ? 1 : 50;
        List<TimedOperation> reads = new ArrayList<>();
        for (int i = 0; i < 500; i++) {
            LevelFormat format = mixed && i % 10 == 0 ? main.other() : main;
            Estimator.Sample exact = truth.sample(new TimedOperation(part, format, entries, false, 0));
            double wait = random.nextDouble() < waitingShare ? 200_000 : 0;
            reads.add(new TimedOperation(
                    part, format, entries, false, noisy(exact.predicted()) - exact.measured() + wait));
        }
        learner.sampled(reads, setting(believed, main));
    }

    /** Runs a store that follows its model and makes the trials that are due, and gives its formats over time. */
    private List<List<LevelFormat>> run(Workload workload, int steps) {
        List<List<LevelFormat>> history = new ArrayList<>(List.of(LevelFormat.columnarFrom(2, 7)));
        int flushes = 0;
        for (int step = 0; step < steps; step++) {
            drift();
            learner.fade(0.97);
            List<LevelFormat> formats = history.getLast();
            int perTrial = TrialPolicy.flushesPerTrial(known().corrected(workload, 0), formats);
            if (workload.mix().update() > 0) {
                flushes = perTrial > 0 && flushes + 1 >= perTrial ? 0 : flushes + 1;
                flush(flushes == 0 ? formats.getFirst().other() : formats.getFirst(), 1);
            }
            for (Part part : List.of(Part.LOOKUPS, Part.RANGES, Part.SCANS)) {
                if (new CostModel(TABLE, TREE, workload, 0).cost(6, SSTABLE).of(part) > 0) {
                    read(part, formats.getLast(), step % 10 == 5, 0);
                }
            }
            history.add(FormatRevision.of(formats, known(), workload, 0));
        }
        return history;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            update=1             | VEST    | 0.2
            update=1             | SSTABLE | 0.5
            point=1              | VEST    | 0.5
            point=1              | SSTABLE | 2
            range=95,update=5    | VEST    | 0.5
            update=300,scan=1    | SSTABLE | 0.5
            update=300,scan=1    | VEST    | 0.5
            """)
    void wrongProfileIsCorrectedOnANoisyMachine(String mix, LevelFormat wrong, double factor) {
        believe(TABLE.withTimes(wrong, factor));
        CostModel truth = new CostModel(TABLE, TREE, workload(mix), 0);

        List<LevelFormat> chosen = run(workload(mix), 150).getLast();

        CostModel model = known().corrected(workload(mix), 0);
        assertThat(truth.nanos(chosen)).isLessThan(1.05 * truth.nanos(truth.cheapest()));
        assertThat(model.nanos(COLUMNS) / model.nanos(ROWS))
                .isCloseTo(truth.nanos(COLUMNS) / truth.nanos(ROWS), withinPercentage(20));
    }

    @Test
    void formatsDoNotFlapWhereTheyCostTheSame() {
        double updates = IntStream.range(1, 5000)
                .filter(each -> new CostModel(TABLE, TREE, workload("scan=1,update=" + each), 0)
                                .cheapest()
                                .getLast()
                        == SSTABLE)
                .findFirst()
                .orElseThrow();

        List<List<LevelFormat>> history = run(workload("scan=1,update=" + updates), 600);

        assertThat(IntStream.range(100, history.size())
                        .filter(i ->
                                history.get(i).getLast() != history.get(i - 1).getLast()))
                .hasSizeLessThan(3);
    }

    @Test
    void slowMachineChangesNoRatio() {
        slowness = 3;
        IntStream.range(0, 60).forEach(i -> flush(i % 2 == 0 ? SSTABLE : VEST, 1));

        CostModel model = known().corrected(workload("update=1,point=1"), 0);
        CostModel truth = model.with(Corrections.NONE);
        assertThat(model.nanos(ROWS)).isCloseTo(3 * truth.nanos(ROWS), withinPercentage(15));
        assertThat(model.nanos(COLUMNS)).isCloseTo(3 * truth.nanos(COLUMNS), withinPercentage(15));
    }

    @Test
    void writesAreCorrectedApartFromMerges() {
        slowness = 3;
        read(Part.WRITES, SSTABLE, false, 0);

        CostModel model = known().corrected(workload("update=1"), 0);
        assertThat(model.sharedNanos()).isCloseTo(3 * TABLE.memtable().putNanos(), withinPercentage(10));
        assertThat(model.cost(6, VEST)).isEqualTo(model.with(Corrections.NONE).cost(6, VEST));
    }

    @Test
    void fewSstablesThatHaveTheCacheToThemselvesSayNothingOfARunThatWouldNotFit() {
        learner.sampled(
                Collections.nCopies(100, new TimedOperation(Part.SCANS, SSTABLE, 2000, true, 1000)),
                setting(TABLE, VEST));

        assertThat(learner.experience().corrections()).isEqualTo(Corrections.NONE);
    }

    @Test
    void timesOfColdCodeAreForgotten() {
        IntStream.range(0, 10).forEach(i -> flush(i % 2 == 0 ? SSTABLE : VEST, i % 2 == 0 ? 1 : 10));
        assertThat(factor(Part.MERGES, VEST)).isGreaterThan(5);

        for (int i = 0; i < 60; i++) {
            learner.fade(0.9);
            flush(i % 2 == 0 ? SSTABLE : VEST, 1);
        }
        assertThat(factor(Part.MERGES, VEST)).isCloseTo(1, withinPercentage(15));
    }

    @Test
    void trialsGrowRare() {
        assertThat(TrialPolicy.flushesPerTrial(known().corrected(workload("update=1"), 0), ROWS))
                .isEqualTo(4);
        assertThat(TrialPolicy.isFileDue(known().corrected(workload("point=1"), 0), ROWS, SSTABLE, 1e9, 0))
                .as("before any read has been timed")
                .isFalse();
        read(Part.LOOKUPS, SSTABLE, false, 0);
        read(Part.SCANS, VEST, false, 0);
        CostModel model = known().corrected(workload("point=1"), 0);
        assertThat(TrialPolicy.flushesPerTrial(model, ROWS)).isZero();
        assertThat(TrialPolicy.isFileDue(model, ROWS, SSTABLE, 7, 0)).isFalse();
        assertThat(TrialPolicy.isFileDue(model, ROWS, SSTABLE, 8, 0)).isTrue();
        assertThat(TrialPolicy.isFileDue(model, ROWS, SSTABLE, 127, 20)).isFalse();
        assertThat(TrialPolicy.isFileDue(model, ROWS, VEST, 0, 20)).isTrue();
        assertThat(TrialPolicy.isFileDue(model.with(workload("scan=1")), COLUMNS, VEST, 1000, 0))
                .as("a format that is far behind")
                .isFalse();

        run(workload("update=1"), 300);
        assertThat(TrialPolicy.flushesPerTrial(known().corrected(workload("update=1"), 0), ROWS))
                .isEqualTo(64);
    }

    @Test
    void slowReadsOfOneFormatAreNotHeldAgainstTheOtherInProportion() {
        slowness = 5;
        IntStream.range(0, 5).forEach(_ -> read(Part.LOOKUPS, SSTABLE, false, 0));

        // An SSTable takes 3,000 ns in place of 600, so VEST is taken for 900 and the same 2,400 more.
        assertThat(900 * factor(Part.LOOKUPS, VEST)).isCloseTo(3300, withinPercentage(15));
        assertThat(learner.experience().corrections().of(Part.LOOKUPS).isCompared())
                .isFalse();
    }

    @ParameterizedTest
    @EnumSource(names = {"RANGES", "SCANS"})
    void callerThatDawdlesTeachesNothing(Part part) {
        slowness = 100;
        IntStream.range(0, 10).forEach(_ -> read(part, SSTABLE, true, 0));

        assertThat(learner.experience().corrections()).isEqualTo(Corrections.NONE);
    }

    @Test
    void waitsForTheDiskAreToldFromWorkAndForgottenWhenTheyEnd() {
        IntStream.range(0, 20).forEach(_ -> read(Part.LOOKUPS, SSTABLE, false, 0.02));
        assertThat(learner.experience().disk()).isEqualTo(Disk.NONE);

        IntStream.range(0, 30).forEach(_ -> read(Part.LOOKUPS, SSTABLE, false, 0.6));
        assertThat(learner.experience().disk().readNanos()).isCloseTo(200_000, withinPercentage(5));
        assertThat(learner.experience().disk().pageCacheBytes()).isCloseTo(0.4 * GIGABYTE, withinPercentage(10));
        assertThat(factor(Part.LOOKUPS, SSTABLE)).isCloseTo(1, withinPercentage(15));

        IntStream.range(0, 30).forEach(_ -> read(Part.LOOKUPS, SSTABLE, false, 0));
        assertThat(learner.experience().disk()).isEqualTo(Disk.NONE);
    }

    @Test
    void oneRewriteShowsWhatEachFormatTakesOnDisk() {
        learner.wrote(new TimedJob(VEST, new Amount(1000, 9e4), new Amount(1000, 1e5), Amount.NONE, 0), believed);

        assertThat(factor(Part.SPACE, SSTABLE) * TABLE.sstable().storedBytes()).isCloseTo(100, withinPercentage(1e-6));
        assertThat(factor(Part.SPACE, VEST) * TABLE.vest().storedBytes()).isCloseTo(90, withinPercentage(1e-6));
        assertThat(learner.experience().corrections().of(Part.MERGES)).isEqualTo(Correction.NONE);
    }

    @Test
    void overwritesInTheMemtableShowSkew() {
        IntStream.range(0, 8).forEach(_ -> learner.sawUpdates(1e5, 6e4, 1e7));
        assertThat(learner.experience().shape().skewed()).isTrue();

        IntStream.range(0, 8).forEach(_ -> learner.sawUpdates(1e5, 99_500, 1e7));
        assertThat(learner.experience().shape().skewed()).isFalse();
    }

    @Test
    void experienceOutlastsReopeningButNotAnotherProfile() {
        believe(TABLE.withTimes(VEST, 0.5));
        learner.sawEntries(100, 0);
        run(workload("update=1,point=1"), 60);
        Experience stored = Experience.of(learner.experience().numbers());

        assertThat(new CostLearner(stored, profileOf(believed)).experience()).isEqualTo(learner.experience());
        assertThat(new CostLearner(stored, profileOf(TABLE)).experience())
                .returns(Corrections.NONE, Experience::corrections)
                .returns(stored.shape(), Experience::shape);
        assertThat(Experience.of(new double[Experience.NUMBERS])).isEqualTo(Experience.NONE);
        double[] damaged = stored.numbers();
        damaged[8] = 1e9;
        assertThatThrownBy(() -> Experience.of(damaged)).hasMessageContaining("the level of a correction");
    }
}
