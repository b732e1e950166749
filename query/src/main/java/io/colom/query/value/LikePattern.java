package io.colom.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.TextPattern;
import io.colom.codecs.kernel.Selection;
import io.colom.records.Keys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pattern of LIKE, matched against UTF-8 in time proportional to the product of their lengths. Immutable. */
public final class LikePattern {
    public static final int NO_ESCAPE = -1;

    private static final int ANY_TEXT = 256;
    private static final int ANY_CHARACTER = 257;

    /** The parsed pattern: literal bytes, signed, and {@link #ANY_TEXT} or {@link #ANY_CHARACTER} for a wildcard. */
    private final int[] steps;

    private final byte[] prefix;
    private final TextPattern search;
    private final TextPattern.@Nullable Literal longestLiteral;
    private final String written;

    public LikePattern(String pattern, int escape) {
        written = pattern;
        IntStream.Builder parsed = IntStream.builder();
        int[] characters = pattern.codePoints().toArray();
        for (int i = 0; i < characters.length; i++) {
            boolean escaped = characters[i] == escape;
            if (escaped && ++i == characters.length) {
                throw new IllegalArgumentException("a LIKE pattern must not end with its escape character");
            }
            if (!escaped && (characters[i] == '%' || characters[i] == '_')) {
                parsed.add(characters[i] == '%' ? ANY_TEXT : ANY_CHARACTER);
                continue;
            }
            for (byte next : Character.toString(characters[i]).getBytes(UTF_8)) {
                parsed.add(next);
            }
        }
        steps = parsed.build().toArray();
        ByteSink literal = new ByteSink();
        while (literal.size() < steps.length && steps[literal.size()] < ANY_TEXT) {
            literal.putByte(steps[literal.size()]);
        }
        prefix = literal.toArray();
        List<TextPattern.Literal> literals = literalsAfter(prefix.length, steps);
        boolean isOneLiteral = literals.size() == 1
                && prefix.length == 0
                && Arrays.stream(steps).noneMatch(step -> step == ANY_CHARACTER);
        search = new TextPattern(literals, this::matches, isOneLiteral);
        longestLiteral = search.longest();
    }

    /** Lists the literals from some step on. The prefix is none of them, since it is tested as a range. */
    private static List<TextPattern.Literal> literalsAfter(int first, int[] steps) {
        List<TextPattern.Literal> literals = new ArrayList<>();
        ByteSink literal = new ByteSink();
        for (int i = first; i <= steps.length; i++) {
            if (i < steps.length && steps[i] < ANY_TEXT) {
                literal.putByte(steps[i]);
            } else if (literal.size() > 0) {
                literals.add(new TextPattern.Literal(literal.toArray(), i == steps.length));
                literal.clear();
            }
        }
        return literals;
    }

    /** Gives the range of strings that the pattern's literal prefix allows, which holds every match. */
    public Ranges candidates() {
        return prefix.length == steps.length
                ? Ranges.of(prefix, Keys.successor(prefix, prefix.length))
                : Ranges.withPrefix(prefix);
    }

    /** Whether all of the {@link #candidates} match, so that a range test can replace the pattern. */
    public boolean isRange() {
        return Arrays.stream(steps, prefix.length, steps.length).allMatch(step -> step == ANY_TEXT);
    }

    /** Keeps the rows of a column that match. Its encoding may rule most out by the literals alone. */
    public void keepMatches(StringColumn column, Selection rows) {
        column.keepMatching(search, rows);
    }

    public boolean matches(byte[] text, int from, int to) {
        return (longestLiteral == null || longestLiteral.mayBeIn(text, from, to)) && matchesStepByStep(text, from, to);
    }

    private boolean matchesStepByStep(byte[] text, int from, int to) {
        int step = 0;
        int at = from;
        // Only the latest % is ever tried again: whatever an earlier one could take, it can take as well.
        int retryStep = -1;
        int retryAt = from;
        while (at < to) {
            int wanted = step < steps.length ? steps[step] : Integer.MAX_VALUE;
            if (wanted == text[at]) {
                step++;
                at++;
            } else if (wanted == ANY_CHARACTER) {
                step++;
                at = nextCharacter(text, at, to);
            } else if (wanted == ANY_TEXT) {
                if (++step == steps.length) {
                    return true;
                }
                retryStep = step;
                retryAt = at;
            } else if (retryStep < 0) {
                return false;
            } else {
                step = retryStep;
                retryAt = nextCandidate(text, retryAt, to, steps[step]);
                at = retryAt;
            }
        }
        while (step < steps.length && steps[step] == ANY_TEXT) {
            step++;
        }
        return step == steps.length;
    }

    private static int nextCandidate(byte[] text, int from, int to, int wanted) {
        int at = nextCharacter(text, from, to);
        while (wanted < ANY_TEXT && at < to && text[at] != wanted) {
            at++;
        }
        return at;
    }

    private static int nextCharacter(byte[] text, int from, int to) {
        int at = from + 1;
        while (at < to && (text[at] & 0xC0) == 0x80) {
            at++;
        }
        return at;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LikePattern pattern && Arrays.equals(steps, pattern.steps);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(steps);
    }

    @Override
    public String toString() {
        return written;
    }
}
