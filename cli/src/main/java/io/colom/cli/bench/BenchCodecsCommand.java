package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.codecs.CodecsReport;
import io.colom.bench.codecs.CodecsTrial;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "codecs", description = "Compare the encodings of a file's columns with Parquet, in size and speed.")
final class BenchCodecsCommand extends FileBenchmarkCommand {
    @Option(
            names = "--only",
            paramLabel = "PART",
            split = ",",
            description = "Of files, columns and lines (default: all).")
    List<CodecsTrial.Part> parts = List.of(CodecsTrial.Part.values());

    @Option(
            names = "--millis",
            paramLabel = "N",
            converter = Count.class,
            description = "How long each task is repeated (default: ${DEFAULT-VALUE}).")
    int millis = 20;

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        try (Workspace workspace = openWorkspace()) {
            CodecsTrial trial = new CodecsTrial(importFiles(workspace), Set.copyOf(parts), rows, millis);
            publish(workspace.run("codecs", trial, CodecsReport.class, List.of()), out);
        }
    }
}
