package io.colom.cli.store;

import static java.util.stream.Collectors.joining;

import io.colom.Colom;
import io.colom.Format;
import io.colom.LevelStats;
import io.colom.Stats;
import io.colom.WorkloadStats;
import io.colom.bench.TextTable;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import io.colom.table.Table;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "stats", description = "Show what each level holds, why, and how tables' columns are stored.")
public final class StatsCommand extends StoreCommand {
    @Option(
            names = "--json",
            description = "Print one JSON object, with the figures of each level, keyspace and column.")
    boolean json;

    @Override
    public void run(Output out) {
        try (Colom db = openToRead(dir)) {
            if (json) {
                out.line(StatsJson.of(db));
                return;
            }
            Stats stats = db.stats();
            TextTable table = new TextTable(2, List.of("level", "format", "runs", "files", "entries", "bytes"));
            for (LevelStats level : stats.levels()) {
                String formats = level.formats().stream().map(Format::name).collect(joining("+"));
                table.add(row(Integer.toString(level.level()), formats.isEmpty() ? "-" : formats, List.of(level)));
            }
            table.add(row("total", "", stats.levels()));
            table.lines().forEach(out::line);
            out.line("");
            out.line("keyspaces: " + String.join(", ", db.keyspaces()));
            out.line("tables: " + (db.tables().isEmpty() ? "-" : String.join(", ", db.tables())));
            out.line("unflushed: " + stats.memtableBytes() + " bytes of memory");
            out.line("kernels: " + stats.kernels());
            OperationsReport.lines(db, stats).forEach(out::line);
            for (WorkloadStats workload : stats.workloads()) {
                if (workload.entries() > 0 || workload.updates() > 0) {
                    out.line("");
                    out.line(workload.toString());
                    Stream.of(workload.reason().split("(?<=\\.) ", -1)).forEach(sentence -> out.line("  " + sentence));
                }
            }
            for (String name : db.tables()) {
                out.line("");
                Table rows = db.table(name);
                ColumnReport.lines(db, rows).forEach(out::line);
                if (rows.diskBudget() > 0) {
                    out.line("disk budget: " + rows.diskBytes() + " of " + rows.diskBudget() + " bytes are used");
                }
            }
        }
    }

    private static List<String> row(String name, String formats, List<LevelStats> levels) {
        return List.of(
                name,
                formats,
                sum(levels, LevelStats::runs),
                sum(levels, LevelStats::files),
                sum(levels, LevelStats::entries),
                sum(levels, LevelStats::bytes));
    }

    private static String sum(List<LevelStats> levels, ToLongFunction<LevelStats> figure) {
        return Long.toString(levels.stream().mapToLong(figure).sum());
    }
}
