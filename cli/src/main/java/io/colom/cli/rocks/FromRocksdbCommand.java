package io.colom.cli.rocks;

import io.colom.cli.command.Folder;
import io.colom.cli.command.Output;
import io.colom.cli.command.Subcommand;
import io.colom.cli.command.TimeSpan;
import io.colom.cli.folder.Staging;
import io.colom.cli.input.Progress;
import io.colom.cli.rocks.Copier.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

@Command(name = "from-rocksdb", description = "Copy a RocksDB database into a new store, and verify the copy.")
public final class FromRocksdbCommand extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "SOURCE",
            converter = Folder.class,
            description = "RocksDB's folder, which is only read.")
    Path source;

    @Parameters(
            index = "1",
            paramLabel = "TARGET",
            converter = Folder.class,
            description = "An absent or empty folder for the new store.")
    Path target;

    @Option(names = "--dry-run", description = "Read and check all of SOURCE, and write nothing.")
    boolean dryRun;

    @Option(names = "--only", paramLabel = "FAMILY", description = "Copy only this column family. Repeat it for more.")
    List<String> only = new ArrayList<>();

    @Option(names = "--skip", paramLabel = "FAMILY", description = "Leave this column family out. Repeat it for more.")
    List<String> skip = new ArrayList<>();

    @Option(
            names = "--sort-bytewise",
            paramLabel = "FAMILY",
            description = "Copy this column family though it has another comparator; its keys change their order.")
    List<String> resorted = new ArrayList<>();

    @Option(
            names = "--wal-dir",
            paramLabel = "DIR",
            converter = Folder.class,
            description = "Where the write-ahead logs are. Without it, none outside SOURCE is read.")
    @Nullable
    Path walDir;

    @Option(
            names = "--ttl",
            paramLabel = "[FAMILY=]TIME",
            description = "The time to live of a TtlDB or under FIFO compaction, such as 3600s, 7d or never "
                    + "(default: what SOURCE records).")
    List<String> timesToLive = new ArrayList<>();

    @Option(
            names = "--merge-operator",
            paramLabel = "NAME",
            description = "uint64add, stringappend, max, put or bytesxor, where an old TtlDB does not record it.")
    @Nullable
    String operator;

    @Option(
            names = "--delimiter",
            paramLabel = "TEXT",
            description = "What StringAppendOperator puts between values, where SOURCE does not record it.")
    @Nullable
    String delimiter;

    @Override
    public void run(Output out) throws IOException {
        refuse(!only.isEmpty(), "--only", "--skip");
        Choices choices = fromArguments(this::choices);
        if (dryRun) {
            Staging.check(target, source);
            try (RocksSource rocks = RocksSource.open(source, choices)) {
                print(out, new Copier(rocks, new Progress(this::note)).survey(), rocks.skipped(), "would copy");
            }
            return;
        }
        try (Staging staging = stage(target, source);
                RocksSource rocks = RocksSource.open(source, choices)) {
            Copier copier = new Copier(rocks, new Progress(this::note));
            copier.copy(staging.folder());
            List<Report> reports = copier.verify(staging.folder());
            staging.publish();
            print(out, reports, rocks.skipped(), "copied and verified");
        }
    }

    private Choices choices() {
        if (operator != null && !RocksOperator.NAMES.contains(operator)) {
            throw new IllegalArgumentException(
                    "--merge-operator takes one of " + String.join(", ", RocksOperator.NAMES));
        }
        // The empty name, which no keyspace can have, stands for all families.
        Map<String, Duration> byFamily = new HashMap<>();
        for (String given : timesToLive) {
            int equals = given.lastIndexOf('=');
            String family = given.substring(0, Math.max(equals, 0));
            if (byFamily.put(family, timeToLive(given.substring(equals + 1))) != null) {
                throw new IllegalArgumentException("--ttl " + given + " contradicts an earlier --ttl");
            }
        }
        Duration ofAll = byFamily.remove("");
        return new Choices(walDir, only, skip, resorted, operator, delimiter, ofAll, byFamily);
    }

    /** Zero for never, as in RocksDB. */
    private static Duration timeToLive(String text) {
        try {
            return text.matches("never|0s?") ? Duration.ZERO : new TimeSpan().convert(text);
        } catch (TypeConversionException e) {
            throw new IllegalArgumentException("--ttl takes 'never' or a time, and " + e.getMessage(), e);
        }
    }

    private void print(Output out, List<Report> reports, List<String> skipped, String outcome) {
        for (Report report : reports) {
            Duration timeToLive = report.timeToLive();
            out.line("keyspace '" + report.name() + "': " + entries(report.entries())
                    + (timeToLive == null ? "" : ", time to live " + TimeSpan.format(timeToLive))
                    + (report.expired() == 0 ? "" : ", " + report.expired() + " expired and left out"));
            report.differences().forEach(difference -> note("column family '" + report.name() + "': " + difference));
        }
        skipped.forEach(name -> out.line("skipped column family '" + name + "'"));
        out.line(outcome + " "
                + entries(reports.stream().mapToLong(Report::entries).sum()));
    }

    private static String entries(long count) {
        return count + (count == 1 ? " entry" : " entries");
    }
}
