package io.colom.cli.command;

import io.colom.cli.folder.Staging;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What every subcommand has. It succeeds by returning, and fails by throwing. */
@Command(sortOptions = false, sortSynopsis = false, abbreviateSynopsis = true, usageHelpWidth = 100)
public abstract class Subcommand implements Callable<Integer> {
    @Spec
    public CommandSpec spec;

    public abstract void run(Output out) throws IOException, InterruptedException;

    @Override
    public final Integer call() throws IOException, InterruptedException {
        Output out = root().out;
        try {
            run(out);
        } catch (IOException | RuntimeException failure) {
            // What came before the failure is still worth seeing, but trouble in showing it must not hide the failure.
            try {
                out.flush();
            } catch (RuntimeException unwritable) {
                failure.addSuppressed(unwritable);
            }
            throw failure;
        }
        out.flush();
        return ExitCode.OK;
    }

    public final Invocation root() {
        return (Invocation) spec.root().userObject();
    }

    /** Tells the user something that is not a result. */
    public final void note(String message) {
        root().err.println("colom: " + message);
    }

    /** Where a copy of {@code source} is made on its way to {@code target}. Ctrl-C removes it. */
    public final Staging stage(Path target, Path source) throws IOException {
        return root().cleanup.open(() -> new Staging(target, source));
    }

    public final boolean isGiven(String option) {
        return spec.commandLine().getParseResult().hasMatchedOption(option);
    }

    /** Reports wrong usage if something holds and one of the options that contradict it is given. */
    public final void refuse(boolean holds, String what, String... options) {
        for (String option : options) {
            if (holds && isGiven(option)) {
                throw new ParameterException(spec.commandLine(), option + " does not go with " + what);
            }
        }
    }

    /** Builds something from the arguments, and reports an {@link IllegalArgumentException} as wrong usage. */
    public final <T> T fromArguments(Supplier<T> builder) {
        try {
            return builder.get();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
    }
}
