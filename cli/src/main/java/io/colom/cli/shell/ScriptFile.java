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
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** Runs a script as it is read, and stops at its first failure, which it places at a line. */
final class ScriptFile {
    /** What SQL takes. An unclosed quote thus fails long before it has swallowed a large file. */
    private static final int MAX_STATEMENT_CHARACTERS = 1_000_000;

    /** What a message about a line starts with, or null if lines are not named. */
    private final @Nullable String prefix;

    private final Session session;

    /** The start of a statement that no semicolon has ended yet, and the number of its first line. */
    private final StringBuilder pending = new StringBuilder();

    private long pendingLine;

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
            pendingLine += lineEnds(pending.toString(), 0, pending.length() - rest.length());
            runStatement(rest.strip());
        }
    }

    private void add(String line, long number) {
        if (isCommand(line, pending)) {
            pending.setLength(0);
            attempt(number, () -> session.runCommand(line));
            return;
        }
        pendingLine = pending.isEmpty() ? number : pendingLine;
        pending.append(line).append('\n');
        if (line.indexOf(';') >= 0 || pending.length() > MAX_STATEMENT_CHARACTERS) {
            String text = pending.toString();
            Script script = Script.of(text);
            int position = 0;
            for (String statement : script.statements()) {
                position = advance(text, position, statement);
                runStatement(statement);
                pendingLine += lineEnds(statement, 0, statement.length());
                position += statement.length();
            }
            int restStart = text.length() - script.rest().length();
            pendingLine += lineEnds(text, position, restStart);
            pending.delete(0, restStart);
        }
        if (pending.length() > MAX_STATEMENT_CHARACTERS) {
            throw new CommandException(place(pendingLine)
                    + "the statement has more than 1,000,000 characters; a quote or a semicolon may be missing");
        }
    }

    /** Returns where the next part of the text starts, and counts the lines on the way there. */
    private int advance(String text, int from, String part) {
        int start = text.indexOf(part, from);
        pendingLine += lineEnds(text, from, start);
        return start;
    }

    private static long lineEnds(String text, int from, int to) {
        return text.substring(from, to).chars().filter(c -> c == '\n').count();
    }

    private void runStatement(String text) {
        attempt(pendingLine, () -> session.runStatement(text));
    }

    private String place(long line) {
        return prefix == null ? "" : prefix + "from line " + line + ": ";
    }

    private void attempt(long line, Session.Action action) {
        try {
            action.run();
        } catch (Output.ReaderGoneException _) {
            // The reader has seen enough, as head does. That ends this query, but not the writes after it.
        } catch (IOException | RuntimeException e) {
            throw new CommandException(place(line) + FailureText.describe(e), e);
        }
    }
}
