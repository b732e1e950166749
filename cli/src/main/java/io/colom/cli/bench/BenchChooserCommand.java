package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.codecs.ChooserReport;
import io.colom.bench.codecs.ChooserTrial;
import io.colom.cli.command.Count;
import io.colom.cli.command.Folder;
import io.colom.cli.command.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "chooser",
        description = "Retrain the models that choose encodings, and compare them with an exhaustive search on files.")
final class BenchChooserCommand extends FileBenchmarkCommand {
    @Option(names = "--built-in", description = "Judge the built-in models, and train none.")
    boolean builtIn;

    @Option(
            names = "--columns",
            paramLabel = "N",
            converter = Count.class,
            description = "Train on N made-up columns of numbers, and half as many of strings"
                    + " (default: ${DEFAULT-VALUE}).")
    int columns = ChooserTrial.COLUMNS;

    @Option(names = "--seed", paramLabel = "N", description = "Of the training (default: ${DEFAULT-VALUE}).")
    long seed = ChooserTrial.SEED;

    @Option(
            names = "--output",
            paramLabel = "DIR",
            converter = Folder.class,
            description = "Write the models into DIR.")
    @Nullable
    Path output;

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        refuse(builtIn, "--built-in", "--columns", "--seed", "--output");
        String folder = output == null
                ? null
                : Files.createDirectories(output.toAbsolutePath()).toString();
        try (Workspace workspace = openWorkspace()) {
            ChooserTrial trial = new ChooserTrial(importFiles(workspace), rows, builtIn ? 0 : columns, seed, folder);
            publish(workspace.run("chooser", trial, ChooserReport.class, List.of()), out);
        }
    }
}
