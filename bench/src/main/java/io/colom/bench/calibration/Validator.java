package io.colom.bench.calibration;

import com.google.common.io.Closer;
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

/**
 * The stores of a {@link ValidationTrial}. An adaptive store learns the workload, and every pass begins on a fresh
 * checkpoint of it; so all assignments start from the very same files, or from their rewrite in the other format.
 */
final class Validator {
    /** Enough for merges to use both tiered levels on their way to the last. */
    static final int MEMTABLES_OF_DATA = 25;
    /** So that the data is about three times the size of the cache. */
    static final int MEMTABLES_OF_BUDGET = 8;

    private static final int TIERED_LEVELS = 2;
    /** A store that has not converged after so many steps is reported as such. */
    private static final int MAX_STEPS = 1000;

    private static final double LEARNING_NANOS = 1e9;

    private final ValidationTrial trial;
    private final Job job;
    private final Path dir;
    private final Dataset dataset;
    private final CostModel model;
    private final CostProfile profile;
    private final Passes passes;

    private record Candidate(String name, FormatPolicy policy, List<LevelFormat> formats, List<Double> nanos) {
        Candidate(String name, FormatPolicy policy, List<LevelFormat> formats) {
            this(name, policy, formats, new ArrayList<>());
        }
    }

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
        passes = new Passes(dataset, job.zipfian, tree.memtableEntries(), trial.readMillis(), dir);
    }

    ValidationReport.Outcome measure() throws IOException {
        String convergence;
        Candidate adaptive;
        try (Colom db = open(dir.resolve("learner"), FormatPolicy.adaptive())) {
            dataset.in(db).load(IntStream.range(0, dataset.size()));
            convergence = job.followsWrites() ? switchFromWrites(db) : "";
            learn(db, job.mix);
            adaptive = new Candidate(ValidationReport.ADAPTIVE, FormatPolicy.adaptive(), formats(db));
            for (LevelFormat format : LevelFormat.values()) {
                db.checkpoint(origin(format));
            }
        }
        LevelFormat other = adaptive.formats.getLast().other();
        try (Colom db =
                open(origin(other), FormatPolicy.all(other == LevelFormat.VEST ? Format.VEST : Format.SSTABLE))) {
            db.compact();
        }

        // This warms the JVM for both formats, and finds the levels that matter.
        passes.usedLevels.retainAll(List.of(StoreTree.LEVELS - 1));
        round(List.of(boundary("", 0), boundary("", StoreTree.LEVELS)));
        List<Candidate> candidates = boundaries();
        candidates.add(adaptive);
        long start = System.nanoTime();
        for (int round = 1; round <= trial.rounds() || Units.secondsSince(start) < trial.seconds(); round++) {
            System.err.println("round " + round);
            round(candidates);
        }
        CostModel builtIn = model.with(Profile.builtIn().costsFor(dataset.columns(), dataset.entryBytes()));
        List<ValidationReport.Assignment> assignments = candidates.stream()
                .map(each -> new ValidationReport.Assignment(
                        each.name, each.formats, model.nanos(each.formats), builtIn.nanos(each.formats), each.nanos))
                .toList();
        String setup = job.mix.describe() + (job.zipfian ? ", Zipfian" : "") + "; " + Units.whole(dataset.size()) + " "
                + (dataset.columns() > 0 ? "rows in " : "") + job.data.describe() + "; data at levels "
                + passes.usedLevels + "; medians of " + adaptive.nanos.size();
        return new ValidationReport.Outcome(job.label, setup, assignments, convergence);
    }

    /** The store from which assignments with this format at the last level start. */
    private Path origin(LevelFormat last) {
        return dir.resolve(last.name());
    }

    /** Boundaries that differ only at levels without data are one experiment, and are measured as one. */
    private List<Candidate> boundaries() {
        List<Candidate> candidates = new ArrayList<>();
        int first = 0;
        for (int last : passes.usedLevels) {
            candidates.add(boundary(
                    last == 0 || passes.usedLevels.size() == 1
                            ? "all VEST"
                            : "VEST from " + (first < last ? first + " to " : "") + last,
                    first));
            first = last + 1;
        }
        candidates.add(boundary("all SSTABLE", StoreTree.LEVELS));
        return candidates;
    }

    private static Candidate boundary(String name, int level) {
        return new Candidate(name, FormatPolicy.columnarFrom(level), LevelFormat.columnarFrom(level, StoreTree.LEVELS));
    }

    private void learn(Colom db, Mix mix) throws IOException {
        if (mix.update() > 0) {
            var _ = passes.run(List.of(db), mix);
        } else {
            // A pass of reads goes by the clock, and in a cold JVM does too little for the store to choose by.
            Passes.Pass pass = passes.begin(db, mix);
            while (pass.operations() * model.nanos(model.cheapest()) < LEARNING_NANOS && pass.steps() < MAX_STEPS) {
                pass.step();
            }
        }
        db.compact();
    }

    /** Only writes, and then the job's mix until the last level is in the format that the model wants for that. */
    private String switchFromWrites(Colom db) throws IOException {
        learn(db, Job.WRITE_ONLY.mix);
        String before = LevelFormat.describe(formats(db));
        LevelFormat wanted = model.cheapest().getLast();
        long start = System.nanoTime();
        Passes.Pass pass = passes.begin(db, job.mix);
        while (pass.steps() < MAX_STEPS && !hasConverged(db, wanted)) {
            pass.step();
        }
        return "After only writes: " + before + ". After " + Units.whole(pass.operations() * job.mix.scan())
                + " scans in " + Units.tenths(Units.secondsSince(start)) + " s: " + LevelFormat.describe(formats(db))
                + (hasConverged(db, wanted) ? ", and no file in another format." : ", and it had not converged.");
    }

    private static boolean hasConverged(Colom db, LevelFormat wanted) {
        List<LevelFormat> assigned = formats(db);
        return assigned.getLast() == wanted
                && db.stats().levels().stream()
                        .allMatch(level -> level.formats().stream()
                                .allMatch(format -> modelled(format) == assigned.get(level.level())));
    }

    private static List<LevelFormat> formats(Colom db) {
        WorkloadStats used = Collections.max(db.stats().workloads(), Comparator.comparingLong(WorkloadStats::entries));
        return used.formats().stream().map(Validator::modelled).toList();
    }

    private static LevelFormat modelled(Format format) {
        return LevelFormat.valueOf(format.name());
    }

    /** Adds a measurement to each. */
    private void round(List<Candidate> candidates) throws IOException {
        Path copies = dir.resolve("copies");
        try (Closer closer = Closer.create()) {
            List<Colom> stores = new ArrayList<>();
            for (Candidate candidate : candidates) {
                Path copy = copies.resolve(Integer.toString(stores.size()));
                try (Colom origin = open(origin(candidate.formats.getLast()), candidate.policy)) {
                    origin.checkpoint(copy);
                }
                stores.add(open(copy, candidate.policy));
                closer.register(stores.getLast()::close);
            }
            List<Double> nanos = passes.run(stores, job.mix);
            for (int i = 0; i < nanos.size(); i++) {
                candidates.get(i).nanos.add(nanos.get(i));
            }
        }
        Folders.delete(copies);
    }

    private Colom open(Path folder, FormatPolicy policy) {
        return Colom.open(
                folder,
                Options.builder()
                        .spaceWeight(0) // Only times are compared.
                        .formats(policy)
                        .costProfile(profile)
                        .memtableBytes(trial.memtableBytes())
                        .memoryBudget(MEMTABLES_OF_BUDGET * trial.memtableBytes())
                        .tieredLevels(TIERED_LEVELS)
                        .queryThreads(1)
                        .build());
    }
}
