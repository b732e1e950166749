package io.colom.engine.merge;

import io.colom.compaction.Tree;
import io.colom.compaction.TreeShape;
import io.colom.cost.CostModel;
import io.colom.cost.Experience;
import io.colom.cost.FormatRevision;
import io.colom.cost.KeyspaceModel;
import io.colom.cost.Level;
import io.colom.cost.LevelFormat;
import io.colom.cost.Reasons;
import io.colom.cost.TimedOperation;
import io.colom.cost.Usage;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.base.Tuning;
import io.colom.engine.base.UsageMeter;
import io.colom.engine.manifest.Adaptation;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.Committer;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.Version;
import io.colom.engine.state.Versions;
import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.RunFormat;
import io.colom.run.memory.Cache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each keyspace's formats suited to its use. All but {@link #usage} and {@link #outlooks} is for one thread at a
 * time.
 *
 * <p>Two decisions are kept apart. The format of new runs costs nothing to change, and follows the counts of
 * operations. Rewriting old runs costs a compaction, and waits until reads have lost as much to them; so a change of
 * use that does not last wastes no more than it had cost already.
 *
 * <p>Time here is the work that the profile predicts, not the clock, so an idle store forgets nothing. The clock comes
 * in only through each keyspace's {@link KeyspaceLearner}, which corrects the costs. Without a stopwatch there is none,
 * and the same operations always lead to the same decisions.
 */
public final class FormatAdvisor {
    /** No format is chosen for a keyspace until its counted operations amount to this much work. */
    private static final double LEAST_EVIDENCE_NANOS = 250e6;
    /**
     * The half-life of a keyspace's counts, as a multiple of the work of rewriting the keyspace, since a rewrite is
     * what a wrong choice costs.
     */
    private static final double HALF_LIFE_REWRITES = 4;

    /** Measured times fade with the counts, but no quicker than this, since a machine has slow spells. */
    private static final double LEAST_HALF_LIFE_OF_TIMES = 2e9;

    private final StoreSettings settings;
    private final FormatAssignments assignments;
    private final UsageMeter meter;
    private final Versions versions;
    private final Catalog catalog;
    private final Committer committer;
    private final JobMeter jobs;
    private final Map<Integer, KeyspaceLearner> learners = new HashMap<>();

    /**
     * One keyspace's use and formats. The reason for the formats takes some arithmetic, and so is computed on demand.
     */
    public record Outlook(String name, Tree tree, Usage usage, List<RunFormat> formats, Supplier<String> reason) {}

    /** A level whose files in the wrong format are due to be rewritten. */
    record Rewrite(int keyspace, int level) {}

    /** What has been counted and timed in one keyspace since the last review. */
    private record News(Usage usage, List<JobMeter.Report> jobs, List<TimedOperation> operations) {}

    public FormatAdvisor(StoreParts parts, UsageMeter meter) {
        this.meter = meter;
        settings = parts.settings();
        assignments = parts.runs().assignments;
        jobs = parts.runs().meter;
        versions = parts.versions();
        catalog = parts.catalog();
        committer = parts.committer();
    }

    /** Takes in the meter's counts, and commits any change of formats to the manifest. */
    void review() throws IOException {
        Map<Integer, Adaptation> changed = absorb(false);
        if (!changed.isEmpty()) {
            committer.commitAdaptations(changed);
        }
    }

    /** Takes in the meter's last counts, and gives all that has been learned, for a store that is closing. */
    Map<Integer, Adaptation> conclude() {
        var _ = absorb(true);
        return assignments.learned();
    }

    /** Takes in the meter's counts, and gives the adaptations of the keyspaces whose formats have changed. */
    private Map<Integer, Adaptation> absorb(boolean closing) {
        Map<Integer, Adaptation> changed = new TreeMap<>();
        Map<Integer, Usage> usages = meter.takeAll();
        Map<Integer, List<JobMeter.Report>> reports = jobs.takeAll();
        Map<Integer, List<TimedOperation>> operations = meter.times.takeAll();
        SortedSet<Integer> keyspaces = new TreeSet<>(usages.keySet());
        keyspaces.addAll(reports.keySet());
        keyspaces.addAll(closing ? learners.keySet() : Set.of());
        for (int keyspace : keyspaces) {
            KeyspaceConfig config = catalog.configs().find(keyspace);
            News news = new News(
                    usages.getOrDefault(keyspace, Usage.NONE),
                    reports.getOrDefault(keyspace, List.of()),
                    operations.getOrDefault(keyspace, List.of()));
            if (config != null && absorb(config.definition, news, closing)) {
                changed.put(keyspace, assignments.learned(keyspace));
            }
        }
        learners.keySet().removeIf(keyspace -> catalog.configs().find(keyspace) == null);
        return changed;
    }

    private boolean absorb(KeyspaceDefinition definition, News news, boolean closing) {
        int keyspace = definition.id();
        Tree tree = versions.current().tree(keyspace);
        Adaptation old = assignments.learned(keyspace);
        KeyspaceModel known = describe(definition, tree, old.experience());
        List<LevelFormat> before = modelled(assignments.formats(keyspace));
        double rewriteNanos = known.rewriteNanos(known.tree().entries());
        double halfLifeNanos = Math.max(2 * LEAST_EVIDENCE_NANOS, HALF_LIFE_REWRITES * rewriteNanos);
        double freshNanos = workNanos(known, news.usage, before);
        Usage usage = old.usage().then(Math.pow(0.5, freshNanos / halfLifeNanos), news.usage);

        if (!settings.tuning().adaptive()
                || usage.operations() == 0
                || (old.formats().isEmpty() && workNanos(known, usage, before) < LEAST_EVIDENCE_NANOS)) {
            assignments.learn(keyspace, old.with(usage));
            return false;
        }
        KeyspaceLearner learner = learnerOf(keyspace, old.experience());
        Usage fresh = news.usage;
        if (learner != null) {
            if (!learner.gather(fresh, freshNanos, news.jobs, news.operations)
                    && !closing
                    && !old.formats().isEmpty()) {
                assignments.learn(keyspace, old.with(usage));
                return false;
            }
            fresh = learner.takeUsage(Math.max(LEAST_HALF_LIFE_OF_TIMES, halfLifeNanos));
            known = learner.learn(tree, usage.workload(), before, each -> describe(definition, tree, each));
        }
        double weight = settings.tuning().spaceWeight();
        List<LevelFormat> after = FormatRevision.of(before, known, usage.workload(), weight);
        List<Double> repaid = new ArrayList<>();
        for (int level = 0; level < Tree.LEVELS; level++) {
            boolean kept = !old.formats().isEmpty() && before.get(level) == after.get(level);
            repaid.add(repay(kept ? old.repaid().get(level) : 0, known, tree, level, after.get(level), fresh));
        }
        CostModel model = known.corrected(usage.workload(), weight);
        assignments.learn(
                keyspace, new Adaptation(after, usage, List.copyOf(repaid), model.savings(after), known.experience()));
        if (learner != null) {
            learner.orderTrials(known, model, after, tree, fresh.operations());
        }
        return !after.equals(before);
    }

    private @Nullable KeyspaceLearner learnerOf(int keyspace, Experience stored) {
        Tuning tuning = settings.tuning();
        return tuning.stopwatch() == null
                ? null
                : learners.computeIfAbsent(
                        keyspace,
                        _ -> new KeyspaceLearner(
                                keyspace,
                                assignments.trials,
                                stored,
                                tuning.profile().get()));
    }

    /**
     * Adds to {@code share} the time that fresh operations lost to a level's files in the wrong format, as a share of
     * the time to rewrite those files. At one, the rewrite is due.
     */
    private double repay(double share, KeyspaceModel known, Tree tree, int level, LevelFormat wanted, Usage fresh) {
        double runs = 0;
        double entries = 0;
        for (Run run : tree.level(level)) {
            List<RunFile> wrong = run.files().stream()
                    .filter(file -> !file.format().name().equals(wanted.name()))
                    .toList();
            runs += (double) wrong.size() / run.fileCount();
            entries += Tree.entries(wrong);
        }
        if (entries == 0 || fresh.operations() == 0) {
            return entries == 0 ? 0 : share;
        }
        CostModel model = known.corrected(fresh.workload(), settings.tuning().spaceWeight());
        // The cost is that of the whole level, whose size decides what is cached and what is on disk.
        List<RunFile> all =
                tree.level(level).stream().flatMap(run -> run.files().stream()).toList();
        double wrongShare = entries / Tree.entries(all);
        Level reads = known.tree().standing(fresh.workload(), runs / wrongShare, entries / wrongShare);
        double lostNanos = wrongShare
                * (model.cost(level, reads, wanted.other()).total()
                        - model.cost(level, reads, wanted).total());
        double added = fresh.operations() * lostNanos / Math.max(1, known.correctedRewriteNanos(entries));
        return Math.clamp(share + added, 0, Adaptation.MAX_COUNT);
    }

    List<Rewrite> dueRewrites() {
        List<Rewrite> due = new ArrayList<>();
        if (settings.tuning().adaptive()) {
            assignments.learned().forEach((keyspace, learned) -> {
                List<Double> shares = learned.repaid();
                IntStream.range(0, shares.size())
                        .filter(level -> shares.get(level) >= 1)
                        .forEach(level -> due.add(new Rewrite(keyspace, level)));
            });
        }
        return due;
    }

    /** How a keyspace has been used lately. Thread-safe. */
    public Usage usage(int keyspace) {
        return assignments.learned(keyspace).usage().then(1, meter.peek(keyspace));
    }

    /** The use, as {@code usages} tells it by id, and the formats of every keyspace, sorted by name. Thread-safe. */
    public List<Outlook> outlooks(Version version, IntFunction<Usage> usages) {
        List<Outlook> outlooks = new ArrayList<>();
        new TreeMap<>(catalog.definitions()).forEach((name, definition) -> {
            Tree tree = version.tree(definition.id());
            Adaptation learned = assignments.learned(definition.id());
            Usage usage = usages.apply(definition.id());
            List<RunFormat> formats = assignments.formats(definition.id());
            if (definition.view() == null) {
                outlooks.add(new Outlook(name, tree, usage, formats, () -> reason(definition, tree, learned)));
            }
        });
        return outlooks;
    }

    private String reason(KeyspaceDefinition definition, Tree tree, Adaptation learned) {
        if (!settings.tuning().adaptive()) {
            return "The format policy fixes them.";
        }
        if (!learned.formats().isEmpty()) {
            return Reasons.explain(learned.formats(), learned.savings());
        }
        KeyspaceModel known = describe(definition, tree, learned.experience());
        return workNanos(known, learned.usage(), modelled(assignments.formats(definition.id()))) >= LEAST_EVIDENCE_NANOS
                ? "None have been chosen yet, as happens under a fixed policy."
                : "Too little has been done with it to choose by.";
    }

    private KeyspaceModel describe(KeyspaceDefinition definition, Tree tree, Experience experience) {
        int columns =
                definition.layout() == null ? 0 : definition.layout().live().size();
        long entries = Tree.entries(tree.files());
        double storedBytes = Math.max(1, (double) Tree.sizeBytes(tree.files()) / Math.max(1, entries));
        TreeShape shape = settings.shape();
        // The largest level tells the steady number of entries: upper levels mostly overwrite, and keep filling and
        // emptying.
        long live = IntStream.range(0, Tree.LEVELS)
                .mapToLong(level -> tree.level(level).stream()
                        .mapToLong(run -> Tree.entries(run.files()))
                        .sum())
                .max()
                .orElseThrow();
        long budgetBytes =
                Math.min(settings.resources().budget().limitBytes(), Cache.HEAP_BYTES + shape.memtableBytes());
        return KeyspaceModel.of(
                settings.tuning().profile().get(),
                columns,
                (double) live,
                storedBytes,
                experience,
                new KeyspaceModel.Memory(shape.memtableBytes(), budgetBytes, shape.tieredLevels()));
    }

    /** The time that the profile predicts for some operations. The weight on space is no work. */
    private static double workNanos(KeyspaceModel known, Usage usage, List<LevelFormat> formats) {
        return usage.operations() == 0
                ? 0
                : usage.operations() * new CostModel(known.costs(), known.tree(), usage.workload(), 0).nanos(formats);
    }

    private static List<LevelFormat> modelled(List<RunFormat> formats) {
        return formats.stream().map(FormatTrials::modelled).toList();
    }
}
