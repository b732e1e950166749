package io.colom.engine.merge;

import io.colom.compaction.Tree;
import io.colom.compaction.TreeShape;
import io.colom.cost.Cost;
import io.colom.cost.CostModel;
import io.colom.cost.DataCosts;
import io.colom.cost.FormatRevision;
import io.colom.cost.Level;
import io.colom.cost.LevelFormat;
import io.colom.cost.Reasons;
import io.colom.cost.StoreTree;
import io.colom.cost.Usage;
import io.colom.cost.Workload;
import io.colom.engine.base.StoreSettings;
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
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Keeps each keyspace's formats suited to its use. All but {@link #usage} and {@link #outlooks} is for one thread at a
 * time.
 *
 * <p>Two decisions are kept apart. The format of new runs costs nothing to change, and follows the counts of
 * operations. Rewriting old runs costs a compaction, and waits until reads have lost as much to them; so a change of
 * use that does not last wastes no more than it had cost already.
 *
 * <p>Time here is the work that the model predicts, not the clock: an idle store forgets nothing, and the same
 * operations always lead to the same decisions.
 */
public final class FormatAdvisor {
    /** No format is chosen for a keyspace until its counted operations amount to this much work. */
    private static final double LEAST_EVIDENCE_NANOS = 250e6;
    /**
     * The half-life of a keyspace's counts, as a multiple of the work of rewriting the keyspace, since a rewrite is
     * what a wrong choice costs.
     */
    private static final double HALF_LIFE_REWRITES = 4;

    private static final double LEAST_NANOS_PER_BYTE = 1;

    private final StoreSettings settings;
    private final FormatAssignments assignments;
    private final UsageMeter meter;
    private final Versions versions;
    private final Catalog catalog;
    private final Committer committer;

    /**
     * One keyspace's use and formats. The reason for the formats takes some arithmetic, and so is computed on demand.
     */
    public record Outlook(String name, Tree tree, Usage usage, List<RunFormat> formats, Supplier<String> reason) {}

    /** A level whose files in the wrong format are due to be rewritten. */
    record Rewrite(int keyspace, int level) {}

    /** A keyspace as the model sees it. */
    private record Subject(DataCosts costs, StoreTree tree) {
        /**
         * The time to rewrite so many entries in the other format. A rewrite reads one format and writes the other, so
         * the dearer one counts. A table's costs go by its width, so its bytes set a lower bound.
         */
        double rewriteNanos(double entries) {
            double nanosEach = Math.max(
                    costs.of(LevelFormat.SSTABLE).merge().mergeNanosPerEntry(entries),
                    costs.of(LevelFormat.VEST).merge().mergeNanosPerEntry(entries));
            return entries * Math.max(nanosEach, tree.entryBytes() * LEAST_NANOS_PER_BYTE);
        }
    }

    public FormatAdvisor(StoreParts parts, UsageMeter meter) {
        this.meter = meter;
        settings = parts.settings();
        assignments = parts.runs().assignments;
        versions = parts.versions();
        catalog = parts.catalog();
        committer = parts.committer();
    }

    /** Takes in the meter's counts, and commits any change of formats to the manifest. */
    void review() throws IOException {
        Map<Integer, Adaptation> changed = absorb();
        if (!changed.isEmpty()) {
            committer.commitAdaptations(changed);
        }
    }

    /** Takes in the meter's last counts, and gives all that has been learned, for a store that is closing. */
    Map<Integer, Adaptation> conclude() {
        var _ = absorb();
        return assignments.learned();
    }

    /** Takes in the meter's counts, and gives the adaptations of the keyspaces whose formats have changed. */
    private Map<Integer, Adaptation> absorb() {
        Map<Integer, Adaptation> changed = new TreeMap<>();
        meter.takeAll().forEach((keyspace, fresh) -> {
            KeyspaceConfig config = catalog.configs().find(keyspace);
            if (config != null && fresh.operations() > 0 && absorb(config.definition, fresh)) {
                changed.put(keyspace, assignments.learned(keyspace));
            }
        });
        return changed;
    }

    private boolean absorb(KeyspaceDefinition definition, Usage fresh) {
        Tree tree = versions.current().tree(definition.id());
        Subject subject = subject(definition, tree);
        List<LevelFormat> before = modelled(assignments.formats(definition.id()));
        double rewriteNanos = subject.rewriteNanos(subject.tree.entries());
        double halfLifeNanos = Math.max(2 * LEAST_EVIDENCE_NANOS, HALF_LIFE_REWRITES * rewriteNanos);
        Adaptation old = assignments.learned(definition.id());
        Usage usage = old.usage().then(Math.pow(0.5, workNanos(subject, fresh, before) / halfLifeNanos), fresh);

        if (!settings.tuning().adaptive() || (old.formats().isEmpty() && !isEvidence(subject, usage, before))) {
            assignments.learn(definition.id(), old.with(usage));
            return false;
        }
        List<LevelFormat> after = FormatRevision.of(
                before,
                subject.costs,
                subject.tree,
                usage.workload(),
                settings.tuning().spaceWeight());
        List<Double> repaid = new ArrayList<>();
        for (int level = 0; level < Tree.LEVELS; level++) {
            boolean kept = !old.formats().isEmpty() && before.get(level) == after.get(level);
            repaid.add(repay(kept ? old.repaid().get(level) : 0, subject, tree.level(level), after.get(level), fresh));
        }
        List<Cost> savings = model(subject, usage).savings(after);
        assignments.learn(definition.id(), new Adaptation(after, usage, List.copyOf(repaid), savings));
        return !after.equals(before);
    }

    private boolean isEvidence(Subject subject, Usage usage, List<LevelFormat> formats) {
        return usage.operations() > 0 && workNanos(subject, usage, formats) >= LEAST_EVIDENCE_NANOS;
    }

    /**
     * Adds to {@code share} the time that fresh operations lost to a level's files in the wrong format, as a share of
     * the time to rewrite those files. At one, the rewrite is due.
     */
    private double repay(double share, Subject subject, List<Run> level, LevelFormat wanted, Usage fresh) {
        double runs = 0;
        double entries = 0;
        for (Run run : level) {
            List<RunFile> wrong = run.files().stream()
                    .filter(file -> !file.format().name().equals(wanted.name()))
                    .toList();
            runs += (double) wrong.size() / run.fileCount();
            entries += Tree.entries(wrong);
        }
        if (entries == 0) {
            return 0;
        }
        Workload workload = fresh.workload();
        Level reads = subject.tree.standing(workload, runs, entries);
        double weight = settings.tuning().spaceWeight();
        double lostNanos =
                reads.cost(workload, subject.costs.of(wanted.other()), weight).total()
                        - reads.cost(workload, subject.costs.of(wanted), weight).total();
        double added = fresh.operations() * lostNanos / Math.max(1, subject.rewriteNanos(entries));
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
        return isEvidence(subject(definition, tree), learned.usage(), modelled(assignments.formats(definition.id())))
                ? "None have been chosen yet, as happens under a fixed policy."
                : "Too little has been done with it to choose by.";
    }

    /**
     * Describes a keyspace to the cost model. Files tell only the compressed size of an entry; that serves for a plain
     * keyspace, while a table goes by its width.
     */
    private Subject subject(KeyspaceDefinition definition, Tree tree) {
        int columns =
                definition.layout() == null ? 0 : definition.layout().live().size();
        long entries = Tree.entries(tree.files());
        double storedBytes = Math.max(1, (double) Tree.sizeBytes(tree.files()) / Math.max(1, entries));
        DataCosts costs = settings.tuning().profile().get().costsFor(columns, storedBytes);
        double entryBytes = columns > 0 ? Math.max(storedBytes, costs.entryBytes()) : storedBytes;
        TreeShape shape = settings.shape();
        // The largest level tells the steady number of entries: upper levels mostly overwrite, and keep filling and
        // emptying.
        long live = IntStream.range(0, Tree.LEVELS)
                .mapToLong(level -> tree.level(level).stream()
                        .mapToLong(run -> Tree.entries(run.files()))
                        .sum())
                .max()
                .orElseThrow();
        double modelled = Math.max((double) live, StoreTree.entriesIn(shape.memtableBytes(), costs.entryBytes()));
        long budgetBytes =
                Math.min(settings.resources().budget().limitBytes(), Cache.HEAP_BYTES + shape.memtableBytes());
        return new Subject(
                costs, StoreTree.of(modelled, entryBytes, shape.memtableBytes(), budgetBytes, shape.tieredLevels()));
    }

    private CostModel model(Subject subject, Usage usage) {
        return new CostModel(
                subject.costs, subject.tree, usage.workload(), settings.tuning().spaceWeight());
    }

    private double workNanos(Subject subject, Usage usage, List<LevelFormat> formats) {
        return usage.operations() * model(subject, usage).nanos(formats);
    }

    private static List<LevelFormat> modelled(List<RunFormat> formats) {
        return formats.stream()
                .map(format -> format.splitsRows() ? LevelFormat.VEST : LevelFormat.SSTABLE)
                .toList();
    }
}
