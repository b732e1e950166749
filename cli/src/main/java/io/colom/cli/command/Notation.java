package io.colom.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.HexFormat;

/** How bytes are written on the command line and in listings. */
public enum Notation {
    /** UTF-8. An argument is taken as it is; a listing escapes whatever would not survive on a line of text. */
    TEXT {
        @Override
        public byte[] parse(String argument) {
            // The JVM puts this character in place of bytes that it cannot decode, so the user's bytes are lost.
            if (argument.contains("\uFFFD")) {
                throw new IllegalArgumentException("an argument is not valid text in this locale; use --hex");
            }
            return argument.getBytes(UTF_8);
        }

        @Override
        public String format(byte[] bytes) {
            StringBuilder text = new StringBuilder(bytes.length);
            CharsetDecoder decoder = UTF_8.newDecoder();
            ByteBuffer input = ByteBuffer.wrap(bytes);
            CharBuffer decoded = CharBuffer.allocate(bytes.length);
            while (input.hasRemaining()) {
                boolean malformed = decoder.decode(input, decoded.clear(), true).isError();
                for (decoded.flip(); decoded.hasRemaining(); ) {
                    appendEscaped(text, decoded.get());
                }
                if (malformed) {
                    BYTE_ESCAPES.formatHex(text, new byte[] {input.get()});
                }
            }
            return text.toString();
        }
    },

    /** Two digits for each byte. */
    HEX {
        @Override
        public byte[] parse(String argument) {
            try {
                return HexFormat.of().parseHex(argument.startsWith("0x") ? argument.substring(2) : argument);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("'" + argument + "' is not hexadecimal, two digits to a byte", e);
            }
        }

        @Override
        public String format(byte[] bytes) {
            return HexFormat.of().formatHex(bytes);
        }
    };

    private static final HexFormat BYTE_ESCAPES = HexFormat.of().withPrefix("\\x");

    public abstract byte[] parse(String argument);

    /** Returns text without tabs or line breaks. */
    public abstract String format(byte[] bytes);

    private static void appendEscaped(StringBuilder text, char c) {
        switch (c) {
            case '\\' -> text.append("\\\\");
            case '\t' -> text.append("\\t");
            case '\n' -> text.append("\\n");
            case '\r' -> text.append("\\r");
            default -> {
                if (Character.isISOControl(c)) {
                    BYTE_ESCAPES.formatHex(text, String.valueOf(c).getBytes(UTF_8));
                } else {
                    text.append(c);
                }
            }
        }
    }
}
