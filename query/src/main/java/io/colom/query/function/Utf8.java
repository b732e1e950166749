package io.colom.query.function;

import io.colom.codecs.bytes.Words;
import io.colom.query.value.Vector;
import java.util.Arrays;

/** Works on the strings of vectors as they are, in UTF-8. */
final class Utf8 {
    /** The characters of Unicode's category of spaces. */
    static final String SPACES =
            " \u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000";

    private Utf8() {}

    private static boolean continues(byte next) {
        return (next & 0xC0) == 0x80;
    }

    static int length(Vector in, int row) {
        return count(in.strings.array(), in.start(row), in.end(row));
    }

    /** Counts the characters between two offsets. */
    static int count(byte[] text, int from, int to) {
        int count = to - from;
        int at = from;
        for (; at + Long.BYTES <= to; at += Long.BYTES) {
            count -= Words.continuations(Words.getLong(text, at));
        }
        return count - Words.continuations(Words.head(text, at, to));
    }

    /** Gives the offset some characters after another, or {@code to} if that comes first. */
    private static int skip(byte[] text, int from, int to, long characters) {
        if (characters >= to - from) {
            return to;
        }
        int at = from;
        for (long left = characters; left > 0 && at < to; left--) {
            do {
                at++;
            } while (at < to && continues(text[at]));
        }
        return at;
    }

    /** Sets a row to those characters of another that lie from one place up to another, counted from zero. */
    static void slice(Vector in, int row, long from, long to, Vector out) {
        byte[] text = in.strings.array();
        int start = skip(text, in.start(row), in.end(row), from);
        out.setString(row, text, start, skip(text, start, in.end(row), Math.max(0, to) - Math.max(0, from)));
    }

    /** Adds some bytes of a vector's strings to the string that another is building. */
    static void append(Vector in, int from, int to, Vector out) {
        out.strings.data().put(in.strings.array(), from, to - from);
    }

    /** Finds, from an offset on, where a row of {@code in} holds that row of {@code wanted}; or gives -1. */
    static int find(Vector in, int from, Vector wanted, int row) {
        return find(in.strings.array(), from, in.end(row), wanted.strings.array(), wanted.start(row), wanted.end(row));
    }

    private static int find(byte[] text, int from, int to, byte[] wanted, int start, int end) {
        int length = end - start;
        for (int at = from; at <= to - length; at++) {
            if (length == 0
                    || (text[at] == wanted[start] && Arrays.equals(text, at, at + length, wanted, start, end))) {
                return at;
            }
        }
        return -1;
    }

    static void trim(Vector in, Vector characters, int row, boolean left, boolean right, Vector out) {
        byte[] text = in.strings.array();
        int from = in.start(row);
        int to = in.end(row);
        while (left && from < to && isAmong(characters, row, text, from, skip(text, from, to, 1))) {
            from = skip(text, from, to, 1);
        }
        while (right && from < to) {
            int last = to - 1;
            while (last > from && continues(text[last])) {
                last--;
            }
            if (!isAmong(characters, row, text, last, to)) {
                break;
            }
            to = last;
        }
        out.setString(row, text, from, to);
    }

    private static boolean isAmong(Vector characters, int row, byte[] text, int from, int to) {
        return find(characters.strings.array(), characters.start(row), characters.end(row), text, from, to) >= 0;
    }

    /** Changes the case of each character by itself, as DuckDB does, so the length in characters stays. */
    static void changeCase(Vector in, int row, boolean toUpper, Vector out) {
        byte[] text = in.strings.array();
        int from = in.start(row);
        int to = in.end(row);
        if (count(text, from, to) < to - from) {
            int[] changed = Call.string(in, row)
                    .codePoints()
                    .map(toUpper ? Utf8::toUpperCase : Character::toLowerCase)
                    .toArray();
            out.set(row, new String(changed, 0, changed.length));
            return;
        }
        int first = toUpper ? 'a' : 'A';
        int at = out.strings.data().skip(to - from);
        byte[] into = out.strings.array();
        for (int i = from; i < to; i++) {
            into[at++] = (byte) (text[i] ^ (((first - 1 - text[i]) & (text[i] - first - 26)) >> 31 & 0x20));
        }
        out.endString(row);
    }

    /** Unicode gives the sharp s no upper case of one character, but there is one. */
    private static int toUpperCase(int character) {
        return character == 0xDF ? 0x1E9E : Character.toUpperCase(character);
    }
}
