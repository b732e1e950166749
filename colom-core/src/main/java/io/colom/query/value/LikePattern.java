package io.colom.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.ByteSink;
import io.colom.run.Keys;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pattern of LIKE, matched against UTF-8 in time proportional to the product of their lengths. Immutable. */
public final class LikePattern {
    public static final int NO_ESCAPE = -1;

    private static final int ANY_TEXT = 256;
    private static final int ANY_CHARACTER = 257;

    /** Signed bytes, and the two wildcards. */
    private final int[] steps;

    private final byte[] prefix;

    public LikePattern(String pattern, int escape) {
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
    }

    /** A set that has every match. */
    public Ranges candidates() {
        return prefix.length == steps.length
                ? Ranges.of(prefix, Keys.successor(prefix, prefix.length))
                : Ranges.withPrefix(prefix);
    }

    /** Whether all of its {@link #candidates} match. */
    public boolean isRange() {
        return Arrays.stream(steps, prefix.length, steps.length).allMatch(step -> step == ANY_TEXT);
    }

    public boolean matches(byte[] text, int from, int to) {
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
}
