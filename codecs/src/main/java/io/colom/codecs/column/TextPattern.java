package io.colom.codecs.column;

import io.colom.codecs.bytes.Words;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A test of strings, such as LIKE, together with literals that every string which passes must hold. An encoding may
 * look for the literals without decoding. Immutable.
 */
public final class TextPattern {
    /** The literals, longest first, since a long one is likely to be the rarest. */
    final List<Literal> literals;

    final StringColumn.Test test;

    /** Whether every string that holds the literals passes, so that the test need not follow a search for them. */
    final boolean isExact;

    /** Bytes to be found anywhere in a string, or only {@code atEnd}. Those of a pattern are never empty. */
    @SuppressWarnings("ArrayRecordComponent") // Literals are never compared, and never change.
    public record Literal(byte[] bytes, boolean atEnd) {
        private static final long LOW_BITS = 0x0101010101010101L;

        /**
         * Rules out most texts quickly, by looking for both ends of this literal at eight places at once. Bytes read
         * past the text can only cause a false positive.
         */
        public boolean mayBeIn(byte[] text, int from, int to) {
            if (to > text.length - Long.BYTES) {
                return true;
            }
            int span = bytes.length - 1;
            long firsts = (bytes[0] & 0xFF) * LOW_BITS;
            long lasts = (bytes[span] & 0xFF) * LOW_BITS;
            long zeroBytes = 0;
            for (int at = from; at < to - span; at += Long.BYTES) {
                long differences = (Words.getLong(text, at) ^ firsts) | (Words.getLong(text, at + span) ^ lasts);
                zeroBytes |= (differences - LOW_BITS) & ~differences;
            }
            return (zeroBytes & (LOW_BITS << 7)) != 0;
        }

        boolean isIn(byte[] text, int from, int to) {
            int last = to - bytes.length;
            int first = atEnd ? Math.max(from, last) : from;
            if (!mayBeIn(text, first, to)) {
                return false;
            }
            for (int at = first; at <= last; at++) {
                if (text[at] == bytes[0] && Arrays.equals(text, at, at + bytes.length, bytes, 0, bytes.length)) {
                    return true;
                }
            }
            return false;
        }
    }

    public TextPattern(List<Literal> literals, StringColumn.Test test, boolean isExact) {
        this.literals = literals.stream()
                .sorted(Comparator.comparingInt(literal -> -literal.bytes.length))
                .toList();
        this.test = test;
        this.isExact = isExact;
    }

    /** Makes the pattern of the strings that hold one literal. */
    TextPattern(Literal literal) {
        literals = List.of(literal);
        test = literal::isIn;
        isExact = true;
    }

    /** Gives the longest literal, or null if there is none. */
    public @Nullable Literal longest() {
        return literals.isEmpty() ? null : literals.getFirst();
    }
}
