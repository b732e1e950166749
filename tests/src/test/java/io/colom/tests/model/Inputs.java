package io.colom.tests.model;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.range;
import static io.colom.testkit.store.Data.text;

import io.colom.KeyRange;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Random;

/** Random keys, values and ranges, with the awkward ones made likely. */
final class Inputs {
    static final int ROWS = 2500;

    private static final String FF = "\u00ff";
    private static final int MAX_KEY_BYTES = 64 << 10;

    private final Random random;

    Inputs(Random random) {
        this.random = random;
    }

    static String row(int number) {
        return text(numbered("row", number));
    }

    String key() {
        return switch (random.nextInt(12)) {
            case 0 -> "\0".repeat(random.nextInt(12));
            case 1 -> FF.repeat(random.nextInt(12));
            case 2 -> "shared".repeat(50) + tail();
            case 3 -> "each is a prefix of the next".substring(0, random.nextInt(28));
            case 4 ->
                text(ByteBuffer.allocate(8)
                        .putLong(random.nextLong(-40, 40) << (8 * random.nextInt(8)))
                        .array());
            case 5 -> random.nextInt(60) == 0 ? FF.repeat(MAX_KEY_BYTES - random.nextInt(2)) : tail();
            case 6 -> row(random.nextInt(ROWS)) + tail();
            default -> row(random.nextInt(ROWS));
        };
    }

    private String tail() {
        StringBuilder tail = new StringBuilder();
        random.ints(random.nextInt(4), 0, 5).forEach(index -> tail.append("\0\1\177\200\377".charAt(index)));
        return tail.toString();
    }

    String value() {
        return switch (random.nextInt(8)) {
            case 0 -> "";
            case 1, 2 -> tail().repeat(random.nextInt(100));
            case 3 -> text(noise(random.nextLong(), random.nextInt(50) == 0 ? 20_000 : 8));
            default -> text(noise(random.nextLong(), random.nextInt(200)));
        };
    }

    /** Mostly a few rows, so that range deletions leave enough to test with. */
    Span narrowSpan() {
        if (random.nextInt(12) == 0) {
            return span();
        }
        int first = random.nextInt(ROWS);
        return between(row(first), row(first + random.nextInt(60)));
    }

    Span span() {
        String key = key();
        return switch (random.nextInt(8)) {
            case 0 -> Span.ALL;
            case 1 -> new Span(KeyRange.from(bytes(key)), key, null);
            case 2 -> new Span(KeyRange.before(bytes(key)), "", key);
            case 3, 4 -> withPrefix(key.substring(0, Math.max(0, key.length() - random.nextInt(3))));
            case 5 -> span().after(key);
            default -> between(key, key());
        };
    }

    private static Span withPrefix(String prefix) {
        // No byte is as great as this character.
        return new Span(KeyRange.prefix(bytes(prefix)), prefix, prefix + '\u0100');
    }

    static Span between(String a, String b) {
        return a.compareTo(b) <= 0 ? new Span(range(a, b), a, b) : between(b, a);
    }

    /** Hex, with the middle of a long string left out. */
    static String show(String text) {
        if (text == null) {
            return "none";
        }
        return text.length() <= 16
                ? "x" + HexFormat.of().formatHex(bytes(text))
                : show(text.substring(0, 4)) + ".." + show(text.substring(text.length() - 4)) + "/" + text.length();
    }
}
