package io.colom.testkit.runs;

import io.colom.run.Entry;
import io.colom.run.EntryKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Entries of every kind, with keys and values of the shapes that make encoders take their different paths. */
final class RandomRows {
    private RandomRows() {}

    static List<Row> sorted(Random random, int count) {
        int shape = random.nextInt(5);
        boolean plain = random.nextInt(3) == 0;
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String key = key(random, shape == 4 ? random.nextInt(4) : shape, count);
            EntryKind kind = plain || random.nextInt(4) > 0 ? EntryKind.PUT : EntryKind.ofTag(1 + random.nextInt(2));
            long expiry = plain || random.nextInt(8) > 0 ? Entry.NEVER : 1_800_000_000_000L + random.nextInt(1000);
            rows.add(new Row(key, i + 1, kind, expiry, kind == EntryKind.DELETE ? "" : value(random)));
        }
        rows.sort(Row.ORDER);
        return rows;
    }

    static String key(Random random) {
        return key(random, random.nextInt(4), 1000);
    }

    private static String key(Random random, int shape, int count) {
        return switch (shape) {
            case 0 -> "%016d".formatted(random.nextInt(count));
            case 1 -> letters(random, random.nextInt(12), "\0\0\1a\u00ff\u00ff");
            case 2 -> "tenant/" + "x".repeat(random.nextInt(3) * 90) + "/" + random.nextInt(count);
            default -> noise(random, 16);
        };
    }

    private static String value(Random random) {
        return switch (random.nextInt(4)) {
            case 0 -> noise(random, random.nextInt(random.nextInt(50) == 0 ? 5000 : 40));
            case 1 -> noise(random, 20).repeat(random.nextInt(8));
            default -> "{\"status\":\"shipped\",\"count\":" + random.nextInt(100) + "}";
        };
    }

    private static String noise(Random random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return Row.text(bytes);
    }

    private static String letters(Random random, int length, String alphabet) {
        StringBuilder text = new StringBuilder();
        random.ints(length, 0, alphabet.length()).forEach(letter -> text.append(alphabet.charAt(letter)));
        return text.toString();
    }
}
