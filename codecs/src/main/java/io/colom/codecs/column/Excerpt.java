package io.colom.codecs.column;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;

/** The piece of a UTF-8 string that a function depends on. Only the fields of a pattern that it covers are read. */
public sealed interface Excerpt {
    Characters WHOLE = new Characters(0, Integer.MAX_VALUE);

    /** The characters from one place up to another, counted from zero. */
    record Characters(int from, int to) implements Excerpt {}

    /** One of the parts, counted from one, into which a delimiter cuts the string. */
    record Part(String delimiter, int number) implements Excerpt {
        public Part {
            if (!isDelimiter(delimiter)) {
                throw new IllegalArgumentException("a delimiter must be punctuation");
            }
        }

        /** Whether a text is of ASCII punctuation alone, and so cannot span two tokens. */
        public static boolean isDelimiter(String text) {
            return !text.isEmpty() && text.chars().allMatch(c -> c < 0x80 && !Tokenizer.WORDS.inFirstClass((byte) c));
        }

        int delimitersIn(byte[] text) {
            byte[] wanted = delimiter.getBytes(US_ASCII);
            int count = 0;
            for (int at = 0; at <= text.length - wanted.length; ) {
                boolean found = Arrays.equals(text, at, at + wanted.length, wanted, 0, wanted.length);
                count += found ? 1 : 0;
                at += found ? wanted.length : 1;
            }
            return count;
        }
    }
}
