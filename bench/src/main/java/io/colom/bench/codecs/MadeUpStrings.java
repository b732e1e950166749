package io.colom.bench.codecs;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Columns of strings to train on: made-up words, numbers and codes, alone and in one or many templates. */
final class MadeUpStrings {
    private static final List<String> SEPARATORS =
            List.of(" ", " ", " ", "-", "/", ".", ":", "_", ", ", "=", "\":\"", "\",\"", "");
    private static final List<String> ALPHABETS = List.of(
            "0123456789",
            "0123456789abcdef",
            "0123456789abcdef",
            "0123456789abcdefghijklmnopqrstuvwxyz",
            "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
            "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz+/");

    private final Random random;
    private final int size;
    private final List<String> vocabulary;

    MadeUpStrings(Random random, int size) {
        this.random = random;
        this.size = size;
        vocabulary = Stream.generate(this::word).limit(magnitude(20, 3000)).toList();
    }

    private int magnitude(double least, double greatest) {
        return (int) MadeUpNumbers.magnitude(random, least, greatest);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** The first are the commonest. */
    private <T> T pickSkewed(List<T> choices) {
        return choices.get(magnitude(1, choices.size() + 0.99) - 1);
    }

    private String word() {
        StringBuilder word = new StringBuilder();
        for (int syllables = 1 + random.nextInt(4); syllables > 0; syllables--) {
            word.append("tnsrhldcmfpgwybvkxjqz".charAt(magnitude(1, 21.99) - 1));
            word.append("eaoiu".charAt(random.nextInt(5)));
        }
        return random.nextBoolean()
                ? word.toString()
                : word.append("nrst".charAt(random.nextInt(4))).toString();
    }

    /** No more than a section holds. */
    List<String> column() {
        IntFunction<String> usual = kind();
        IntFunction<String> rare = random.nextBoolean() ? kind() : _ -> "";
        double rareShare = random.nextInt(4) == 0 ? MadeUpNumbers.magnitude(random, 0.002, 0.7) : 0;
        List<String> values = new ArrayList<>();
        for (int row = 0, bytes = 0; row < size && bytes < 200_000; row++) {
            values.add((random.nextDouble() < rareShare ? rare : usual).apply(row));
            bytes += values.getLast().length();
        }
        if (random.nextInt(5) == 0) {
            List<String> few = List.copyOf(values.subList(0, magnitude(1, values.size())));
            boolean skewed = random.nextBoolean();
            values.replaceAll(_ -> skewed ? pickSkewed(few) : pick(few));
        }
        if (random.nextInt(6) == 0) {
            Collections.sort(values);
        }
        return values;
    }

    private IntFunction<String> kind() {
        return switch (random.nextInt(14)) {
            case 0, 1, 2 -> field();
            case 9 -> groupedCode();
            case 10 -> blobs();
            case 3 -> text(magnitude(2, 60));
            case 4 -> list();
            case 5, 6, 7, 8 ->
                template(magnitude(1, 7), Stream.generate(this::field).limit(6).toList());
            default -> {
                List<IntFunction<String>> fields =
                        Stream.generate(this::field).limit(8).toList();
                List<IntFunction<String>> templates = Stream.generate(() -> template(magnitude(1, 12), fields))
                        .limit(magnitude(2, 60))
                        .toList();
                yield row -> pickSkewed(templates).apply(row);
            }
        };
    }

    private IntFunction<String> template(int count, List<IntFunction<String>> fields) {
        int wordiness = magnitude(1, 8);
        List<IntFunction<String>> parts = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            StringBuilder literal = new StringBuilder(i == 0 ? "" : pick(SEPARATORS));
            for (int words = random.nextInt(wordiness); words > 0; words--) {
                literal.append(pick(vocabulary)).append(pick(SEPARATORS));
            }
            parts.add(_ -> literal.toString());
            parts.add(pick(fields));
        }
        return row -> parts.stream().map(part -> part.apply(row)).collect(Collectors.joining());
    }

    /** Groups of digits, as in a UUID or a hardware address. */
    private IntFunction<String> groupedCode() {
        String alphabet = pick(ALPHABETS);
        String separator = pick(SEPARATORS);
        int[] widths =
                random.ints(2 + random.nextInt(6), 2, 3 + magnitude(1, 16)).toArray();
        return _ ->
                Arrays.stream(widths).mapToObj(width -> code(alphabet, width)).collect(Collectors.joining(separator));
    }

    /** Any bytes, which may repeat within a value. */
    private IntFunction<String> blobs() {
        String alphabet = IntStream.range(0, 128).mapToObj(Character::toString).collect(Collectors.joining());
        int width = magnitude(4, 200);
        int times = random.nextBoolean() ? 1 : magnitude(2, 40);
        return _ -> code(alphabet, width / 2 + random.nextInt(width)).repeat(times);
    }

    private String code(String alphabet, int width) {
        StringBuilder code = new StringBuilder();
        random.ints(width, 0, alphabet.length()).forEach(digit -> code.append(alphabet.charAt(digit)));
        return code.toString();
    }

    private IntFunction<String> field() {
        long[] numbers = new MadeUpNumbers(random, size).integers();
        String alphabet = pick(ALPHABETS);
        int width = magnitude(2, 70);
        int slack = random.nextInt(4) == 0 ? width / 2 + 1 : 1;
        IntFunction<String> code = _ -> code(alphabet, width + random.nextInt(slack));
        List<String> few = Stream.generate(random.nextBoolean() ? () -> code.apply(0) : () -> text(3).apply(0))
                .limit(magnitude(2, 400))
                .toList();
        return switch (random.nextInt(11)) {
            case 8 -> groupedCode();
            case 0, 1, 2 -> row -> Long.toString(numbers[row]);
            case 3 -> row -> String.format(Locale.ROOT, "%010d", numbers[row]);
            case 4 -> row -> Long.toString(numbers[row], 36);
            case 5 ->
                row -> Instant.ofEpochMilli(1_600_000_000_000L + numbers[row] % (1L << 38))
                        .toString();
            case 6 -> code;
            case 7 -> _ -> pickSkewed(vocabulary);
            default -> _ -> pickSkewed(few);
        };
    }

    private IntFunction<String> text(int words) {
        return _ -> Stream.generate(() -> pickSkewed(vocabulary))
                .limit(1 + random.nextInt(words))
                .collect(Collectors.joining(" "));
    }

    private IntFunction<String> list() {
        long[] numbers = new MadeUpNumbers(random, 20_000).integers();
        int longest = magnitude(4, 80);
        String separator = pick(List.of(",", ", ", " ", ";"));
        return row -> IntStream.range(0, 1 + random.nextInt(longest))
                .mapToObj(i -> Long.toString(numbers[(row * longest + i) % numbers.length]))
                .collect(Collectors.joining(separator, "[", "]"));
    }
}
