package io.colom.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.cli.command.CommandException;
import io.colom.cli.command.FailureText;
import io.colom.cli.command.Output;
import io.colom.sql.Script;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** Runs a script as it is read, and stops at its first failure, which it places at a line. */
final class ScriptFile {
    /** What SQL takes. An unclosed quote thus fails long before it has swallowed a large file. */
    private static final int MAX_STATEMENT_CHARACTERS = 1_000_000;

    /** How the refusal of a statement says where in that it is wrong. */
    private static final Pattern SPOT = Pattern.compile(
            "(?:^syntax error( at line (\\d{1,7}), column (\\d{1,7}))|( \\(line (\\d{1,7}), column (\\d{1,7})\\))$)");

    /** What a message about a line starts with, or null if lines are not named. */
    private final @Nullable String prefix;

    private final Session session;

    /** The start of a statement that no semicolon has ended yet, and the number of its first line. */
    private final StringBuilder pending = new StringBuilder();

    private long pendingLine;

    /** How many characters of its first line come before {@link #pending}. */
    private int pendingColumn;

    private ScriptFile(@Nullable String prefix, Session session) {
        this.prefix = prefix;
        this.session = session;
    }

    static InputStream open(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new CommandException(file + " is a folder, not a file");
        }
        return Files.newInputStream(file);
    }

    /** Reads UTF-8, or UTF-16 with a byte order mark. A message about the script starts with the prefix. */
    static void run(InputStream bytes, String prefix, Session session) throws IOException {
        BOMInputStream marked = BOMInputStream.builder()
                .setInputStream(bytes)
                .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
                .get();
        Charset charset = marked.hasBOM() ? Charset.forName(marked.getBOMCharsetName()) : UTF_8;
        new ScriptFile(prefix, session).run(new BufferedReader(new InputStreamReader(marked, charset.newDecoder())));
    }

    /** Runs what was typed or pasted at a prompt. */
    static void runEntry(String entry, Session session) throws IOException {
        new ScriptFile(null, session).run(new BufferedReader(new StringReader(entry)));
    }

    /** Whether a text ends with a semicolon or a command, and so not within a statement. */
    static boolean isComplete(String entry) {
        StringBuilder statements = new StringBuilder();
        entry.lines().forEach(line -> statements.append(isCommand(line, statements) ? "" : line + "\n"));
        return Script.of(statements.toString()).rest().isEmpty();
    }

    /** Whether a line is a dot command, which it can be only between statements. */
    private static boolean isCommand(String line, CharSequence before) {
        return line.stripLeading().startsWith(".")
                && Script.of(before.toString()).rest().isEmpty();
    }

    private void run(BufferedReader lines) throws IOException {
        long number = 0;
        try {
            for (String line; !session.hasQuit && (line = lines.readLine()) != null; ) {
                add(line, ++number);
            }
        } catch (CharacterCodingException _) {
            throw new CommandException(place(number + 1) + "the text here or further on is not UTF-8");
        }
        String rest = Script.of(pending.toString()).rest();
        if (!rest.isEmpty()) {
            pass(pending.substring(0, pending.length() - rest.length()));
            runStatement(rest.strip());
        }
    }

    private void add(String line, long number) {
        if (isCommand(line, pending)) {
            pending.setLength(0);
            attempt(() -> session.runCommand(line), failure -> place(number) + failure);
            return;
        }
        if (pending.isEmpty()) {
            pendingLine = number;
            pendingColumn = 0;
        }
        pending.append(line).append('\n');
        if (line.indexOf(';') >= 0 || pending.length() > MAX_STATEMENT_CHARACTERS) {
            String text = pending.toString();
            Script script = Script.of(text);
            int position = 0;
            for (String statement : script.statements()) {
                int start = text.indexOf(statement, position);
                pass(text.substring(position, start));
                runStatement(statement);
                pass(statement);
                position = start + statement.length();
            }
            int restStart = text.length() - script.rest().length();
            pass(text.substring(position, restStart));
            pending.delete(0, restStart);
        }
        if (pending.length() > MAX_STATEMENT_CHARACTERS) {
            throw new CommandException(place(pendingLine)
                    + "the statement has more than 1,000,000 characters; a quote or a semicolon may be missing");
        }
    }

    /** Counts the lines and columns of the next part of the text. */
    private void pass(String part) {
        int lineStart = part.lastIndexOf('\n') + 1;
        pendingLine += part.chars().filter(c -> c == '\n').count();
        pendingColumn = (lineStart == 0 ? pendingColumn : 0) + part.codePointCount(lineStart, part.length());
    }

    private void runStatement(String text) {
        attempt(() -> session.runStatement(text), this::placed);
    }

    /**
     * Gives a statement's failure one place in the script: the spot that it names, or else the statement's first line.
     */
    private String placed(String failure) {
        Matcher spot = SPOT.matcher(failure);
        if (prefix == null || !spot.find()) {
            return place(pendingLine) + failure;
        }
        int group = spot.start(1) >= 0 ? 1 : 4;
        int line = Integer.parseInt(spot.group(group + 1));
        int column = Integer.parseInt(spot.group(group + 2)) + (line == 1 ? pendingColumn : 0);
        return prefix + "line " + (pendingLine + line - 1) + ", column " + column + ": "
                + failure.substring(0, spot.start(group)) + failure.substring(spot.end(group));
    }

    private String place(long line) {
        return prefix == null ? "" : prefix + "from line " + line + ": ";
    }

    private void attempt(Session.Action action, UnaryOperator<String> placing) {
        try {
            action.run();
        } catch (Output.ReaderGoneException _) {
            // The reader has seen enough, as head does. That ends this query, but not the writes after it.
        } catch (IOException | RuntimeException e) {
            throw new CommandException(placing.apply(FailureText.describe(e)), e);
        }
    }
}
