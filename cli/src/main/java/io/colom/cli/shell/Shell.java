package io.colom.cli.shell;

import io.colom.cli.command.FailureText;
import io.colom.sql.SqlConnection;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** Reads entries from a terminal and runs them. A failure or Ctrl-C ends only its own entry. */
final class Shell {
    private final Session session;
    private final SqlConnection connection;
    private final PrintWriter err;

    Shell(Session session, SqlConnection connection, PrintWriter err) {
        this.session = session;
        this.connection = connection;
        this.err = err;
    }

    void run(Path dir) throws IOException {
        // To ask the terminal about clusters of characters, JLine would read and drop what has been typed ahead.
        try (Terminal terminal = TerminalBuilder.builder()
                .system(true)
                .dumb(true)
                .graphemeCluster(false)
                .build()) {
            // While it reads, the editor has a handler of its own, which drops the entry.
            terminal.handle(Terminal.Signal.INT, _ -> session.cancel());
            LineReader editor = editor(terminal);
            int tables = connection.tables().size();
            err.println(dir + " has " + (tables == 0 ? "no" : tables) + (tables == 1 ? " table" : " tables")
                    + ". End a statement with a semicolon. .help lists the commands, and Ctrl-D leaves.");
            session.isTimed = true;
            while (!session.hasQuit) {
                try {
                    runEntry(editor.readLine(connection.inTransaction() ? "colom*> " : "colom> "));
                } catch (UserInterruptException _) {
                    // The entry is dropped, and the next one begins.
                } catch (EndOfFileException _) {
                    session.hasQuit = true;
                }
            }
        }
    }

    private LineReader editor(Terminal terminal) {
        String history = System.getenv("COLOM_HISTORY");
        return LineReaderBuilder.builder()
                .appName("colom")
                .terminal(terminal)
                .parser(new EntryParser())
                .completer(new Names(connection))
                .variable(
                        LineReader.HISTORY_FILE,
                        history == null ? Path.of(System.getProperty("user.home"), ".colom_history") : Path.of(history))
                .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P.> ")
                .option(LineReader.Option.CASE_INSENSITIVE, true)
                // It would take the ! of != and of text for a reference to the history.
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .build();
    }

    private void runEntry(String entry) {
        session.cancelled = false;
        try {
            ScriptFile.runEntry(entry, session);
        } catch (IOException | RuntimeException e) {
            err.println(session.cancelled ? "\ncancelled" : "error: " + FailureText.describe(e));
        }
    }
}
