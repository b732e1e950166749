package io.colom.cli.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds a file's encoding, and checks all of the file against it. */
final class Encodings {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    /** Western text has an accent here and there. Longer runs of high bytes are some other script. */
    private static final int MAX_WESTERN_RUN = 3;

    private static final Map<String, String> OTHER_FILES = Map.of(
            "504b0304", "a ZIP archive or an Excel workbook",
            "d0cf11e0", "an Excel workbook",
            "5041523115", "a Parquet file",
            "53514c69746520666f726d6174203300", "an SQLite database",
            "255044462d", "a PDF document",
            "28b52ffd", "compressed with zstd",
            "fd377a58", "compressed with xz",
            "425a6839314159", "compressed with bzip2");

    private Encodings() {}

    static Charset find(Source source, @Nullable Charset given, Consumer<String> notes) throws IOException {
        String head;
        try (InputStream bytes = source.open("checking the encoding")) {
            head = HexFormat.of().formatHex(bytes.readNBytes(16));
        }
        OTHER_FILES.forEach((magic, what) -> {
            if (head.startsWith(magic)) {
                throw new InputException(
                        source.name() + " is " + what + "; import reads CSV, TSV and JSON Lines, plain or in gzip");
            }
        });
        Charset declared = given == null ? declaredBy(head) : given;
        Charset charset = declared == null ? UTF_8 : declared;
        Check check = Check.of(source, charset);
        if (check.firstBadLine == 0) {
            return charset;
        }
        if (declared == null && check.mayBeWestern() && Check.of(source, WINDOWS_1252).firstBadLine == 0) {
            notes.accept("line " + check.firstBadLine
                    + " is not UTF-8, so the file is read as Windows-1252; --encoding names another encoding");
            return WINDOWS_1252;
        }
        throw new InputException("line " + check.firstBadLine + " is not " + charset
                + " text; if the file has another encoding, name it with --encoding");
    }

    /** Goes by a byte order mark, or by the zero bytes that ASCII has in UTF-16. */
    private static @Nullable Charset declaredBy(String hex) {
        if (hex.startsWith("efbbbf")) {
            return UTF_8;
        } else if (hex.startsWith("fffe0000")) {
            return UTF_32LE;
        } else if (hex.startsWith("0000feff")) {
            return UTF_32BE;
        } else if (hex.matches("(fffe|..00..00).*")) {
            return UTF_16LE;
        } else if (hex.matches("(feff|00..00..).*")) {
            return UTF_16BE;
        }
        return null;
    }

    /** What decoding a whole file showed. */
    private static final class Check {
        private long line = 1;
        private char previous;
        private long firstBadLine;
        private boolean decodedBeyondAscii;
        private int badRun;
        private int longestBadRun;

        static Check of(Source source, Charset charset) throws IOException {
            Check check = new Check();
            CharsetDecoder decoder = charset.newDecoder();
            ByteBuffer bytes = ByteBuffer.allocate(Source.BUFFER_BYTES);
            CharBuffer text = CharBuffer.allocate(Source.BUFFER_BYTES);
            try (InputStream stream = source.open("checking the encoding")) {
                boolean ended = false;
                while (!ended && (check.firstBadLine == 0 || check.mayBeWestern())) {
                    int count = stream.read(bytes.array(), bytes.position(), bytes.remaining());
                    ended = count < 0;
                    bytes.position(bytes.position() + Math.max(count, 0)).flip();
                    CoderResult result;
                    do {
                        result = decoder.decode(bytes, text.clear(), ended);
                        check.decoded(text.array(), text.position());
                        if (result.isError()) {
                            check.failed(result.length());
                            bytes.position(bytes.position() + result.length());
                        }
                    } while (!result.isUnderflow());
                    bytes.compact();
                }
            }
            return check;
        }

        /** A file that is partly UTF-8 is damaged or mixed, and Windows-1252 would garble that part. */
        boolean mayBeWestern() {
            return !decodedBeyondAscii && longestBadRun <= MAX_WESTERN_RUN;
        }

        private void decoded(char[] text, int length) {
            for (int i = 0; i < length; i++) {
                char c = text[i];
                if (c == '\r' || (c == '\n' && previous != '\r')) {
                    line++;
                }
                decodedBeyondAscii |= c > 0x7f;
                previous = c;
                badRun = 0;
            }
        }

        private void failed(int byteCount) {
            if (firstBadLine == 0) {
                firstBadLine = line;
            }
            badRun += byteCount;
            longestBadRun = Math.max(longestBadRun, badRun);
        }
    }
}
