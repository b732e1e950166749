package io.colom.cli.rocks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The options that a RocksDB folder was last opened with. Its strings have a character for each byte.
 *
 * <p>RocksDB's own loader will not do: it trims and cuts the delimiter of an append, so that merged values come out
 * wrong, and the merge operator that it makes for a TtlDB crashes the process.
 */
final class OptionsFile {
    private static final String PREFIX = "OPTIONS-";
    private static final Pattern NAME = Pattern.compile(PREFIX + "[0-9]{1,18}");
    private static final Pattern SECTION = Pattern.compile("\\[(\\S+)(?: \"(.*)\")?]", Pattern.DOTALL);
    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)", Pattern.DOTALL);

    private final Path path;
    private final Map<String, String> database = new HashMap<>();
    private final Map<String, Map<String, String>> families = new HashMap<>();

    private OptionsFile(Path path) {
        this.path = path;
    }

    static OptionsFile latestIn(Path folder) throws IOException {
        OptionsFile file;
        try (Stream<Path> files = Files.list(folder)) {
            file = new OptionsFile(folder.resolve(files.map(path -> String.valueOf(path.getFileName()))
                    .filter(NAME.asMatchPredicate())
                    .max(Comparator.comparingLong(name -> Long.parseLong(name.substring(PREFIX.length()))))
                    .orElseThrow(() -> new IOException(folder + " has no OPTIONS file to say how it must be read; "
                            + "open it once with its application, and RocksDB writes one"))));
        }
        file.parse();
        return file;
    }

    private void parse() throws IOException {
        Map<String, String> section = new HashMap<>();
        for (String raw : Files.readAllLines(path, ISO_8859_1)) {
            String line = raw.strip();
            Matcher title = SECTION.matcher(line);
            int equals = line.indexOf('=');
            if (title.matches()) {
                section = title.group(1).equals("DBOptions") ? database : new HashMap<>();
                if (title.group(1).equals("CFOptions") && title.group(2) != null) {
                    families.put(unescape(title.group(2)), section);
                }
            } else if (equals > 0 && !line.startsWith("#")) {
                String value = unescape(line.substring(equals + 1).strip());
                if (!value.isEmpty() && !value.equals("nullptr")) {
                    section.put(line.substring(0, equals).strip(), value);
                }
            }
        }
    }

    private static String unescape(String text) {
        return ESCAPE.matcher(text).replaceAll(escape -> switch (escape.group(1)) {
            case "n" -> "\n";
            case "r" -> "\r";
            default -> Matcher.quoteReplacement(escape.group(1));
        });
    }

    Path path() {
        return path;
    }

    /** An option of the whole database, or null if it is not set. */
    @Nullable
    String get(String option) {
        return database.get(option);
    }

    /** The options that are set for a column family; none if the file lacks it. */
    Map<String, String> family(byte[] name) {
        return families.getOrDefault(new String(name, ISO_8859_1), Map.of());
    }
}
