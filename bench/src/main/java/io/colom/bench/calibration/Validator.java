package io.colom.bench.calibration;

import io.colom.Colom;
import io.colom.CostProfile;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Options;
import io.colom.WorkloadStats;
import io.colom.bench.Folders;
import io.colom.bench.Units;
import io.colom.cost.CostModel;
import io.colom.cost.DataCosts;
import io.colom.cost.LevelFormat;
import io.colom.cost.Mix;
import io.colom.cost.Profile;
import io.colom.cost.ProfileText;
import io.colom.cost.StoreTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The stores of a {@link ValidationTrial}. Each pass runs on a fresh checkpoint of a store that has been prepared. */
final class Validator {
    /** Enough for merges to use both tiered levels on their way to the last. */
    static final int MEMTABLES_OF_DATA = 25;
    /** So that the data is about three times the size of the cache. */
    static final int MEMTABLES_OF_BUDGET = 8;

    private static final int TIERED_LEVELS = 2;
    private static final int LEARNING_PASSES = 2;
    /** A store that has not converged after so many passes of scans is reported as such. */
    private static final int MAX_CONVERGING_PASSES = 60;

    private final ValidationTrial trial;
    private final Job job;
    private final Path dir;
    private final Dataset dataset;
    private final CostModel model;
    private final CostProfile profile;
    private final Pass pass;

    /** An assignment, and the prepared store that it starts from. */
    private record Candidate(
            String name, FormatPolicy policy, Path origin, List<LevelFormat> formats, List<Double> nanos) {}

    Validator(ValidationTrial trial, Path dir) throws IOException {
        this.trial = trial;
        this.dir = dir;
        job = trial.job();
        long memtableBytes = trial.memtableBytes();
        dataset = job.data.generate(bytes -> (int) (MEMTABLES_OF_DATA * StoreTree.entriesIn(memtableBytes, bytes)));
        boolean builtIn = trial.profile().isEmpty();
        Path file = Path.of(trial.profile());
        profile = builtIn ? CostProfile.builtIn() : CostProfile.read(file);
        DataCosts costs = (builtIn ? Profile.builtIn() : ProfileText.parse(Files.readAllBytes(file)))
                .costsFor(dataset.columns(), dataset.entryBytes());
        StoreTree tree = StoreTree.of(
                dataset.size(),
                dataset.entryBytes(),
                memtableBytes,
                MEMTABLES_OF_BUDGET * memtableBytes,
                TIERED_LEVELS);
        model = new CostModel(costs, tree, job.workload(dataset), 0);
        pass = new Pass(dataset, job.zipfian, tree.memtableEntries(), trial.readMillis());
    }

    ValidationReport.Outcome measure() throws IOException {
        for (Format format : List.of(Format.SSTABLE, Format.VEST)) {
            try (Colom db = open(dir.resolve(format.name()), FormatPolicy.all(format))) {
                dataset.in(db).load(IntStream.range(0, dataset.size()));
            }
            // This warms the JVM, and finds the levels that matter.
            var _ = time(dir.resolve(format.name()), FormatPolicy.all(format));
        }
        List<Candidate> candidates = boundaries();
        String convergence = train(candidates);
        long start = System.nanoTime();
        for (int round = 1; round <= trial.rounds() || Units.secondsSince(start) < trial.seconds(); round++) {
            System.err.println("round " + round);
            for (int turn = 0; turn < candidates.size(); turn++) {
                Candidate candidate = candidates.get((round + turn) % candidates.size());
                candidate.nanos.add(time(candidate.origin, candidate.policy));
            }
        }
        List<ValidationReport.Assignment> assignments = candidates.stream()
                .map(each ->
                        new ValidationReport.Assignment(each.name, each.formats, model.nanos(each.formats), each.nanos))
                .toList();
        String setup = job.mix.describe() + (job.zipfian ? ", Zipfian" : "") + "; " + Units.whole(dataset.size()) + " "
                + (dataset.columns() > 0 ? "rows in " : "") + job.data.describe() + "; data at levels "
                + pass.usedLevels + "; medians of "
                + candidates.getFirst().nanos.size();
        return new ValidationReport.Outcome(job.label, setup, assignments, convergence);
    }

    /** Boundaries that differ only at levels without data are one experiment, and are measured as one. */
    private List<Candidate> boundaries() {
        List<Candidate> candidates = new ArrayList<>();
        int first = 0;
        for (int last : Stream.concat(pass.usedLevels.stream(), Stream.of(StoreTree.LEVELS))
                .toList()) {
            boolean rows = last == StoreTree.LEVELS;
            String name = rows
                    ? "all SSTABLE"
                    : last == 0 ? "all VEST" : "VEST from " + (first < last ? first + " to " : "") + last;
            Path origin = dir.resolve((rows ? Format.SSTABLE : Format.VEST).name());
            candidates.add(new Candidate(
                    name,
                    FormatPolicy.columnarFrom(first),
                    origin,
                    LevelFormat.columnarFrom(first, StoreTree.LEVELS),
                    new ArrayList<>()));
            first = last + 1;
        }
        return candidates;
    }

    /** Lets an adaptive store learn the workload, and adds it to the candidates. */
    private String train(List<Candidate> candidates) {
        Path trained = dir.resolve("adaptive");
        checkpoint(dir.resolve(Format.VEST.name()), trained);
        try (Colom db = open(trained, FormatPolicy.adaptive())) {
            String convergence = job == Job.SCAN_ONLY ? switchFromWrites(db) : "";
            learn(db, job.mix);
            candidates.add(new Candidate(
                    ValidationReport.ADAPTIVE, FormatPolicy.adaptive(), trained, formats(db), new ArrayList<>()));
            return convergence;
        }
    }

    private void learn(Colom db, Mix mix) {
        for (int i = 0; i < LEARNING_PASSES; i++) {
            var _ = pass.run(db, mix);
        }
        db.awaitMerges();
        if (mix.update() > 0) {
            db.compact(); // The few writes since the last merge would be a run that the others do not start with.
        }
    }

    /** Only writes, and then only scans until the store has put itself in the format that the model wants for those. */
    private String switchFromWrites(Colom db) {
        learn(db, Job.WRITE_ONLY.mix);
        String before = LevelFormat.describe(formats(db));
        LevelFormat wanted = model.cheapest().getLast();
        long start = System.nanoTime();
        double firstNanos = pass.run(db, job.mix);
        for (int passes = 1; passes < MAX_CONVERGING_PASSES && !isAll(db, wanted); passes++) {
            var _ = pass.run(db, job.mix);
        }
        return "After only writes: " + before + ". After " + Units.tenths(Units.secondsSince(start)) + " s of scans, "
                + (isAll(db, wanted) ? "" : "not ") + "all data was " + wanted + ", and a scan had gone from "
                + Units.whole(firstNanos) + " ns to " + Units.whole(pass.run(db, job.mix)) + ".";
    }

    private static boolean isAll(Colom db, LevelFormat wanted) {
        return db.stats().levels().stream()
                .flatMap(level -> level.formats().stream())
                .allMatch(format -> format.name().equals(wanted.name()));
    }

    private static List<LevelFormat> formats(Colom db) {
        WorkloadStats used = Collections.max(db.stats().workloads(), Comparator.comparingLong(WorkloadStats::entries));
        return used.formats().stream()
                .map(format -> LevelFormat.valueOf(format.name()))
                .toList();
    }

    private double time(Path origin, FormatPolicy policy) throws IOException {
        Path copy = dir.resolve("copy");
        checkpoint(origin, copy);
        try (Colom db = open(copy, policy)) {
            if (job.mix.update() == 0) {
                dataset.in(db).range(0, dataset.size());
            }
            return pass.run(db, job.mix);
        } finally {
            Folders.delete(copy);
        }
    }

    private void checkpoint(Path origin, Path copy) {
        try (Colom db = open(origin, FormatPolicy.adaptive())) {
            db.checkpoint(copy);
        }
    }

    private Colom open(Path folder, FormatPolicy policy) {
        return Colom.open(
                folder,
                Options.builder()
                        .formats(policy)
                        .costProfile(profile)
                        .memtableBytes(trial.memtableBytes())
                        .memoryBudget(MEMTABLES_OF_BUDGET * trial.memtableBytes())
                        .tieredLevels(TIERED_LEVELS)
                        .queryThreads(1)
                        .build());
    }
}
