package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.cli.command.Folder;
import io.colom.cli.command.Subcommand;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** A subcommand that measures in JVMs of their own, within a temporary folder. */
abstract class WorkspaceCommand extends Subcommand {
    @Option(
            names = "--dir",
            paramLabel = "DIR",
            converter = Folder.class,
            description = "Work in a temporary folder inside DIR (default: the system's).")
    Path dir = Path.of(System.getProperty("java.io.tmpdir"));

    @Option(names = "--jvm-option", paramLabel = "OPTION", description = "Pass an option to each measured JVM.")
    List<String> jvmOptions = new ArrayList<>();

    /** Better to hear now than after the work that a result cannot be saved. */
    abstract void checkWritable();

    final Workspace openWorkspace() throws IOException {
        CommandLine parent = spec.commandLine().getParent();
        if (parent.getParseResult().matchedOptions().stream()
                .anyMatch(option -> option.scopeType() != ScopeType.INHERIT)) {
            throw new ParameterException(spec.commandLine(), "options go after '" + spec.name() + "'");
        }
        checkWritable();
        return root().cleanup.open(() -> new Workspace(dir, jvmOptions, root().isDebugging(), root().err::println));
    }
}
