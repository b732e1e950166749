package io.colom.cli.shell;

import io.colom.Colom;
import io.colom.Options;
import io.colom.StoreLockedException;
import io.colom.cli.command.CommandException;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import io.colom.cli.folder.TentativeStore;
import io.colom.cli.store.ResultOptions;
import io.colom.sql.Sql;
import io.colom.sql.SqlConnection;
import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "sql", description = "Run SQL statements: in a shell, or from a file or standard input.")
public final class SqlCommand extends StoreCommand {
    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FILE",
            description = "A script, which stops at its first error; - for standard input.")
    @Nullable
    Path file;

    @Mixin
    ResultOptions results = new ResultOptions();

    @Option(names = "--read-only", description = "Change nothing, and leave the store free for a writer.")
    boolean readOnly;

    @Override
    public void run(Output out) throws IOException {
        Options.Builder options = fromArguments(results::storeOptions);
        boolean hasFile = file != null && !file.toString().equals("-");
        // The script is opened first, so that a wrong name leaves the store alone.
        try (InputStream script = file != null && hasFile ? ScriptFile.open(file) : root().in) {
            try (TentativeStore store = readOnly ? null : openToWrite(options.build())) {
                if (store != null) {
                    runIn(store.db(), store::keep, script, out);
                    return;
                }
            }
            try (Colom db = Colom.open(dir, options.readOnly(true).build())) {
                runIn(db, () -> {}, script, out);
            }
        }
    }

    /** Returns null if the store has a writer. */
    private @Nullable TentativeStore openToWrite(Options options) throws IOException {
        try {
            return root().cleanup.open(() -> new TentativeStore(dir, options));
        } catch (StoreLockedException _) {
            note("another process writes to " + dir + ", so it is read-only here");
            return null;
        }
    }

    private void runIn(Colom db, Session.Action beforeWrite, InputStream script, Output out) throws IOException {
        try (SqlConnection connection = Sql.connect(db)) {
            Session session = new Session(connection, results, beforeWrite, out, root().err);
            Console console = file == null && script.equals(System.in) ? System.console() : null;
            if (console != null && console.isTerminal()) {
                new Shell(session, connection, root().err).run(dir);
                if (connection.inTransaction()) {
                    note("the open transaction has been rolled back");
                }
                return;
            }
            ScriptFile.run(script, file == null || script.equals(root().in) ? "" : file + ", ", session);
            if (connection.inTransaction()) {
                throw new CommandException("the script ends without COMMIT, so its transaction has been rolled back");
            }
        }
    }
}
