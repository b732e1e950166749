package io.colom.records;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Words;
import java.util.Arrays;
import java.util.HexFormat;

/** Keys, which sort as unsigned bytes, and the bounds of key ranges, which include the start and exclude the end. */
public final class Keys {
    public static final int MAX_BYTES = 64 << 10;

    /** The least key, and so the start of an unbounded range. */
    public static final byte[] START = {};

    /** The end of an unbounded range: a string after every key, so that no comparison needs a special case. */
    @SuppressWarnings("MutablePublicArray") // Internal, and too large to copy for each use.
    public static final byte[] END = new byte[MAX_BYTES + 1];

    private static final int SHOWN_BYTES = 48;

    static {
        Arrays.fill(END, (byte) 0xFF);
    }

    private Keys() {}

    @SuppressWarnings("ReferenceEquality") // END is often compared with itself, and is long.
    public static int compare(byte[] a, byte[] b) {
        return a == b ? 0 : compare(a, a.length, b, b.length);
    }

    public static int compare(byte[] a, int lengthA, byte[] b, int lengthB) {
        int lastWord = Math.min(lengthA, lengthB) - Long.BYTES;
        if (lastWord < 0 || lastWord > 2 * Long.BYTES) {
            return Arrays.compareUnsigned(a, 0, lengthA, b, 0, lengthB);
        }
        // Three words, which may overlap, are quicker than the JDK's way.
        int at = 0;
        if (Words.getLong(a, at) == Words.getLong(b, at)) {
            at = Math.min(Long.BYTES, lastWord);
            at = Words.getLong(a, at) == Words.getLong(b, at) ? lastWord : at;
        }
        long wordA = Long.reverseBytes(Words.getLong(a, at));
        long wordB = Long.reverseBytes(Words.getLong(b, at));
        return wordA == wordB ? lengthA - lengthB : Long.compareUnsigned(wordA, wordB);
    }

    public static boolean isEnd(byte[] bound) {
        return Arrays.equals(bound, END);
    }

    public static byte[] min(byte[] a, byte[] b) {
        return compare(a, b) <= 0 ? a : b;
    }

    public static byte[] max(byte[] a, byte[] b) {
        return compare(a, b) >= 0 ? a : b;
    }

    /** The least string after {@code key[0, length)}. */
    public static byte[] successor(byte[] key, int length) {
        byte[] successor = new byte[length + 1];
        System.arraycopy(key, 0, successor, 0, length);
        return successor;
    }

    /** The least string after all that begin with {@code prefix}, which may be {@link #END}. */
    public static byte[] prefixEnd(byte[] prefix) {
        for (int length = prefix.length; length > 0; length--) {
            if (prefix[length - 1] != (byte) 0xFF) {
                byte[] end = Arrays.copyOf(prefix, length);
                end[length - 1]++;
                return end;
            }
        }
        return END;
    }

    /** The hash that filters hold, so it is part of the file format. */
    public static long hash(byte[] key, int from, int to) {
        long hash = fold(to - from + 1L, 0x9E3779B97F4A7C15L);
        for (int at = from; at < to; at += Long.BYTES) {
            hash = fold(hash ^ Words.head(key, at, to), 0xD6E8FEB86659FD93L);
        }
        return fold(hash, 0xA0761D6478BD642FL);
    }

    private static long fold(long a, long b) {
        return (a * b) ^ Math.unsignedMultiplyHigh(a, b);
    }

    /** Writes a varint of the length plus one and then the bytes, or a zero for {@link #END}. */
    public static void putBound(byte[] bound, ByteSink out) {
        if (isEnd(bound)) {
            out.putVarint(0);
        } else {
            out.putVarint(bound.length + 1L).put(bound, 0, bound.length);
        }
    }

    public static byte[] getBound(ByteScanner in) {
        int code = in.getCount(END.length + 1L);
        if (code == 0) {
            return END;
        }
        byte[] bound = new byte[code - 1];
        in.bytes().copyTo(in.skip(bound.length), bound, 0, bound.length);
        return bound;
    }

    /** A key or bound for people: printable ASCII as it is, other bytes as escapes, and a long one cut short. */
    public static String show(byte[] key) {
        if (isEnd(key)) {
            return "the end";
        }
        StringBuilder text = new StringBuilder("\"");
        for (int i = 0; i < Math.min(key.length, SHOWN_BYTES); i++) {
            if (key[i] >= ' ' && key[i] <= '~' && key[i] != '"' && key[i] != '\\') {
                text.append((char) key[i]);
            } else {
                text.append("\\x").append(HexFormat.of().toHexDigits(key[i]));
            }
        }
        return text.append(key.length > SHOWN_BYTES ? "\"..." : "\"").toString();
    }
}
