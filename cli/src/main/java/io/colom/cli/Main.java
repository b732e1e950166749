package io.colom.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.cli.bench.BenchCommand;
import io.colom.cli.bench.CalibrateCommand;
import io.colom.cli.bench.PlanCommand;
import io.colom.cli.bench.SimulateCommand;
import io.colom.cli.bench.YcsbCommand;
import io.colom.cli.command.FailureText;
import io.colom.cli.command.Invocation;
import io.colom.cli.command.Output;
import io.colom.cli.rocks.FromRocksdbCommand;
import io.colom.cli.shell.SqlCommand;
import io.colom.cli.store.BackupCommand;
import io.colom.cli.store.ChangesCommand;
import io.colom.cli.store.CheckpointCommand;
import io.colom.cli.store.CompactCommand;
import io.colom.cli.store.DeleteCommand;
import io.colom.cli.store.DropCommand;
import io.colom.cli.store.EstimateCommand;
import io.colom.cli.store.GetCommand;
import io.colom.cli.store.InspectCommand;
import io.colom.cli.store.ListCommand;
import io.colom.cli.store.PutCommand;
import io.colom.cli.store.QueryCommand;
import io.colom.cli.store.RepairCommand;
import io.colom.cli.store.ScanCommand;
import io.colom.cli.store.StatsCommand;
import io.colom.cli.store.VerifyCommand;
import io.colom.cli.transfer.ExportCommand;
import io.colom.cli.transfer.GenerateCommand;
import io.colom.cli.transfer.ImportCommand;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code colom} command: parses the arguments, runs a subcommand, and turns its failure into a message. */
@Command(
        name = "colom",
        description = "Works with CoLoM stores, and benchmarks them.",
        versionProvider = ReleaseVersion.class,
        usageHelpWidth = 100,
        synopsisSubcommandLabel = "COMMAND",
        footer = "%nExit status: 0 done, 1 failed or key not found, 2 wrong usage.",
        subcommands = {
            PutCommand.class,
            GetCommand.class,
            DeleteCommand.class,
            ScanCommand.class,
            ChangesCommand.class,
            EstimateCommand.class,
            ImportCommand.class,
            ExportCommand.class,
            QueryCommand.class,
            SqlCommand.class,
            GenerateCommand.class,
            ListCommand.class,
            DropCommand.class,
            StatsCommand.class,
            InspectCommand.class,
            VerifyCommand.class,
            RepairCommand.class,
            CompactCommand.class,
            CheckpointCommand.class,
            BackupCommand.class,
            FromRocksdbCommand.class,
            CalibrateCommand.class,
            PlanCommand.class,
            SimulateCommand.class,
            YcsbCommand.class,
            BenchCommand.class,
            CompletionCommand.class,
        })
public final class Main extends Invocation {

    @Option(names = "--debug", scope = ScopeType.INHERIT, description = "Print the stack trace of a failure.")
    boolean debug;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    private Main(InputStream in, OutputStream out, OutputStream err) {
        super(in, out, err);
    }

    public static void main(String[] args) {
        // The store's warnings take one line each, without a stack trace.
        System.getProperties().putIfAbsent("java.util.logging.SimpleFormatter.format", "colom: %4$s: %5$s%n");
        // System.out would swallow a failed write.
        System.exit(run(new FileOutputStream(FileDescriptor.out), System.err, args));
    }

    /** Runs one command and returns its exit status. */
    public static int run(OutputStream out, OutputStream err, String... args) {
        return run(System.in, out, err, args);
    }

    /** The same, with {@code in} for its standard input. */
    public static int run(InputStream in, OutputStream out, OutputStream err, String... args) {
        Main main = new Main(in, out, err);
        CommandLine parser = new CommandLine(main)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(new PrintWriter(out, true, UTF_8))
                .setErr(main.err)
                .setParameterExceptionHandler((misuse, _) -> main.reportMisuse(misuse))
                .setExecutionExceptionHandler((failure, _, _) -> main.reportFailure(failure));
        try (main.cleanup) {
            return parser.execute(args);
        } catch (VirtualMachineError | LinkageError e) {
            return main.reportFailure(e);
        }
    }

    private int reportMisuse(ParameterException misuse) {
        CommandLine command = misuse.getCommandLine();
        err.println("colom: " + misuse.getMessage());
        UnmatchedArgumentException.printSuggestions(misuse, err);
        if (command.getSubcommands().isEmpty()) {
            err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        } else {
            command.usage(err);
        }
        return ExitCode.USAGE;
    }

    private int reportFailure(Throwable failure) {
        if (failure instanceof Output.ReaderGoneException) {
            return ExitCode.OK;
        }
        // A command whose files have been taken from under it fails in ways that say nothing.
        if (!cleanup.hasBegun()) {
            printFailure(failure);
        }
        return ExitCode.SOFTWARE;
    }

    @Override
    public boolean isDebugging() {
        return debug;
    }

    @Override
    protected void printFailure(Throwable failure) {
        err.println("colom: " + FailureText.describe(failure));
        if (debug) {
            failure.printStackTrace(err);
        }
    }
}
