package io.colom.sql.parser;

import io.colom.query.syntax.Name;
import io.colom.query.syntax.Place;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Relation;
import io.colom.query.value.Interval;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The part of the parser that is not generated: its limits, its messages, and the looking ahead that tells keywords
 * from names. Few words are reserved, so {@code end} is a column where an operand is due, and closes a CASE after one.
 */
public abstract class Parser implements GrammarConstants {
    private static final int MAX_CHARACTERS = 1_000_000;
    private static final int MAX_TOKENS = 50_000;
    private static final int MAX_NESTING = 100;
    private static final int MAX_JOINS = 100;
    private static final int SHOWN_CHARACTERS = 40;

    /** Well-known parts of SQL that are not supported. They are named as such, and not as mere syntax errors. */
    private static final Set<String> FOREIGN =
            words("INTO FOR TABLESAMPLE SAMPLE PIVOT UNPIVOT COLLATE GLOB REGEXP RLIKE XOR WITH"
                    + " TOP PERCENT SYMMETRIC EXCLUDE");

    /** The first words of well-known statements. Any other word there is a slip. */
    private static final Set<String> STATEMENTS = words("ALTER ANALYZE ATTACH BEGIN CALL CHECKPOINT COMMENT COMMIT COPY"
            + " CREATE DELETE DESCRIBE DROP EXECUTE EXPLAIN EXPORT FROM GRANT IMPORT INSERT INSTALL LOAD MERGE PIVOT"
            + " PRAGMA PREPARE RELEASE REPLACE RESET REVOKE ROLLBACK SAVEPOINT SET SHOW SUMMARIZE TABLE TRUNCATE UPDATE"
            + " USE VACUUM");

    private static final Set<String> CLAUSES = words("UNION INTERSECT EXCEPT WINDOW QUALIFY LIMIT OFFSET FETCH");
    private static final Set<String> JOIN_WORDS =
            words("JOIN NATURAL ASOF CROSS INNER LEFT RIGHT FULL OUTER SEMI ANTI");

    final Map<String, Integer> tableUses = new HashMap<>();
    int parameters;

    private String source = "";
    private boolean namesPlaces;
    private int nesting;
    private int joins;

    Parser() {}

    /** Gives the token so many places ahead; zero is the last one taken. */
    abstract Token getToken(int ahead);

    /**
     * Parses one statement.
     *
     * @throws IllegalArgumentException if it is malformed, or beyond a limit
     */
    public static Parsed parse(String sql) {
        return parse(sql, true);
    }

    /**
     * Parses a view or a default. Its refusals name no place, which would be taken for one in the statement that uses
     * it.
     */
    public static Parsed parseStored(String sql) {
        return parse(sql, false);
    }

    private static Parsed parse(String sql, boolean namesPlaces) {
        if (sql.length() > MAX_CHARACTERS) {
            throw new IllegalArgumentException("the query is longer than " + MAX_CHARACTERS + " characters");
        }
        Grammar grammar = new Grammar(
                new GrammarTokenManager(new SimpleCharStream(new StringReader(sql), 1, 1, sql.length() + 2)));
        Parser parser = grammar;
        parser.source = sql;
        parser.namesPlaces = namesPlaces;
        parser.readTokens(grammar.token_source);
        try {
            return grammar.statement();
        } catch (ParseException _) {
            throw parser.unexpected();
        }
    }

    private static Set<String> words(String words) {
        return Set.of(words.split(" "));
    }

    /** Reads all tokens at once, so that what is wrong with any is found first, and brackets know their ends. */
    private void readTokens(GrammarTokenManager lexer) {
        Deque<Token> open = new ArrayDeque<>();
        Token closed = null;
        Token last = getToken(0);
        boolean isListOfRows = false;
        for (int count = 0; count == 0 || last.kind != EOF; count++) {
            // The rows of an INSERT are not planned, so only the length of the text limits them.
            isListOfRows = count == 1 ? last.word.equals("INSERT") : isListOfRows && last.kind != SELECT;
            if (count > MAX_TOKENS && !isListOfRows) {
                throw new IllegalArgumentException("the query has more than " + MAX_TOKENS + " words and signs");
            }
            try {
                last.next = lexer.getNextToken();
            } catch (TokenMgrError _) {
                throw syntaxError(lexer.offset, "the comment is not closed");
            }
            last = last.next;
            check(last);
            last.word = last.kind == WORD ? last.image.toUpperCase(Locale.ROOT) : "";
            if (closed != null) {
                closed.afterClosing = last;
            }
            closed = last.kind == CLOSE ? open.poll() : null;
            if (last.kind == OPEN) {
                open.push(last);
            }
        }
    }

    private void check(Token token) {
        switch (token.kind) {
            case UNCLOSED -> throw syntaxError(token.start, "the quote is not closed");
            case BAD_NUMBER -> throw syntaxError(token.start, cited(token) + " is neither a number nor a name");
            case HINT -> throw place(token).unsupported("a hint");
            case OTHER -> throw place(token).unsupported("the sign " + cited(token));
            default -> {
                if (token.kind == QUOTED_NAME && token.image.length() == 2) {
                    throw syntaxError(token.start, "a name cannot be empty");
                }
            }
        }
    }

    final Place place(Token token) {
        return namesPlaces ? new Place(source, token.start) : Place.NOWHERE;
    }

    /** The place of the next token. */
    final Place here() {
        return place(getToken(1));
    }

    final Name nameOf(Token token) {
        return new Name(
                token.kind == QUOTED_NAME ? Trees.unquote(token.image) : token.image,
                token.kind == QUOTED_NAME,
                place(token));
    }

    /** What has been read from a token on, with one space wherever the query has spaces or comments. */
    final String textSince(Token first) {
        StringBuilder text = new StringBuilder(first.image);
        for (Token token = first; token.end < getToken(0).end; token = token.next) {
            text.append(token.end < token.next.start ? " " : "").append(token.next.image);
        }
        return text.toString();
    }

    /** Counts a join or a set operation, each of which deepens the tree without brackets. Gives the place. */
    final Place countJoin() {
        if (++joins > MAX_JOINS) {
            throw here().refusal("a query may have at most " + MAX_JOINS + " joins and set operations");
        }
        return here();
    }

    final Query.Body combine(Query.Body left, Token operator, boolean all, Query.Body right) {
        Query.SetOperation combined =
                Trees.combine(left, Query.SetOperator.valueOf(operator.word), all, right, place(operator));
        if (combined.operands().size() == 2) {
            Place _ = countJoin(); // A longer chain of unions is no deeper.
        }
        return combined;
    }

    /** Makes the statement that has been read from a token on. */
    final Parsed parsed(Token first, Command command, List<Query.With> with) {
        return new Parsed(
                source.substring(first.start, getToken(0).end), command, with, parameters, Map.copyOf(tableUses));
    }

    /** Gives the name of a table that has just been read. */
    final Name undotted(Name name) {
        if (kind(1) == DOT) {
            throw name.place().unsupported("a table name with a dot, unless quoted,");
        }
        return name;
    }

    /** Refuses by name whichever of some keywords comes next. */
    final void refuse(String... words) {
        if (atAny(words)) {
            throw here().unsupported(getToken(1).word);
        }
    }

    final boolean atAny(String... words) {
        return List.of(words).contains(getToken(1).word);
    }

    final Relation table(Name name) {
        tableUses.put(name.key(), tableUses.getOrDefault(name.key(), 0) + 1);
        return new Relation.Table(undotted(name));
    }

    final void enter() {
        if (++nesting > MAX_NESTING) {
            throw place(getToken(0)).refusal("brackets and CASE are nested more than " + MAX_NESTING + " deep");
        }
    }

    final void leave() {
        nesting--;
    }

    final boolean at(String word) {
        return getToken(1).word.equals(word);
    }

    final boolean at(String word, String next) {
        return at(word) && getToken(2).word.equals(next);
    }

    final boolean at(String word, int nextKind) {
        return at(word) && getToken(2).kind == nextKind;
    }

    final int kind(int ahead) {
        return getToken(ahead).kind;
    }

    final boolean atLimit() {
        return at("LIMIT") || at("FETCH", "FIRST") || at("FETCH", "NEXT");
    }

    final boolean atFrame() {
        return at("ROWS") || at("RANGE") || at("GROUPS");
    }

    final boolean atInterval() {
        return at("INTERVAL") && (kind(2) == STRING || kind(2) == NUMBER || kind(2) == MARK || kind(2) == OPEN);
    }

    final boolean atUnit() {
        return kind(1) == WORD && Interval.ofUnit(Interval.unit(getToken(1).image)) != null;
    }

    /** Whether the token so many places ahead is a bracket around a query, and not around an expression or a join. */
    final boolean atSubquery(int ahead) {
        if (kind(ahead) != OPEN) {
            return false;
        }
        Token first = getToken(ahead).next;
        for (; first.kind == OPEN; first = first.next) {
            Token after = first.afterClosing;
            if (after == null || !(after.kind == CLOSE || CLAUSES.contains(after.word) || after.word.equals("ORDER"))) {
                return false;
            }
        }
        return startsQuery(first);
    }

    static boolean startsQuery(Token first) {
        return first.kind == SELECT
                || (first.word.equals("VALUES") && first.next.kind == OPEN)
                || (first.word.equals("WITH") && (first.next.kind == WORD || first.next.kind == QUOTED_NAME));
    }

    final boolean atJoin() {
        Token token = getToken(1);
        while (JOIN_WORDS.contains(token.word) && !token.word.equals("JOIN")) {
            token = token.next;
        }
        return token.word.equals("JOIN");
    }

    /** Whether the next token is an alias without AS before it. */
    final boolean atAlias(boolean ofTable) {
        Token next = getToken(1);
        if (next.kind != WORD) {
            return next.kind == QUOTED_NAME;
        } else if (!ofTable && (kind(2) == FROM || kind(2) == COMMA)) {
            return true;
        }
        return !CLAUSES.contains(next.word)
                && !FOREIGN.contains(next.word)
                && !getToken(2).word.equals("BY")
                && !(ofTable && (atJoin() || at("ON") || at("USING")));
    }

    static boolean startsStatement(Token token) {
        return STATEMENTS.contains(token.word);
    }

    final IllegalArgumentException unexpected() {
        Token token = getToken(1);
        Token previous = getToken(0);
        for (Token word : List.of(token, previous)) {
            if (FOREIGN.contains(word.word) && (word.equals(token) || token.kind != EOF)) {
                return place(word).unsupported(word.word);
            }
        }
        // The word before is often the one at fault, having passed for a name.
        boolean namesPrevious = token.kind != EOF
                && token.kind != CLOSE
                && (previous.kind == WORD
                        || previous.kind == QUOTED_NAME
                        || previous.kind == NUMBER
                        || previous.kind == STRING);
        return syntaxError(
                token.start, "unexpected " + cited(token) + (namesPrevious ? " after " + cited(previous) : ""));
    }

    private IllegalArgumentException syntaxError(int offset, String why) {
        return new IllegalArgumentException("syntax error at " + new Place(source, offset) + ": " + why);
    }

    /** Quotes a token as it was written, but short and on one line. */
    static String cited(Token token) {
        String shown = token.image
                        .substring(0, Math.min(token.image.length(), SHOWN_CHARACTERS))
                        .replaceAll("\\p{Cc}", " ")
                + (token.image.length() > SHOWN_CHARACTERS ? "..." : "");
        return token.kind == EOF
                ? "end of the query"
                : token.kind == STRING || token.kind == QUOTED_NAME ? shown : "'" + shown + "'";
    }
}
