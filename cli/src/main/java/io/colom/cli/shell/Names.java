package io.colom.cli.shell;

import io.colom.sql.SqlConnection;
import io.colom.sql.TableInfo;
import io.colom.table.Column;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Completes dot commands, keywords, and the names of tables, views and columns. */
final class Names implements Completer {
    private static final Pattern PLAIN = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");
    private static final Pattern WANTS_TABLE =
            Pattern.compile("(?is).*(\\b(FROM|JOIN|INTO|UPDATE|TABLE|VIEW|DESCRIBE)|^\\.schema)\\s+");
    private static final List<String> KEYWORDS = List.of("""
            ADD ALL ALTER ANALYZE AND AS ASC BEGIN BETWEEN BIGINT BLOB BOOLEAN BY CASE CAST COLUMN COMMIT
            CONFLICT CREATE CROSS DATE DECIMAL DEFAULT DELETE DESC DESCRIBE DISTINCT DOUBLE DROP ELSE END EXCEPT
            EXISTS EXPLAIN FALSE FROM FULL GROUP HAVING ILIKE IN INDEX INNER INSERT INTEGER INTERSECT INTERVAL
            INTO IS JOIN KEY LEFT LIKE LIMIT NOT NOTHING NULL OFFSET ON OR ORDER OVER PARTITION PRIMARY QUALIFY
            RENAME RIGHT ROLLBACK SELECT SET SHOW TABLE TABLES THEN TIMESTAMP TRUE UNION UNIQUE UPDATE USING
            VALUES VARCHAR VIEW WHEN WHERE WINDOW WITH
            """.split("\\s+"));

    private final SqlConnection connection;

    Names(SqlConnection connection) {
        this.connection = connection;
    }

    /** A name as SQL takes it: in quotes, unless it is a plain word and no keyword. */
    static String quote(String name) {
        return PLAIN.matcher(name).matches() && !KEYWORDS.contains(name.toUpperCase(Locale.ROOT))
                ? name
                : '"' + name.replace("\"", "\"\"") + '"';
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        String before = line.line().substring(0, line.cursor() - line.wordCursor());
        for (String word : words(before, line.word(), line.line())) {
            // No blank follows a word, since a comma or a bracket may.
            candidates.add(new Candidate(word, word, null, null, null, null, false));
        }
    }

    /** What may follow {@code before} in a text, given the start of a word. */
    Set<String> words(String before, String start, String text) {
        if (before.isBlank() && start.startsWith(".")) {
            return Session.HELP.stream().map(help -> help.split(" ", 2)[0]).collect(Collectors.toSet());
        }
        // A name with a control character would write to the terminal.
        Predicate<String> isPrintable = name -> name.chars().noneMatch(Character::isISOControl);
        List<TableInfo> tables = connection.tables();
        Set<String> words = new TreeSet<>();
        if (!before.endsWith(".")) {
            tables.stream()
                    .map(TableInfo::name)
                    .filter(isPrintable)
                    .map(Names::quote)
                    .forEach(words::add);
        }
        if (WANTS_TABLE.matcher(before).matches()) {
            return words;
        }
        String lowerText = text.toLowerCase(Locale.ROOT);
        List<TableInfo> named = tables.stream()
                .filter(table -> lowerText.contains(table.name().toLowerCase(Locale.ROOT)))
                .toList();
        (named.isEmpty() ? tables : named)
                .stream()
                        .flatMap(table -> table.columns().stream())
                        .map(Column::name)
                        .filter(isPrintable)
                        .map(Names::quote)
                        .forEach(words::add);
        if (!before.endsWith(".") && !start.isEmpty()) {
            boolean isLower = Character.isLowerCase(start.charAt(0));
            KEYWORDS.forEach(keyword -> words.add(isLower ? keyword.toLowerCase(Locale.ROOT) : keyword));
        }
        return words;
    }
}
