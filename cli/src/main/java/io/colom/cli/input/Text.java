package io.colom.cli.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;

/** The characters of a source, without its byte order mark. */
record Text(Source source, Charset charset) {
    static final String EXAMINING = "examining the file";

    private static final int BYTE_ORDER_MARK = 0xfeff;
    private static final int HEAD_CHARACTERS = 4096;

    Reader open(String activity) throws IOException {
        Reader reader = new BufferedReader(new InputStreamReader(source.open(activity), charset.newDecoder()));
        reader.mark(1);
        if (reader.read() != BYTE_ORDER_MARK) {
            reader.reset();
        }
        return reader;
    }

    /** Enough of the start to tell what kind of file it is. */
    String head() throws IOException {
        try (Reader reader = open(EXAMINING)) {
            char[] head = new char[HEAD_CHARACTERS];
            return new String(head, 0, Math.max(0, reader.read(head)));
        }
    }
}
