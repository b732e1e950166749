package io.colom.cli.bench;

import static java.util.Objects.requireNonNullElse;

import io.colom.Colom;
import io.colom.bench.Workspace;
import io.colom.bench.calibration.Calibration;
import io.colom.bench.calibration.Data;
import io.colom.cli.command.ByteSize;
import io.colom.cli.command.CommandException;
import io.colom.cli.command.Count;
import io.colom.cli.command.Folder;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import io.colom.cost.ProfileText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "calibrate",
        description = "Measure both formats on this machine, and save a profile for the cost model.")
public final class CalibrateCommand extends WorkspaceCommand {
    @Option(
            names = "--output",
            paramLabel = "FILE",
            description = "Where to save the profile (default: ${DEFAULT-VALUE}).")
    Path output = Path.of("colom.profile");

    @Option(
            names = "--key-bytes",
            paramLabel = "N",
            description = "Measure entries with keys of this size (default: 16).")
    @Nullable
    Integer keyBytes;

    @Option(
            names = "--value-bytes",
            paramLabel = "N",
            description = "Measure entries with values of this size (default: 128).")
    @Nullable
    Integer valueBytes;

    @Option(names = "--columns", paramLabel = "N", description = "Measure a generated table of N columns.")
    @Nullable
    Integer columns;

    @Option(
            names = "--store",
            paramLabel = "DIR",
            converter = Folder.class,
            description = "Measure a sample of this store.")
    @Nullable
    Path store;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "The store's table or keyspace (default: ${DEFAULT-VALUE}).")
    String name = "default";

    @Option(
            names = "--size",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "Data in the largest store measured (default: 32m).")
    long bytes = 32L << 20;

    @Mixin
    MemoryOptions memory;

    @Option(
            names = "--millis",
            paramLabel = "N",
            converter = Count.class,
            description = "Length of each spell of reads (default: ${DEFAULT-VALUE}).")
    int spellMillis = 20;

    @Override
    void checkWritable() {
        ReportFiles.checkWritable(output);
    }

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        Calibration calibration = fromArguments(() -> {
            refuse(store != null, "--store", "--key-bytes", "--value-bytes", "--columns");
            refuse(store == null, "generated data; add --store", "--name");
            return new Calibration(kinds(), bytes, spellMillis, memory.budgetBytes, memory.memtableBytes());
        });
        try (Workspace workspace = openWorkspace()) {
            Calibration.Result result = calibration.run(workspace);
            Files.writeString(output, ProfileText.format(result.profile()));
            result.lines().forEach(out::line);
            note("saved the profile as " + output);
        }
    }

    private List<Data> kinds() {
        if (store != null) {
            try (Colom db = StoreCommand.openToRead(store)) {
                if (!db.tables().contains(name) && !db.keyspaces().contains(name)) {
                    throw new CommandException("there is no table or keyspace '" + name + "' in " + store);
                }
            }
            return List.of(Data.sample(store, name));
        }
        List<Data> kinds = new ArrayList<>();
        if (keyBytes != null || valueBytes != null) {
            kinds.add(Data.entries(requireNonNullElse(keyBytes, 16), requireNonNullElse(valueBytes, 128)));
        }
        if (columns != null) {
            kinds.add(Data.table(columns));
        }
        return kinds.isEmpty() ? Data.STANDARD : kinds;
    }
}
