package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;

/**
 * A way to cut a string into tokens, each the longest run of bytes of one of two classes. So equal strings are cut
 * alike, and a constant can be matched against a pattern token by token. The ordinals are stored in files.
 */
public enum Tokenizer {
    /** Letters, digits and all bytes beyond ASCII, against punctuation. */
    WORDS,
    /** Digits against all else. */
    DIGITS;

    /** The most tokens in a pattern. More would make a row slow to rebuild. */
    static final int MAX_TOKENS = 256;

    /** For each byte, a bit for each tokenizer that has it in its first class. */
    private static final byte[] CLASSES = new byte[1 << Byte.SIZE];

    static {
        for (int b = 0; b < CLASSES.length; b++) {
            boolean digit = b >= '0' && b <= '9';
            boolean word = digit || b >= 0x80 || Character.isLetter(b);
            CLASSES[b] = (byte) ((word ? 1 : 0) | (digit ? 2 : 0));
        }
    }

    private static final Tokenizer[] ALL = values();

    static Tokenizer read(ByteScanner in) {
        return ALL[in.getCount(ALL.length - 1)];
    }

    int number() {
        return this == WORDS ? 0 : 1;
    }

    public boolean inFirstClass(byte b) {
        return (CLASSES[b & 0xFF] >> number() & 1) != 0;
    }

    /** Where the token that begins at {@code from} ends. */
    public int tokenEnd(byte[] array, int from, int to) {
        int at = from;
        while (at < to && inFirstClass(array[at]) == inFirstClass(array[from])) {
            at++;
        }
        return at;
    }

    /**
     * Appends a string's shape, which all strings of one pattern share: the classes of its tokens and, for
     * {@link #WORDS}, the punctuation itself.
     */
    public void appendShape(byte[] array, int from, int to, ByteSink out) {
        for (int at = from, tokens = 0; at < to && tokens <= MAX_TOKENS; tokens++) {
            int end = tokenEnd(array, at, to);
            if (inFirstClass(array[at])) {
                out.putByte('0');
            } else if (this == WORDS) {
                out.put(array, at, end - at);
            } else {
                out.putByte('a');
            }
            at = end;
        }
    }
}
