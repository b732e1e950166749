package io.colom.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.util.concurrent.Uninterruptibles;
import io.colom.bench.Units;
import io.colom.cli.command.CommandException;
import io.colom.cli.command.Notation;
import io.colom.cli.command.Output;
import io.colom.cli.store.ResultOptions;
import io.colom.cli.store.ResultStyle;
import io.colom.sql.SqlConnection;
import io.colom.sql.SqlStatement;
import io.colom.sql.TableInfo;
import io.colom.table.Index;
import io.colom.table.Result;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs statements and dot commands on one connection, and prints what they give. Any thread may cancel it. */
final class Session {
    /** Each dot command, with its argument and then what it does. */
    static final List<String> HELP = List.of(
            ".tables                    List the tables and views",
            ".schema [TABLE]            Print the statements that create them, and their indexes",
            ".mode table|csv|tsv|jsonl  Choose how rows are printed",
            ".timer on|off              Tell each statement's rows and time",
            ".read FILE                 Run a script",
            ".help                      Print this list",
            ".quit                      Leave; so do .exit and Ctrl-D");

    private static final int MAX_NESTED_SCRIPTS = 16;

    private final SqlConnection connection;
    private final Action beforeWrite;
    private final boolean spreadsheet;
    private final Output out;
    private final PrintWriter err;
    private ResultStyle style;
    private int nestedScripts;

    boolean isTimed;
    boolean hasQuit;

    /** Once set, it stops all that is run until it is cleared. */
    volatile boolean cancelled;

    private volatile boolean running;

    interface Action {
        void run() throws IOException;
    }

    Session(SqlConnection connection, ResultOptions options, Action beforeWrite, Output out, PrintWriter err) {
        this.connection = connection;
        this.beforeWrite = beforeWrite;
        this.out = out;
        this.err = err;
        style = options.style;
        spreadsheet = options.spreadsheet;
    }

    /** Returns when the statement has ended. It is told again and again, since it may not have begun to run yet. */
    void cancel() {
        cancelled = true;
        while (cancelled && running) {
            connection.cancel();
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(10));
        }
    }

    private void checkNotCancelled() {
        if (cancelled) {
            throw new CommandException("cancelled");
        }
    }

    void runStatement(String text) throws IOException {
        long start = System.nanoTime();
        running = true;
        try {
            checkNotCancelled();
            String summary = run(connection.prepare(text));
            if (isTimed) {
                err.println("(" + summary + ", " + Units.tenths(Units.secondsSince(start) * 1000) + " ms)");
            }
        } finally {
            running = false;
        }
    }

    /** Returns what it has done, in words. */
    private String run(SqlStatement statement) throws IOException {
        if (statement.isQuery()) {
            try (Result result = statement.query()) {
                return rows(style.print(result, spreadsheet, this::print));
            } finally {
                out.flush();
            }
        }
        beforeWrite.run();
        long changed = statement.execute();
        return changed == 0 ? "no rows changed" : rows(changed) + " changed";
    }

    private static String rows(long count) {
        return Units.whole((double) count) + (count == 1 ? " row" : " rows");
    }

    private void print(String line) {
        checkNotCancelled();
        out.line(line);
    }

    void runCommand(String line) throws IOException {
        String[] words = line.strip().replaceFirst(";$", "").split("\\s+", 2);
        String argument = words.length == 1 ? "" : words[1].strip().replaceFirst("^(['\"])(.*)\\1$", "$2");
        switch (words[0].toLowerCase(Locale.ROOT)) {
            case ".tables" -> connection.tables().forEach(table -> print(printable(table.name())));
            case ".schema" -> printSchema(argument);
            case ".mode" -> style = ResultStyle.valueOf(choice(words[0], argument, "table", "csv", "tsv", "jsonl"));
            case ".timer" -> isTimed = choice(words[0], argument, "on", "off").equals("ON");
            case ".read" -> read(argument);
            case ".help" -> HELP.forEach(this::print);
            case ".quit", ".exit" -> hasQuit = true;
            default -> throw new CommandException("there is no command " + words[0] + "; .help lists them");
        }
        out.flush();
    }

    /** The argument in capitals, if it is among the choices. */
    private static String choice(String command, String argument, String... choices) {
        if (Stream.of(choices).noneMatch(argument::equalsIgnoreCase)) {
            throw new CommandException(command + " takes one of " + String.join(", ", choices));
        }
        return argument.toUpperCase(Locale.ROOT);
    }

    private void printSchema(String name) {
        List<TableInfo> tables = connection.tables().stream()
                .filter(table -> name.isEmpty() || table.name().equalsIgnoreCase(name))
                .sorted(Comparator.comparing(TableInfo::isView))
                .toList();
        if (tables.isEmpty() && !name.isEmpty()) {
            throw new CommandException("there is no table or view '" + name + "'");
        }
        for (TableInfo table : tables) {
            print(table.sql() + ";");
            for (Index index : table.indexes()) {
                print("CREATE %sINDEX %s ON %s (%s);"
                        .formatted(
                                index.isUnique() ? "UNIQUE " : "",
                                Names.quote(index.name()),
                                Names.quote(table.name()),
                                index.columns().stream().map(Names::quote).collect(Collectors.joining(", "))));
            }
        }
    }

    private static String printable(String name) {
        return Notation.TEXT.format(name.getBytes(UTF_8));
    }

    private void read(String name) throws IOException {
        if (name.isEmpty() || nestedScripts == MAX_NESTED_SCRIPTS) {
            throw new CommandException(
                    name.isEmpty() ? ".read takes a file" : "scripts may read others only " + nestedScripts + " deep");
        }
        nestedScripts++;
        try (InputStream script = ScriptFile.open(Path.of(name))) {
            ScriptFile.run(script, name + ", ", this);
        } finally {
            nestedScripts--;
        }
    }
}
