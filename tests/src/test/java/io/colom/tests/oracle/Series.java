package io.colom.tests.oracle;

import io.colom.table.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/** Makes up the values of columns, by row number, in the shapes that call for each encoding. */
final class Series {
    private static final List<Double> ODD_DOUBLES = List.of(
            Double.NaN,
            Double.longBitsToDouble(0xFFF8000000000001L),
            -0.0,
            0.0,
            Double.POSITIVE_INFINITY,
            Double.NEGATIVE_INFINITY,
            Double.MAX_VALUE,
            -Double.MAX_VALUE,
            Double.MIN_VALUE,
            0.1 + 0.2,
            10.357019999999999,
            9.007199254740993e15);
    private static final List<String> WORDS = List.of(
            "",
            "a",
            "ab",
            "Ab",
            "abc",
            "b",
            "ok",
            "failed",
            "it's",
            "50%",
            "a_b",
            "a\\b",
            " a ",
            "a\nb",
            "a\0",
            "12",
            "\u00c9t\u00e9",
            "\u00e9t\u00e9",
            "\uffee",
            "\ud83d\ude00",
            "\u4e2d\u6587",
            "a rather long string of words");
    private static final long YEAR_2020_SECONDS = 1_577_836_800;

    private final Dice dice;

    Series(Dice dice) {
        this.dice = dice;
    }

    /** With no nulls, few, many, or long stretches of them. */
    IntFunction<Object> nullable(Type type) {
        IntFunction<Object> values = of(type);
        int percent = dice.pick(List.of(0, 0, 0, 1, 10, 10, 90));
        int stretch = dice.chance(10) ? 5000 : Integer.MAX_VALUE;
        return row -> row / stretch % 2 == 1 || dice.chance(percent) ? null : values.apply(row);
    }

    IntFunction<Object> of(Type type) {
        return switch (type.name()) {
            case "BOOLEAN" -> then(whole(0, 1 << 20), number -> number % 2 == 1);
            case "INT" -> then(whole(Integer.MIN_VALUE, Integer.MAX_VALUE), number -> (int) number);
            case "LONG" -> then(whole(Long.MIN_VALUE, Long.MAX_VALUE), number -> number);
            case "DOUBLE" -> doubles();
            case "DECIMAL" -> {
                long greatest = Math.powExact(10L, type.precision()) - 1;
                yield then(whole(-greatest, greatest), number -> BigDecimal.valueOf(number, type.scale()));
            }
            case "STRING" -> strings();
            case "BYTES" -> then(whole(0, Long.MAX_VALUE), Series::bytes);
            case "DATE" -> then(whole(-50_000_000, 50_000_000), days -> LocalDate.ofEpochDay(18_000 + days));
            case "TIMESTAMP" -> times(200_000L * 365 * 86_400, 1000);
            default -> times(200L * 365 * 86_400, 1);
        };
    }

    private IntToLongFunction whole(long least, long greatest) {
        long base = dice.chance(70) ? dice.nextInt(-20, 100) : dice.nextInt(-1_000_000, 1_000_000);
        int span = 1 << dice.nextInt(1, 18);
        int step = dice.nextInt(1, 50);
        long[] few = dice.longs(dice.nextInt(2, 40), -100_000, 100_000).toArray();
        List<Long> extremes = List.of(least, greatest, least + 1, greatest - 1, 0L, -1L);
        IntToLongFunction shape = switch (dice.nextInt(17)) {
            case 0 -> _ -> base;
            case 1, 2 -> _ -> dice.nextInt(8);
            case 3, 4 -> _ -> base + dice.nextInt(span);
            case 5 -> row -> base + (long) row * step;
            case 6 -> row -> base + (long) row * step + dice.nextInt(step);
            case 7 -> row -> base - (long) row * row / 1000 + dice.nextInt(3);
            case 8, 9 -> row -> few[row / (step * step) % few.length];
            case 10, 11 -> _ -> few[dice.nextInt(few.length)];
            case 12 -> _ -> dice.nextInt(2000) == 0 ? dice.pick(extremes) : base + dice.nextInt(span);
            case 13 -> row -> base + row % (step + 5);
            case 14 -> _ -> dice.chance(15) ? base + dice.nextInt(span) : base;
            case 15 -> row -> base + (long) (span * Math.sin(row / 300.0)) + dice.nextInt(4);
            default -> _ -> dice.chance(5) ? dice.pick(extremes) : dice.nextLong(least, greatest);
        };
        return row -> Math.clamp(shape.applyAsLong(row), least, greatest);
    }

    private IntFunction<Object> doubles() {
        IntToLongFunction units = whole(-1L << 40, 1L << 40);
        double scale = Math.pow(10, dice.nextInt(5));
        int oddInThousand = dice.pick(List.of(0, 0, 1, 1, 20, 300));
        int shape = dice.nextInt(8);
        return row -> dice.nextInt(1000) < oddInThousand
                ? dice.pick(ODD_DOUBLES)
                : switch (shape) {
                    case 0 -> dice.nextGaussian() * scale;
                    case 1 -> (double) (float) (units.applyAsLong(row) / scale);
                    case 2 -> units.applyAsLong(row) * (1 / scale);
                    default -> units.applyAsLong(row) / scale;
                };
    }

    private IntFunction<Object> strings() {
        IntToLongFunction numbers = whole(0, Integer.MAX_VALUE);
        return switch (dice.nextInt(9)) {
            case 2 -> _ -> dice.chance(3) ? dice.pick(WORDS) : "%x".formatted(dice.nextLong() >>> 20);
            case 3 -> row -> "%02d:%02d.%d".formatted(row / 600, dice.nextInt(60), dice.nextInt(2000));
            case 4 ->
                row -> dice.chance(50)
                        ? "user " + dice.nextInt(100_000) + " said " + dice.pick(WORDS)
                        : "10.0." + dice.nextInt(256) + "." + row % 256 + ":80";
            case 5 ->
                row -> IntStream.rangeClosed(row * 9, row * 9 + dice.nextInt(12))
                        .boxed()
                        .toList()
                        .toString();
            case 0 -> then(numbers, number -> "https://example.org/Item/" + number);
            case 1 ->
                _ -> String.join(
                        " ",
                        IntStream.range(0, dice.nextInt(6))
                                .mapToObj(_ -> dice.pick(WORDS))
                                .toList());
            default -> then(numbers, number -> WORDS.get((int) (number % WORDS.size())));
        };
    }

    private IntFunction<Object> times(long rangeSeconds, int nanosPerTick) {
        long unitSeconds = dice.pick(List.of(1L, 60L, 3600L, 86_400L));
        IntToLongFunction units = whole(-rangeSeconds / unitSeconds, rangeSeconds / unitSeconds - 1);
        long start = dice.chance(75) ? YEAR_2020_SECONDS - 86_400 : -86_400;
        int ticks = dice.chance(70) ? 1 : 1_000_000_000 / nanosPerTick;
        return row -> Instant.ofEpochSecond(
                start + units.applyAsLong(row) * unitSeconds, (long) dice.nextInt(ticks) * nanosPerTick);
    }

    /** Short, and mostly of the bytes that an encoding might take for an end or an escape. */
    static byte[] bytes(long number) {
        byte[] alphabet = {0, (byte) 0xFF, 1, 'a'};
        byte[] bytes = new byte[(int) (number % 7)];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = alphabet[(int) (number / 7 >> 2 * i & 3)];
        }
        return bytes;
    }

    private static IntFunction<Object> then(IntToLongFunction numbers, LongFunction<Object> meaning) {
        return row -> meaning.apply(numbers.applyAsLong(row));
    }
}
