package io.colom.cli.bench;

import io.colom.Colom;
import io.colom.WorkloadStats;
import io.colom.bench.simulation.PlanReport;
import io.colom.cli.command.CommandException;
import io.colom.cli.command.Folder;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import io.colom.cost.Experience;
import io.colom.cost.LevelFormat;
import io.colom.cost.Mix;
import io.colom.cost.Workload;
import io.colom.engine.admin.StoredAdaptations;
import io.colom.engine.manifest.Adaptation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "plan", description = "Show which format each level should have for a workload, and why.")
public final class PlanCommand extends ModelCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "DIR",
            converter = Folder.class,
            description = "A store, whose sizes, mix and measured costs are used.")
    @Nullable
    Path dir;

    @Option(names = "--name", paramLabel = "NAME", description = "Only this table or keyspace of the store.")
    @Nullable
    String name;

    @Override
    public void run(Output out) throws IOException {
        refuse(dir == null, "a plan without a store", "--name");
        if (dir == null) {
            PlanReport.lines(scenario()).forEach(out::line);
            return;
        }
        List<String> lines = new ArrayList<>();
        try (Colom db = StoreCommand.openToRead(dir)) {
            Map<String, Adaptation> learned = StoredAdaptations.read(dir);
            for (WorkloadStats stats : select(db.stats().workloads())) {
                int width = db.tables().contains(stats.name())
                        ? db.table(stats.name()).schema().columns().size()
                        : 0;
                lines.addAll(
                        List.of("", stats.name() + ", now written as " + LevelFormat.describe(stats.formats()), ""));
                Experience experience =
                        learned.getOrDefault(stats.name(), Adaptation.NONE).experience();
                lines.addAll(PlanReport.lines(scenario(subject(stats, width, experience))));
            }
        }
        lines.stream().skip(1).forEach(out::line);
    }

    private List<WorkloadStats> select(List<WorkloadStats> all) {
        List<WorkloadStats> named = all.stream()
                .filter(stats -> name == null || stats.name().equals(name))
                .toList();
        if (named.isEmpty()) {
            throw new CommandException("there is no table or keyspace '" + name + "' in " + dir);
        }
        List<WorkloadStats> known = named.stream()
                .filter(stats -> stats.entries() > 0 && (hasMix() || isUsed(stats)))
                .toList();
        if (known.isEmpty()) {
            throw new CommandException(
                    named.stream().anyMatch(stats -> stats.entries() > 0)
                            ? "no operations have been seen there yet; give --mix, --ycsb or -P"
                            : "there is no data there to plan for");
        }
        return known;
    }

    private static boolean isUsed(WorkloadStats stats) {
        return stats.gets() + stats.ranges() + stats.updates() + stats.scans() > 0;
    }

    /** What has not been observed keeps its default. */
    private Subject subject(WorkloadStats stats, int width, Experience experience) {
        Workload usual = defaults().workload();
        Workload observed = new Workload(
                isUsed(stats) ? new Mix(stats.gets(), stats.ranges(), stats.updates(), stats.scans()) : usual.mix(),
                stats.gets() > 0 ? stats.hitRate() : usual.hitRate(),
                stats.ranges() > 0 ? stats.entriesPerRange() : usual.rangeEntries(),
                stats.scans() > 0 ? stats.rowsPerScan() : usual.scanRows(),
                stats.scans() > 0 ? stats.columnShare() : usual.columnShare(),
                experience.shape().skewed());
        return new Subject(
                observed,
                width,
                Math.max(1, (double) stats.bytes() / stats.entries()),
                (double) stats.entries(),
                experience);
    }
}
