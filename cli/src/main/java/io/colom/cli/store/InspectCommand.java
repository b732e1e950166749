package io.colom.cli.store;

import io.colom.cli.command.CommandException;
import io.colom.cli.command.Output;
import io.colom.cli.command.Subcommand;
import io.colom.engine.admin.Inspector;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Explain one file of a store: a run, a log or a manifest.")
public final class InspectCommand extends Subcommand {
    @Parameters(paramLabel = "FILE", description = "The file.")
    Path file;

    @Option(names = "--verbose", description = "Go into every part of the file.")
    boolean verbose;

    @Override
    public void run(Output out) throws NoSuchFileException {
        if (Files.notExists(file)) {
            throw new NoSuchFileException(file.toString());
        }
        if (Files.isDirectory(file)) {
            throw new CommandException(file + " is a folder; name a file in it, or use 'colom stats'");
        }
        Inspector.describe(file, verbose, out::line);
    }
}
