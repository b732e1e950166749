package io.colom.tests.compatibility;

import static io.colom.testkit.store.Data.bytes;

import io.colom.table.Aim;
import io.colom.table.Encoding;
import io.colom.table.Schema;
import io.colom.table.Type;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Made-up data that draws out each encoding: by a pin where there is one, and otherwise by suiting nothing else. */
final class Specimens {
    private static final String DIGITS = "0123456789";
    private static final String LOWER = "abcdefghijklmnopqrstuvwxyz";
    private static final String UPPER = LOWER.toUpperCase(Locale.ROOT);
    private static final List<String> WORDS =
            List.of("amber brook cedar delta ember fjord grove heath inlet juniper knoll larch".split(" ", -1));

    private final Random random = new Random(1);
    private final Recorder store;

    private record Specimen(String name, Type type, Encoding pin, IntFunction<Object> values) {}

    Specimens(Recorder store) {
        this.store = store;
    }

    /** For VEST with compression, and sections of the full size. */
    void writeColumns() {
        table("integers", Aim.BALANCE, 300, integers());
        table("doubles", Aim.BALANCE, 100, doubles());
        table("strings", Aim.BALANCE, 48, strings());
        table(
                "deflated",
                Aim.SIZE,
                80,
                List.of(
                        new Specimen("few", Type.LONG, Encoding.DEFLATE, _ -> 70_000L * random.nextInt(3) - 5),
                        new Specimen("walk", Type.LONG, Encoding.DEFLATE, i -> 100_000L * i - 1000L * (i % 3) * i),
                        new Specimen(
                                "text", Type.BYTES, Encoding.DEFLATE, i -> bytes(words(1) + "\0\1\2".charAt(i % 3)))));
        // More than a section, and more than a page of a shared dictionary, whose later values begin a second zone.
        table(
                "long",
                Aim.BALANCE,
                4200,
                List.of(
                        new Specimen("code", Type.STRING, Encoding.MOP, i -> i % 97 == 5 ? null : code(i * 11 % 4190)),
                        new Specimen("sparse", Type.INT, null, _ -> random.nextBoolean() ? null : random.nextInt(2))));

        keyspace("lanes32", 1100, _ -> spell(DIGITS + LOWER + UPPER, 5), _ -> "");
        // Pairs of keys differ only late, so their heads cannot be cut short.
        List<String> stems = Stream.generate(() -> spell(DIGITS + LOWER + UPPER, 7))
                .limit(35)
                .toList();
        keyspace("lanes64", 70, i -> stems.get(i / 2) + spell(LOWER, 3), _ -> "");
        keyspace("tails", 80, _ -> spell(DIGITS, 8) + "/a/path/that/all/share/" + spell(DIGITS, 3), _ -> "");
        keyspace(
                "lz4",
                40,
                i -> "k" + (100 + i),
                i -> i == 7 ? "" : "{\"kind\":\"order\",\"state\":\"open\",\"id\":" + i + "}");
        keyspace(
                "symbols", 250, i -> "k" + (100 + i * i), i -> i == 7 ? "\u00f7" : words(6) + (i == 9 ? "\u00fe" : ""));
    }

    /** For small blocks. Their limits lie in two clusters far apart, which the index cuts between. */
    void writeIndex() {
        store.createKeyspace("clusters");
        List<List<Object>> rows = new ArrayList<>();
        for (int i = 0; i < 14; i++) {
            long key = (i < 7 ? 0x2020_2020_2020_2020L : 0x5F5F_5F5F_5F5F_5F40L) + i;
            rows.add(List.of(ByteBuffer.allocate(Long.BYTES).putLong(key).array(), bytes(words(1).repeat(110))));
        }
        store.load("clusters", rows);
    }

    private List<Specimen> integers() {
        long[] far = random.longs(5).map(value -> value >> 40).toArray();
        return List.of(
                new Specimen("packed", Type.INT, Encoding.PLAIN, i -> i % 29 == 3 ? null : random.nextInt(9)),
                new Specimen("frame", Type.INT, Encoding.PLAIN, i -> i / 40 % 2 == 0 ? null : random.nextInt(9) - 4),
                new Specimen("nothing", Type.INT, null, _ -> null),
                new Specimen("delta", Type.INT, Encoding.DELTA, i -> 3 * i - random.nextInt(7)),
                new Specimen("runs", Type.INT, Encoding.RUN_LENGTH, i -> i * i / 9000 % 3),
                new Specimen("leco", Type.INT, Encoding.LECO, i -> 500 - 7 * i / 2 + random.nextInt(3)),
                new Specimen("dictionary", Type.LONG, Encoding.DICTIONARY, _ -> far[random.nextInt(far.length)]),
                new Specimen("scaled", Type.INT, null, _ -> 7 + 100 * random.nextInt(9)),
                new Specimen("ramps", Type.INT, null, i -> i % 71 * 3 + i / 71 * 1009 % 700),
                new Specimen("patched", Type.LONG, null, i -> i % 37 == 9 ? far[i % 5] + i : random.nextInt(4)),
                new Specimen("steps", Type.INT, null, i -> i / 16 * 7919 % 9001 + random.nextInt(4)),
                new Specimen("lines", Type.INT, null, i -> i % 16 * (i / 16 * 379 % 601 - 300) + random.nextInt(2)),
                new Specimen("bends", Type.INT, null, i -> (i % 64 - 30) * (i % 64 - 30) * (i / 64 * 5 - 12) + i % 2));
    }

    private List<Specimen> doubles() {
        return List.of(
                new Specimen("buff", Type.DOUBLE, Encoding.BUFF, i -> i % 31 == 4 ? -0.0 : hundredths()),
                new Specimen("alp", Type.DOUBLE, Encoding.ALP, i -> i % 23 == 4 ? 0.1 + 0.2 : hundredths()),
                new Specimen("floats", Type.DOUBLE, Encoding.ALP, _ -> (double) (float) hundredths()),
                new Specimen("split", Type.DOUBLE, Encoding.BIT_SPLIT, _ -> random.nextGaussian()));
    }

    private double hundredths() {
        return (random.nextInt(200_000) - 50_000) / 100.0;
    }

    private List<Specimen> strings() {
        return List.of(
                string("plain", Encoding.PLAIN, i -> i % 9 == 0 ? null : spell(LOWER, i % 5)),
                string("dictionary", Encoding.DICTIONARY, _ -> words(1)),
                string("symbols", Encoding.SYMBOLS, i -> words(2) + (i == 5 ? "é" : "")),
                string("lz4", Encoding.LZ4, i -> "a long beginning that they all share, " + i),
                string("pattern", Encoding.PATTERN, i -> "10.0." + i * i + "." + spell(DIGITS, 2) + ":80"),
                string("digits", Encoding.PATTERN, i -> "item" + i * 7 + "part" + spell(DIGITS, 2) + "x"),
                string(
                        "union",
                        Encoding.PATTERN,
                        i -> i == 3 ? "?" : i % 2 == 0 ? "get /page/" + i : "user=" + i + ";"),
                string(
                        "lists",
                        Encoding.PATTERN,
                        i -> IntStream.rangeClosed(i, i + i % 7)
                                .boxed()
                                .toList()
                                .toString()),
                string("decimal", Encoding.PATTERN, i -> Integer.toString(i * i * i)),
                // Each of these is a digit more than a chunk.
                string("base10", Encoding.PATTERN, _ -> spell(DIGITS, 18)),
                string("base16", Encoding.PATTERN, _ -> spell(DIGITS + "abcdef", 15)),
                string("upper16", Encoding.PATTERN, _ -> spell(DIGITS + "ABCDEF", 15)),
                string("base36", Encoding.PATTERN, _ -> spell(DIGITS + LOWER, 12)),
                string("upper36", Encoding.PATTERN, _ -> spell(DIGITS + UPPER, 12)),
                string("base62", Encoding.PATTERN, _ -> spell(DIGITS + UPPER + LOWER, 10)));
    }

    private static Specimen string(String name, Encoding pin, IntFunction<Object> values) {
        return new Specimen(name, Type.STRING, pin, values);
    }

    private void table(String name, Aim aim, int size, List<Specimen> columns) {
        Schema.Builder schema = Schema.builder().aim(aim).key("id", Type.INT);
        for (Specimen column : columns) {
            schema.column(column.name, column.type);
            if (column.pin != null) {
                schema.pin(column.name, column.pin);
            }
        }
        List<List<Object>> rows = new ArrayList<>();
        for (int id = 0; id < size; id++) {
            List<Object> row = new ArrayList<>(List.of(id));
            for (Specimen column : columns) {
                row.add(column.values.apply(id));
            }
            rows.add(row);
        }
        store.createTable(name, schema.build());
        store.load(name, rows);
    }

    private void keyspace(String name, int size, IntFunction<String> keys, IntFunction<String> values) {
        store.createKeyspace(name);
        for (int i = 0; i < size; i++) {
            store.put(name, keys.apply(i), values.apply(i));
        }
        store.commit();
    }

    private static String code(int number) {
        return Integer.toString(number, Character.MAX_RADIX);
    }

    private String words(int count) {
        return random.ints(count, 0, WORDS.size()).mapToObj(WORDS::get).collect(Collectors.joining(" "));
    }

    private String spell(String alphabet, int length) {
        StringBuilder text = new StringBuilder();
        while (text.length() < length) {
            text.append(alphabet.charAt(random.nextInt(alphabet.length())));
        }
        return text.toString();
    }
}
