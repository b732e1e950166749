package io.colom.cost;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;

/** Decodes small files that an editor may have saved with a byte order mark. */
public final class MarkedText {
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    private MarkedText() {}

    public static String decode(byte[] bytes, Charset ifUnmarked) {
        return Stream.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)
                .map(charset -> new String(bytes, charset))
                .filter(text -> text.startsWith(BYTE_ORDER_MARK))
                .map(text -> text.substring(1))
                .findFirst()
                .orElseGet(() -> new String(bytes, ifUnmarked));
    }
}
