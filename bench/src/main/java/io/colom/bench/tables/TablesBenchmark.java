package io.colom.bench.tables;

import io.colom.bench.Contender;
import io.colom.bench.DuckDb;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.Workspace;
import io.colom.bench.score.Findings;
import io.colom.bench.suites.Suite;
import io.colom.bench.suites.SuiteBenchmark;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Measures tables, most parts on TPC-H's lineitem. The data and the stores are made once; in each round the engines
 * take turns.
 */
public final class TablesBenchmark {
    /** How much to do: TPC-H's scale, threads for a query, JVMs for each measurement, and how long one lasts. */
    public record Sizes(double scale, int threads, int rounds, int millis) {}

    private static final double LEAST_SCALE = 0.001;

    /** Beyond this, the overwrites outgrow a memtable of the default size. */
    private static final double GREATEST_SCALE = 4;

    private static final double GREATEST_SUITE_SCALE = 100;
    private static final Set<Part> SUITES = Set.of(Part.TPCH, Part.CONDITIONS, Part.EVENTS);
    private static final int MAX_THREADS = 256;
    private static final int KEYS_PER_SCALE = 2_000_000;
    private static final int SECTIONS_PER_SCALE = 1500;
    private static final int LOAD_HEAP_MIB_PER_SCALE = 2560;

    /** Enough for CoLoM to take its whole default budget. */
    private static final int HEAP_MIB = 1280;

    private final List<String> engines;
    private final Set<Part> parts;
    private final Sizes sizes;
    private final String commandClass;

    /**
     * Checks the request, and throws {@link IllegalArgumentException} if any part of it is wrong.
     *
     * @param commandClass the main class of the {@code colom} command
     */
    public TablesBenchmark(List<String> engines, List<Part> parts, Sizes sizes, Class<?> commandClass) {
        double greatest = SUITES.containsAll(parts) ? GREATEST_SUITE_SCALE : GREATEST_SCALE;
        if (!(sizes.scale() >= LEAST_SCALE && sizes.scale() <= greatest)) {
            throw new IllegalArgumentException("the scale must be from " + LEAST_SCALE + " to " + greatest);
        }
        if (sizes.threads() > MAX_THREADS) {
            throw new IllegalArgumentException("a query takes at most " + MAX_THREADS + " threads");
        }
        this.engines = engines.stream().distinct().toList();
        this.parts = Set.copyOf(parts);
        this.sizes = sizes;
        this.commandClass = commandClass.getName();
        if (engines.stream().map(this::partsOf).toList().stream().allMatch(Set::isEmpty)) {
            throw new IllegalArgumentException("none of these engines takes part in what --only names");
        }
    }

    private Set<Part> partsOf(String engine) {
        Set<Part> its = switch (engine) {
            case Contender.COLOM -> EnumSet.allOf(Part.class);
            case DuckDb.NAME -> EnumSet.complementOf(EnumSet.of(Part.FILTERS, Part.LOAD, Part.MEMORY));
            case Contender.ROCKSDB -> EnumSet.of(Part.QUERIES);
            default ->
                throw new IllegalArgumentException(
                        "unknown engine '" + engine + "': expected colom, duckdb or rocksdb");
        };
        its.retainAll(engines.contains(engine) ? parts : Set.of());
        return its;
    }

    private boolean runsAny(String engine, Part... some) {
        return Set.of(some).stream().anyMatch(partsOf(engine)::contains);
    }

    public Findings run(Workspace workspace) throws IOException, InterruptedException {
        Run run = new Run(workspace);
        if (parts.stream().anyMatch(part -> part != Part.FILTERS && !SUITES.contains(part))) {
            run.lineitem();
        }
        if (runsAny(Contender.COLOM, Part.FILTERS)) {
            run.filters();
        }
        if (parts.contains(Part.TPCH) || parts.contains(Part.CONDITIONS)) {
            run.suite(Suite.TPCH, parts.contains(Part.CONDITIONS));
        }
        if (parts.contains(Part.EVENTS)) {
            run.suite(Suite.EVENTS, false);
        }
        return run.findings;
    }

    /** One run of the benchmark, and what it has found so far. */
    private final class Run {
        private final Workspace workspace;
        private final Timer timer = new Timer(sizes.millis());
        private final List<String> heap = List.of("-Xmx" + HEAP_MIB + "m");
        final Findings findings = new Findings();

        Run(Workspace workspace) {
            this.workspace = workspace;
        }

        void lineitem() throws IOException, InterruptedException {
            GenerateTrial generate = new GenerateTrial(workspace.sharedFolder().toString(), sizes.scale());
            Dataset data = workspace.run("generating", generate, Dataset.class, heap);
            findings.note("lineitem has " + Units.whole((double) data.rows()) + " rows, and a query " + sizes.threads()
                    + " threads");
            for (String engine : engines) {
                if (runsAny(engine, Part.QUERIES, Part.OVERWRITTEN, Part.GET, Part.SIZE)) {
                    trial("building", engine, new SubjectTrial(engine, task(engine, data), true), heap);
                }
            }
            for (int round = 1; round <= sizes.rounds(); round++) {
                for (String engine : engines) {
                    if (runsAny(engine, Part.QUERIES, Part.OVERWRITTEN, Part.GET)) {
                        trial(label(round), engine, new SubjectTrial(engine, task(engine, data), false), heap);
                    }
                }
                if (runsAny(Contender.COLOM, Part.LOAD)) {
                    // Touched ahead, or whichever is timed first would pay for the heap's pages.
                    long heapMib = HEAP_MIB + Math.round(LOAD_HEAP_MIB_PER_SCALE * sizes.scale());
                    LoadTrial load = new LoadTrial(data, (int) (KEYS_PER_SCALE * sizes.scale()));
                    trial(
                            label(round),
                            Contender.COLOM,
                            load,
                            List.of("-Xms" + heapMib + "m", "-Xmx" + heapMib + "m", "-XX:+AlwaysPreTouch"));
                }
            }
            if (runsAny(Contender.COLOM, Part.MEMORY)) {
                trial("importing", Contender.COLOM, new SmallHeapTrial(data, commandClass), List.of("-Xmx256m"));
            }
        }

        void suite(Suite suite, boolean isWhole) throws IOException, InterruptedException {
            findings.addAll(
                    new SuiteBenchmark(suite, sizes.scale(), sizes.threads(), sizes.millis(), engines, workspace)
                            .run(sizes.rounds(), isWhole));
        }

        void filters() throws IOException, InterruptedException {
            int sections = (int) Math.ceil(SECTIONS_PER_SCALE * sizes.scale());
            // A pass takes milliseconds, and each JVM times several kinds.
            Timer brief = new Timer(Math.ceilDiv(sizes.millis(), 2));
            for (int round = 1; round <= sizes.rounds(); round++) {
                List<String> vector = List.of("-Dcolom.kernels=vector");
                trial(label(round), Contender.COLOM, new FilterTrial(sections, false, brief), vector);
                List<String> portable = List.of("-Dcolom.kernels=portable");
                trial(label(round), Contender.COLOM, new FilterTrial(sections, true, brief), portable);
            }
        }

        private Subject.Task task(String engine, Dataset data) {
            return new Subject.Task(data, partsOf(engine), sizes.threads(), timer);
        }

        private String label(int round) {
            return "round " + round + " of " + sizes.rounds();
        }

        private void trial(String stage, String engine, Trial<Findings> trial, List<String> jvmOptions)
                throws IOException, InterruptedException {
            findings.run(workspace, stage + ", " + engine, trial, jvmOptions);
        }
    }
}
