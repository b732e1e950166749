package io.colom.cli.input;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The characters of a source, without its byte order mark. ICU tells the encoding, unless the user has. */
final class Text {
    static final String EXAMINING = "examining the file";
    static final char BYTE_ORDER_MARK = 0xfeff;

    private static final int HEAD_CHARACTERS = 4096;

    /** What ICU gives UTF-8 with a few bad bytes, which is better refused than read as something else. */
    private static final int MIN_CONFIDENCE = 25;

    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    /** Stands for bytes that are no text, so that their line can be named. No decoder yields a lone surrogate. */
    private static final char UNDECODABLE = 0xdc00;

    /** What Windows-1252 makes of another script, or of UTF-8. Western text has only an accent here and there. */
    private static final Pattern GARBLED = Pattern.compile("[^\\x00-\\x7f]{4}|[ÂÃÄÅâï][\\xa0-\\xbf\\u0152-\\u2122]");

    final Source source;
    private final @Nullable Charset given;
    private final Consumer<String> notes;
    private boolean noted;

    Text(Source source, @Nullable Charset given, Consumer<String> notes) {
        this.source = source;
        this.given = given;
        this.notes = notes;
    }

    Reader open(String activity) throws IOException {
        Reader reader = new BufferedReader(new Pass(source.open(activity)));
        try {
            reader.mark(1);
            if (reader.read() != BYTE_ORDER_MARK) {
                reader.reset();
            }
            return reader;
        } catch (InputException e) {
            reader.close();
            throw e;
        }
    }

    /** Enough of the start to tell what kind of file it is. */
    String head() throws IOException {
        try (Reader reader = open(EXAMINING)) {
            char[] head = new char[HEAD_CHARACTERS];
            return new String(head, 0, Math.max(0, reader.read(head)));
        }
    }

    /** The detector is sure of Unicode, but takes short Western text for Czech or Turkish as often as not. */
    private static Charset detect(byte[] sample) {
        return Arrays.stream(new CharsetDetector().setText(sample).detectAll())
                .filter(match -> match.getName().startsWith("UTF") && match.getConfidence() >= MIN_CONFIDENCE)
                .map(CharsetMatch::getName)
                .map(Charset::forName)
                .findFirst()
                .orElse(WINDOWS_1252);
    }

    /** ASCII shows no encoding, so the detector is given the first block that holds anything else. */
    private final class Pass extends Reader {
        private final InputStream bytes;
        private final byte[] block = new byte[Source.BUFFER_BYTES / 2];
        private @Nullable Reader decoder;
        private boolean isGuess;
        private long line = 1;
        private char lastChecked;
        private boolean started;

        Pass(InputStream bytes) {
            this.bytes = bytes;
        }

        @Override
        public int read(char[] into, int offset, int length) {
            try {
                int count = decoder == null ? readAscii(into, offset, length) : decoder.read(into, offset, length);
                check(into, offset, Math.max(count, 0));
                return count;
            } catch (IOException e) {
                throw source.unreadable(e);
            }
        }

        private int readAscii(char[] into, int offset, int length) throws IOException {
            bytes.mark(Source.BUFFER_BYTES);
            int count = bytes.readNBytes(block, 0, Math.min(length, block.length));
            int allBits = 0;
            for (int i = 0; i < count; i++) {
                allBits |= block[i];
                into[offset + i] = (char) block[i];
            }
            boolean isWide = !started && count >= 4 && ((block[0] | block[2]) == 0 || (block[1] | block[3]) == 0);
            started = true;
            if (given == null && allBits >= 0 && !isWide) {
                return count == 0 ? -1 : count;
            }
            bytes.reset();
            Charset charset = given == null ? detect(bytes.readNBytes(Source.BUFFER_BYTES)) : given;
            bytes.reset();
            isGuess = given == null && charset.equals(WINDOWS_1252);
            decoder = new InputStreamReader(
                    bytes,
                    charset.newDecoder()
                            .onMalformedInput(CodingErrorAction.REPLACE)
                            .onUnmappableCharacter(CodingErrorAction.REPLACE)
                            .replaceWith(String.valueOf(UNDECODABLE)));
            return decoder.read(into, offset, length);
        }

        private void check(char[] text, int offset, int count) {
            Matcher garbled = GARBLED.matcher(CharBuffer.wrap(text, offset, count));
            int garbledAt = isGuess && garbled.find() ? offset + garbled.start() : -1;
            for (int i = offset; i < offset + count; i++) {
                char c = text[i];
                if (c > '\r' && c != UNDECODABLE && i != garbledAt) {
                    continue;
                }
                char previous = i == offset ? lastChecked : text[i - 1];
                if (c == '\r' || (c == '\n' && previous != '\r')) {
                    line++;
                } else if (i == garbledAt || (c == UNDECODABLE && !Character.isHighSurrogate(previous))) {
                    throw Doubt.ENCODING
                            .about("line " + line, given == null ? "Unicode, or else Windows-1252" : given.name())
                            .or("the file's encoding, such as windows-1251 or Shift_JIS", "--encoding", "NAME");
                }
            }
            lastChecked = count > 0 ? text[offset + count - 1] : lastChecked;
            if (isGuess && !noted) {
                noted = true;
                notes.accept("the file is not UTF-8, so it is read as Windows-1252; --encoding names another encoding");
            }
        }

        @Override
        public void close() throws IOException {
            bytes.close();
        }
    }
}
