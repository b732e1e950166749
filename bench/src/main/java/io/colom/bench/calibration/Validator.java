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
import io.colom.cost.DataShape;
import io.colom.cost.Experience;
import io.colom.cost.KeyspaceModel;
import io.colom.cost.LevelFormat;
import io.colom.cost.Profile;
import io.colom.cost.ProfileText;
import io.colom.cost.StoreTree;
import io.colom.engine.admin.StoredAdaptations;
import io.colom.engine.manifest.Adaptation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The stores of a {@link ValidationTrial}. Three adaptive stores learn the workload: one from the given profile, and
 * one each from a profile that has a format's times wrong by half. Every pass begins on a fresh checkpoint of the
 * first, so all assignments start from the very same files, or from their rewrite in the other format.
 */
final class Validator {
    /** Enough for merges to use both tiered levels on their way to the last. */
    static final int MEMTABLES_OF_DATA = 25;
    /** So that the data is about three times the size of the cache. */
    static final int MEMTABLES_OF_BUDGET = 8;

    private static final int TIERED_LEVELS = 2;
    private static final String GIVEN = "as given";

    private final Validation settings;
    private final Job job;
    private final Path dir;
    private final Dataset dataset;
    private final Passes passes;

    private record Candidate(String name, FormatPolicy policy, List<LevelFormat> formats, List<Double> nanos) {
        Candidate(String name, FormatPolicy policy, List<LevelFormat> formats) {
            this(name, policy, formats, new ArrayList<>());
        }
    }

    /** An adaptive store that has learned the workload, with its model and the one that its profile alone gives. */
    private record Learned(String name, List<LevelFormat> formats, CostModel model, CostModel before, String history) {}

    Validator(ValidationTrial trial, Path dir) {
        this.dir = dir;
        settings = trial.settings();
        job = trial.job();
        long memtableBytes = settings.memtableBytes();
        dataset = job.data.generate(bytes -> (int) (MEMTABLES_OF_DATA * StoreTree.entriesIn(memtableBytes, bytes)));
        passes = new Passes(dataset, job.zipfian, settings, dir);
    }

    ValidationReport.Outcome measure() throws IOException {
        List<Learned> learned = learnFromEachProfile();
        List<Candidate> candidates = boundaries();
        for (Learned each : learned) {
            if (indexOf(each.formats, candidates) < 0) {
                candidates.add(candidates.size() - 1, fixed(LevelFormat.describe(each.formats), each.formats));
            }
        }
        List<Candidate> fixed = List.copyOf(candidates);
        candidates.add(new Candidate(ValidationReport.ADAPTIVE, FormatPolicy.adaptive(), learned.getFirst().formats));
        long start = System.nanoTime();
        for (int round = 1; round <= settings.rounds() || Units.secondsSince(start) < settings.seconds(); round++) {
            System.err.println("round " + round);
            round(candidates);
        }
        String setup = job.mix.describe() + (job.zipfian ? ", Zipfian" : "") + "; " + Units.whole(dataset.size()) + " "
                + (dataset.columns() > 0 ? "rows in " : "") + job.data.describe() + "; data at levels "
                + passes.usedLevels + "; medians of " + fixed.getFirst().nanos.size();
        return new ValidationReport.Outcome(
                job.label,
                setup,
                candidates.stream()
                        .map(each -> new ValidationReport.Assignment(each.name, each.formats, each.nanos))
                        .toList(),
                learned.stream().map(each -> start(each, fixed)).toList());
    }

    private ValidationReport.Start start(Learned learned, List<Candidate> fixed) {
        List<String> corrections = learned.model.corrections().describe();
        return new ValidationReport.Start(
                learned.name,
                indexOf(learned.formats, fixed),
                fixed.stream().map(each -> learned.model.nanos(each.formats)).toList(),
                fixed.stream().map(each -> learned.before.nanos(each.formats)).toList(),
                "chose " + LevelFormat.describe(learned.formats) + " (" + learned.history + "). Corrections: "
                        + (corrections.isEmpty() ? "none" : String.join("; ", corrections)));
    }

    /** Also leaves the stores from which the passes start. */
    private List<Learned> learnFromEachProfile() throws IOException {
        Profile given = settings.profile().isEmpty()
                ? Profile.builtIn()
                : ProfileText.parse(Files.readAllBytes(Path.of(settings.profile())));
        List<Learned> learned = new ArrayList<>(List.of(learn(GIVEN, given)));
        for (LevelFormat format : LevelFormat.values()) {
            Profile wrong = new Profile(
                    given.machine(),
                    given.kinds().stream()
                            .map(kind -> kind.withTimes(format, 0.5))
                            .toList());
            learned.add(learn(format + " halved", wrong));
        }
        for (LevelFormat format : LevelFormat.values()) {
            try (Colom db = open(folderOf(GIVEN), FormatPolicy.adaptive(), GIVEN)) {
                db.checkpoint(origin(format));
            }
            try (Colom db = open(origin(format), FormatPolicy.all(formatOf(format)), GIVEN)) {
                db.compact();
            }
        }
        return learned;
    }

    private Learned learn(String name, Profile profile) throws IOException {
        System.err.println("learning from the profile " + name);
        Files.writeString(profileOf(name), ProfileText.format(profile));
        String history;
        WorkloadStats stats;
        List<LevelFormat> formats;
        try (Colom db = open(folderOf(name), FormatPolicy.adaptive(), name)) {
            Learner learner = new Learner(db, job, dataset, passes);
            history = learner.learn(settings.learnSeconds());
            stats = learner.stats();
            formats = learner.formats();
        }
        Experience experience = StoredAdaptations.read(folderOf(name))
                .getOrDefault(stats.name(), Adaptation.NONE)
                .experience();
        Profile stored = ProfileText.parse(Files.readAllBytes(profileOf(name)));
        // The store's model has only what the store found out. The profile alone is told the data's size and skew.
        Experience told = Experience.of(new DataShape(dataset.entryBytes(), 0, job.zipfian));
        return new Learned(name, formats, model(stored, stats, experience), model(stored, stats, told), history);
    }

    private CostModel model(Profile profile, WorkloadStats stats, Experience experience) {
        long memtableBytes = settings.memtableBytes();
        return KeyspaceModel.of(
                        profile,
                        dataset.columns(),
                        dataset.size(),
                        (double) stats.bytes() / stats.entries(),
                        experience,
                        new KeyspaceModel.Memory(memtableBytes, MEMTABLES_OF_BUDGET * memtableBytes, TIERED_LEVELS))
                .corrected(job.workload(dataset), settings.spaceWeight());
    }

    private Path folderOf(String start) {
        return dir.resolve(start.toLowerCase(Locale.ROOT).replace(' ', '-'));
    }

    private Path profileOf(String start) {
        return Path.of(folderOf(start) + ".profile");
    }

    /** The store from which assignments with this format at the last level start. */
    private Path origin(LevelFormat last) {
        return dir.resolve(last.name());
    }

    /** The place of the candidate that has these formats wherever there is data, or -1. */
    private int indexOf(List<LevelFormat> formats, List<Candidate> candidates) {
        for (int i = 0; i < candidates.size(); i++) {
            List<LevelFormat> its = candidates.get(i).formats;
            if (passes.usedLevels.stream().allMatch(level -> its.get(level) == formats.get(level))) {
                return i;
            }
        }
        return -1;
    }

    /** Boundaries that differ only at levels without data are one experiment, and are measured as one. */
    private List<Candidate> boundaries() {
        List<Candidate> candidates = new ArrayList<>();
        int first = 0;
        for (int last : passes.usedLevels) {
            String name = first == 0 ? "all VEST" : "VEST from " + first;
            candidates.add(fixed(name, LevelFormat.columnarFrom(first, StoreTree.LEVELS)));
            first = last + 1;
        }
        candidates.add(fixed("all SSTABLE", LevelFormat.columnarFrom(StoreTree.LEVELS, StoreTree.LEVELS)));
        return candidates;
    }

    private static Candidate fixed(String name, List<LevelFormat> formats) {
        return new Candidate(
                name,
                FormatPolicy.perLevel(formats.stream().map(Validator::formatOf).toArray(Format[]::new)),
                formats);
    }

    private static Format formatOf(LevelFormat format) {
        return format == LevelFormat.VEST ? Format.VEST : Format.SSTABLE;
    }

    /** Adds a measurement to each. */
    private void round(List<Candidate> candidates) throws IOException {
        Path copies = dir.resolve("copies");
        try (Closer closer = Closer.create()) {
            List<Colom> stores = new ArrayList<>();
            for (Candidate candidate : candidates) {
                Path copy = copies.resolve(Integer.toString(stores.size()));
                try (Colom origin = open(origin(candidate.formats.getLast()), candidate.policy, GIVEN)) {
                    origin.checkpoint(copy);
                }
                stores.add(open(copy, candidate.policy, GIVEN));
                closer.register(stores.getLast()::close);
            }
            List<Double> nanos = passes.run(stores, job.mix);
            for (int i = 0; i < nanos.size(); i++) {
                candidates.get(i).nanos.add(nanos.get(i));
            }
        }
        Folders.delete(copies);
    }

    private Colom open(Path folder, FormatPolicy policy, String start) {
        return Colom.open(
                folder,
                Options.builder()
                        .spaceWeight(settings.spaceWeight())
                        .formats(policy)
                        .costProfile(CostProfile.read(profileOf(start)))
                        .memtableBytes(settings.memtableBytes())
                        .memoryBudget(MEMTABLES_OF_BUDGET * settings.memtableBytes())
                        .tieredLevels(TIERED_LEVELS)
                        .queryThreads(1)
                        .build());
    }
}
