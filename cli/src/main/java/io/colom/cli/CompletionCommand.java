package io.colom.cli;

import io.colom.cli.command.Output;
import io.colom.cli.command.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Print a script that completes commands and options in bash and zsh.",
        footer = "%nTo use it:  eval \"$(colom completion)\"")
final class CompletionCommand extends Subcommand {
    @Override
    public void run(Output out) {
        AutoComplete.bash(spec.root().name(), spec.root().commandLine()).lines().forEach(out::line);
    }
}
