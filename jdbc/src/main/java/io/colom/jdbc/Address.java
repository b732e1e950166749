package io.colom.jdbc;

import io.colom.Durability;
import io.colom.Options;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a URL and its properties ask for.
 *
 * @param folder with its links resolved, so that one store has one name
 * @param tuning the options that were given and hold for all connections to a store, each in one spelling
 */
record Address(Path folder, boolean readOnly, Options options, Map<String, Object> tuning) {
    static final String PREFIX = "jdbc:colom:";

    /** The description of each property, by name. */
    static final Map<String, String> PROPERTIES = Map.of(
            "readOnly", "true to read beside a writer in another process",
            "createIfMissing", "false to refuse a folder that holds no store",
            "durability", "What a commit survives: process, or sync for a loss of power",
            "memoryBudget", "The store's memory, such as 512m",
            "queryThreads", "How many threads may work on one query");

    private static final Pattern SIZE = Pattern.compile("(?i)([0-9]{1,18})([kmg]?)");

    /**
     * The URL wins over the properties. Of those, the unknown are passed over, since tools add their own.
     *
     * @throws IllegalArgumentException if the URL or a value is wrong
     */
    static Address parse(String url, Properties properties) throws IOException {
        Map<String, String> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        properties.stringPropertyNames().forEach(name -> given.put(name, properties.getProperty(name)));
        int question = url.lastIndexOf('?');
        if (question >= 0) {
            readQuery(url.substring(question + 1), given);
        }
        Options.Builder options = Options.builder();
        Map<String, Object> tuning = new TreeMap<>();
        boolean readOnly = isTrue(given, "readOnly", "false");
        options.readOnly(readOnly).createIfMissing(isTrue(given, "createIfMissing", "true") && !readOnly);
        if (given.containsKey("durability")) {
            Durability durability = durability(given.get("durability"));
            options.durability(durability);
            tuning.put("durability", durability);
        }
        if (given.containsKey("memoryBudget")) {
            long bytes = size("memoryBudget", given.get("memoryBudget"));
            options.memoryBudget(bytes);
            tuning.put("memoryBudget", bytes);
        }
        if (given.containsKey("queryThreads")) {
            int threads = Math.clamp(size("queryThreads", given.get("queryThreads")), 0, Integer.MAX_VALUE);
            options.queryThreads(threads);
            tuning.put("queryThreads", threads);
        }
        Path folder = folder(url.substring(PREFIX.length(), question < 0 ? url.length() : question));
        return new Address(folder, readOnly, options.build(), tuning);
    }

    private static void readQuery(String query, Map<String, String> given) {
        for (String assignment : query.isEmpty() ? new String[0] : query.split("&", -1)) {
            String[] parts = assignment.split("=", 2);
            boolean isKnown = Stream.concat(PROPERTIES.keySet().stream(), Stream.of("user", "password"))
                    .anyMatch(parts[0]::equalsIgnoreCase);
            if (parts.length < 2 || !isKnown) {
                throw new IllegalArgumentException("the URL has '" + parts[0] + "', but takes only NAME=VALUE for "
                        + String.join(", ", new TreeSet<>(PROPERTIES.keySet())));
            }
            given.put(parts[0], parts[1]);
        }
    }

    /** What other drivers' URLs would mean must not quietly become a folder of that name. */
    private static Path folder(String text) throws IOException {
        if (text.isBlank() || text.matches("(?is)(:memory|mem|memory|file|tcp):.*")) {
            throw new IllegalArgumentException("the URL must name the store's folder, as in " + PREFIX + "/data/shop");
        }
        if (text.matches("(?s).*;\\w+=.*")) {
            throw new IllegalArgumentException("the URL's options follow a ?, as in " + PREFIX + "shop?readOnly=true");
        }
        String path =
                text.equals("~") || text.startsWith("~/") ? System.getProperty("user.home") + text.substring(1) : text;
        return new File(path).getCanonicalFile().toPath();
    }

    private static boolean isTrue(Map<String, String> given, String name, String otherwise) {
        String text = given.getOrDefault(name, otherwise);
        if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
            throw new IllegalArgumentException(name + " must be true or false, not '" + text + "'");
        }
        return Boolean.parseBoolean(text);
    }

    private static Durability durability(String text) {
        return Stream.of(Durability.PROCESS, Durability.SYNC)
                .filter(each -> each.name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException("durability must be process or sync, not '" + text + "'"));
    }

    private static long size(String name, String text) {
        Matcher size = SIZE.matcher(text);
        if (size.matches()) {
            long number = Long.parseLong(size.group(1));
            String unit = size.group(2).toLowerCase(Locale.ROOT);
            int shift = unit.isEmpty() ? 0 : 10 * ("kmg".indexOf(unit) + 1);
            if (shift < Long.numberOfLeadingZeros(number)) {
                return number << shift;
            }
        }
        throw new IllegalArgumentException(name + " must be a whole number, not '" + text + "'");
    }
}
