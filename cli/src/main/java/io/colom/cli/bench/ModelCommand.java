package io.colom.cli.bench;

import static java.util.Objects.requireNonNullElse;

import io.colom.bench.simulation.Scenario;
import io.colom.bench.ycsb.YcsbMix;
import io.colom.cli.command.ByteSize;
import io.colom.cli.command.Count;
import io.colom.cli.command.Subcommand;
import io.colom.cost.CostModel;
import io.colom.cost.DataCosts;
import io.colom.cost.DataShape;
import io.colom.cost.Disk;
import io.colom.cost.Experience;
import io.colom.cost.Figures;
import io.colom.cost.Geometry;
import io.colom.cost.Mix;
import io.colom.cost.PaperTree;
import io.colom.cost.Profile;
import io.colom.cost.StoreTree;
import io.colom.cost.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A subcommand that asks the cost model. An option that is given wins over a workload's or a store's own figure. */
abstract class ModelCommand extends Subcommand {
    private static final String PAPER = "paper";

    /** How much of an entry of a given size is taken to be its key. */
    private static final int KEY_BYTES = 16;

    @Option(
            names = "--mix",
            paramLabel = "MIX",
            description = "Weights of point, range, update and scan%n(default: point=0.5,update=0.5).")
    @Nullable
    String mix;

    @Option(names = "--ycsb", paramLabel = "LETTER", description = "Take the mix from a core workload, a to f.")
    @Nullable
    String ycsb;

    @Option(names = "-P", paramLabel = "FILE", description = "Take the mix from a YCSB workload file.")
    List<Path> workloadFiles = new ArrayList<>();

    @Option(
            names = "--profile",
            paramLabel = "FILE",
            description = "From 'colom calibrate', or 'paper' (default: the built-in one).")
    @Nullable
    String profile;

    @Option(names = "--columns", paramLabel = "N", converter = Count.class, description = "Price a table of N columns.")
    @Nullable
    Integer columns;

    @Option(
            names = "--entry-bytes",
            paramLabel = "N",
            description = "Price a keyspace whose key and value take N bytes (default: 144).")
    @Nullable
    Double entryBytes;

    @Option(
            names = "--hit-rate",
            paramLabel = "SHARE",
            description = "Lookups that find their key (default: 1; the paper's tree: 0).")
    @Nullable
    Double hitRate;

    @Option(
            names = "--range-entries",
            paramLabel = "N",
            description = "Entries that a short range reads (default: 50).")
    @Nullable
    Double rangeEntries;

    @Option(names = "--scan-rows", paramLabel = "N", description = "Rows that a long scan reads (default: 10000).")
    @Nullable
    Double scanRows;

    @Option(
            names = "--column-share",
            paramLabel = "SHARE",
            description = "Columns that a long scan reads (default: 0.25).")
    @Nullable
    Double columnShare;

    @Option(names = "--zipfian", description = "Some keys are far more popular than others, as in YCSB.")
    boolean zipfian;

    @Option(
            names = "--space-weight",
            paramLabel = "NS",
            description = "Time of each operation that a byte of each entry is worth (default: 100; 0 in the paper).")
    @Nullable
    Double spaceWeight;

    @Option(names = "--entries", paramLabel = "N", description = "Live entries (default: 100000000).")
    @Nullable
    Double entries;

    @Option(
            names = "--large-value-bytes",
            paramLabel = "N",
            converter = Count.class,
            description = "A keyspace's values go to value files from this length on (default: ${DEFAULT-VALUE}).")
    int largeValueBytes = 4096;

    @Option(
            names = "--page-cache",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "Memory that the system has for the files; the rest is read from disk (default: enough).")
    @Nullable
    Long pageCacheBytes;

    @Option(names = "--disk-micros", paramLabel = "N", description = "The wait for a page from disk (default: 100).")
    @Nullable
    Double diskMicros;

    @Mixin
    MemoryOptions memory;

    @Option(names = "--paper-tree", description = "Use the tree of the paper's equations, as '--profile paper' does.")
    boolean paperTree;

    @Option(
            names = "--levels",
            paramLabel = "L",
            converter = Count.class,
            description = "Levels of the paper's tree (default: 7).")
    @Nullable
    Integer levels;

    @Option(names = "--ratio", paramLabel = "T", description = "Ratio between its levels (default: 10).")
    @Nullable
    Double ratio;

    @Option(
            names = "--first-entries",
            paramLabel = "B0",
            description = "Entries of its runs at level 0 (default: 15000).")
    @Nullable
    Double firstEntries;

    @Option(
            names = "--tiered-levels",
            paramLabel = "M",
            description = "Tiered levels (default: 2; the paper's tree: 8).")
    @Nullable
    Integer tieredLevels;

    @Option(names = "--false-positives", paramLabel = "F", description = "Rate of the filters (default: 0.01).")
    double falsePositives = StoreTree.FALSE_POSITIVES;

    /**
     * What holds where no option says otherwise.
     *
     * @param columns 0 for a keyspace
     * @param experience what a store has measured of it
     */
    record Subject(Workload workload, int columns, double entryBytes, double entries, Experience experience) {}

    final boolean hasMix() {
        return mix != null || ycsb != null || !workloadFiles.isEmpty();
    }

    final Subject defaults() {
        return new Subject(
                new Workload(new Mix(1, 0, 1, 0), usesPaperTree() ? 0 : 1, 50, 10_000, 0.25, false),
                0,
                144,
                1e8,
                Experience.NONE);
    }

    /** The defaults, with what a YCSB workload says of its data. */
    final Scenario scenario() throws IOException {
        Subject subject = defaults();
        YcsbMix given = ycsbMix();
        return scenario(
                given == null
                        ? subject
                        : new Subject(
                                subject.workload,
                                0,
                                given.recordBytes(),
                                given.records() > 0 ? given.records() : subject.entries,
                                Experience.NONE));
    }

    final Scenario scenario(Subject subject) throws IOException {
        YcsbMix fromYcsb = ycsbMix();
        Profile measured = PAPER.equals(profile) ? null : ProfileFile.read(profile == null ? null : Path.of(profile));
        return fromArguments(() -> {
            refuseConflicts();
            Workload workload = workload(subject.workload, fromYcsb);
            if (measured == null) {
                CostModel model =
                        new CostModel(DataCosts.PAPER, paperTree(), workload, requireNonNullElse(spaceWeight, 0.0));
                return new Scenario(model, "the paper's Table 6.3", List.of(DataCosts.PAPER));
            }
            int width = requireNonNullElse(columns, entryBytes == null ? subject.columns : 0);
            refuse(width == 0, "a keyspace, which has no columns; give --columns, or a table", "--column-share");
            double bytes = Figures.check("--entry-bytes", requireNonNullElse(entryBytes, subject.entryBytes), 1, 1e9);
            // What a store has measured holds only for its own data.
            Experience experience =
                    columns == null && entryBytes == null ? subject.experience.under(measured) : Experience.NONE;
            DataShape shape = shape(experience, measured, width, bytes);
            DataCosts costs = measured.costsFor(width, shape);
            Geometry tree = paperTree ? paperTree() : storeTree(subject, shape);
            boolean own = profile != null && !measured.kinds(width > 0).isEmpty();
            Profile source = own ? measured : Profile.builtIn();
            List<DataCosts> kinds = source.kinds(width > 0);
            return new Scenario(
                    new CostModel(
                                    costs,
                                    tree,
                                    workload,
                                    requireNonNullElse(spaceWeight, CostModel.DEFAULT_SPACE_WEIGHT))
                            .with(experience.corrections())
                            .with(disk(experience.disk())),
                    (own ? profile : "the built-in profile") + " (" + source.machine() + "), measured for "
                            + kinds.stream().map(DataCosts::describe).collect(Collectors.joining(" and ")),
                    kinds);
        });
    }

    private DataShape shape(Experience experience, Profile measured, int width, double bytes) {
        if (experience.shape().entryBytes() > 0) {
            return experience.shape();
        }
        return width > 0
                ? new DataShape(measured.costsFor(width, bytes).entryBytes(), 0, false)
                : new DataShape(bytes, bytes - KEY_BYTES >= largeValueBytes ? bytes - KEY_BYTES : 0, false);
    }

    private Disk disk(Disk observed) {
        boolean wasObserved = observed.readNanos() > 0;
        refuse(pageCacheBytes == null && !wasObserved, "data that fits in memory; give --page-cache", "--disk-micros");
        if (pageCacheBytes == null && !wasObserved) {
            return Disk.NONE;
        }
        double usualNanos = wasObserved ? observed.readNanos() : Disk.USUAL_READ_NANOS;
        return new Disk(
                pageCacheBytes == null ? observed.pageCacheBytes() : pageCacheBytes.doubleValue(),
                diskMicros == null ? usualNanos : 1000 * Figures.check("--disk-micros", diskMicros, 0.001, 1e6));
    }

    private @Nullable YcsbMix ycsbMix() throws IOException {
        Map<String, String> properties = WorkloadFile.read(workloadFiles);
        return ycsb == null && workloadFiles.isEmpty() ? null : fromArguments(() -> YcsbMix.of(ycsb, properties));
    }

    private Workload workload(Workload base, @Nullable YcsbMix fromYcsb) {
        Mix otherwise = fromYcsb == null ? base.mix() : fromYcsb.mix();
        boolean ycsbRanges = fromYcsb != null && fromYcsb.mix().range() > 0;
        return new Workload(
                mix == null ? otherwise : Mix.parse(mix),
                requireNonNullElse(hitRate, base.hitRate()),
                requireNonNullElse(
                        rangeEntries, fromYcsb != null && ycsbRanges ? fromYcsb.rangeEntries() : base.rangeEntries()),
                requireNonNullElse(scanRows, base.scanRows()),
                requireNonNullElse(columnShare, base.columnShare()),
                !usesPaperTree() && (zipfian || (fromYcsb == null ? base.zipfian() : fromYcsb.zipfian())));
    }

    private boolean usesPaperTree() {
        return paperTree || PAPER.equals(profile);
    }

    private PaperTree paperTree() {
        PaperTree printed = PaperTree.AS_PRINTED;
        int count = requireNonNullElse(levels, printed.levels());
        return new PaperTree(
                count,
                requireNonNullElse(ratio, printed.ratio()),
                requireNonNullElse(tieredLevels, printed.tieredLevels()),
                requireNonNullElse(firstEntries, printed.firstEntries()),
                falsePositives);
    }

    private StoreTree storeTree(Subject subject, DataShape shape) {
        return StoreTree.of(
                        requireNonNullElse(entries, subject.entries),
                        shape.entryBytes(),
                        memory.memtableBytes(),
                        memory.budgetBytes,
                        requireNonNullElse(tieredLevels, 2))
                .withEntryBytes(shape.runBytes())
                .withFalsePositives(falsePositives);
    }

    private void refuseConflicts() {
        refuse(mix != null, "--mix", "--ycsb", "-P");
        refuse(columns != null, "--columns", "--entry-bytes");
        refuse(PAPER.equals(profile), "the paper's profile", "--columns", "--entry-bytes", "--column-share");
        refuse(
                usesPaperTree(),
                "the paper's tree",
                "--entries",
                "--budget",
                "--memtable",
                "--zipfian",
                "--page-cache",
                "--disk-micros",
                "--large-value-bytes");
        refuse(columns != null, "--columns", "--large-value-bytes");
        refuse(!usesPaperTree(), "CoLoM's tree; add --paper-tree", "--levels", "--ratio", "--first-entries");
    }
}
