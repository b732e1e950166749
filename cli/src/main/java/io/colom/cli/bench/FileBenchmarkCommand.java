package io.colom.cli.bench;

import io.colom.Colom;
import io.colom.bench.Workspace;
import io.colom.bench.codecs.Imported;
import io.colom.cli.command.Count;
import io.colom.cli.folder.TentativeStore;
import io.colom.cli.input.Progress;
import io.colom.cli.input.ReadOptions;
import io.colom.cli.input.Source;
import io.colom.cli.transfer.ColumnOptions;
import io.colom.cli.transfer.Importer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** A benchmark on the user's own files, which it imports first. */
abstract class FileBenchmarkCommand extends BenchmarkCommand {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "CSV, TSV or JSON Lines files, plain or in gzip, or folders of them.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = "--key",
            paramLabel = "COL",
            split = ",",
            description = "The key columns of every file. Without it, rows are numbered.")
    List<String> key = new ArrayList<>();

    @Option(
            names = "--rows",
            paramLabel = "N",
            converter = Count.class,
            description = "Use only the first N rows of a file (default: ${DEFAULT-VALUE}).")
    int rows = 250_000;

    final List<Imported> importFiles(Workspace workspace) throws IOException {
        ColumnOptions columns = fromArguments(() -> new ColumnOptions(key));
        List<Path> found = filesIn(files);
        if (found.isEmpty()) {
            throw new ParameterException(spec.commandLine(), "there is no file to measure; name one");
        }
        return importAll(found, columns, workspace, this::note);
    }

    static List<Imported> importAll(
            List<Path> files, ColumnOptions columns, Workspace workspace, Consumer<String> notes) throws IOException {
        ReadOptions reading = new ReadOptions();
        List<Imported> sources = new ArrayList<>();
        for (Path file : files) {
            Path store = workspace.sharedFolder().resolve("store-" + sources.size());
            try (Source input = Source.of(file, new Progress(notes));
                    Colom db = Colom.open(store)) {
                new Importer(db, Imported.TABLE, TentativeStore::temporary, _ -> {})
                        .run(List.of(input), reading, columns, null);
            }
            sources.add(new Imported(file.toAbsolutePath().toString(), store.toString()));
        }
        return sources;
    }

    /** The files among some paths, and the delimited and JSON files in the folders among them. */
    static List<Path> filesIn(List<Path> files) throws IOException {
        List<Path> found = new ArrayList<>();
        for (Path path : files) {
            if (Files.isDirectory(path)) {
                try (Stream<Path> inside = Files.list(path)) {
                    inside.filter(file -> file.toString().matches("(?is).*\\.(csv|tsv|jsonl|ndjson)(\\.gz)?"))
                            .sorted()
                            .forEach(found::add);
                }
            } else {
                found.add(path);
            }
        }
        return found;
    }
}
