package io.colom.cli.rocks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What an OPTIONS file records of one column family. */
final class FamilyOptions {
    private static final Pattern ID = Pattern.compile("\\bid=([^;}]+)");

    private final String name;
    private final Map<String, String> options;

    FamilyOptions(byte[] storedName, OptionsFile file) throws IOException {
        name = new String(storedName, UTF_8);
        options = file.family(storedName);
        // RocksDB always writes these. Without them, nothing shows that the other options are all there.
        if (!Stream.of("comparator", "table_factory", "num_levels").allMatch(options::containsKey)) {
            throw refusal(file.path() + " lacks its options");
        }
    }

    String name() {
        return name;
    }

    /** An option's text, which is empty if it is not set. */
    String get(String option) {
        return options.getOrDefault(option, "");
    }

    /** The name of what an option is set to, without its settings. */
    String id(String option) {
        return idOf(get(option));
    }

    static String idOf(String value) {
        Matcher id = ID.matcher(value);
        return id.find() ? id.group(1) : value;
    }

    int levels() throws IOException {
        if (!get("num_levels").matches("[1-9][0-9]{0,3}")) {
            throw refusal("it cannot have " + get("num_levels") + " levels");
        }
        return Integer.parseInt(get("num_levels"));
    }

    IOException refusal(String reason) {
        return new IOException("cannot copy column family '" + name + "': " + reason);
    }
}
