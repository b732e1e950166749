package io.colom.ycsb.internal;

import io.colom.Durability;
import io.colom.Filter;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Options;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code colom.*} properties, parsed. One that is not given keeps the store's default. */
public final class Settings {
    public static final String DIR = "colom.dir";
    public static final String FORMATS = "colom.formats";
    public static final String DURABILITY = "colom.durability";
    public static final String MEMORY_BUDGET = "colom.memorybudget";
    public static final String MEMTABLE_BYTES = "colom.memtablebytes";
    private static final String TIERED_LEVELS = "colom.tieredlevels";
    private static final String COMPRESSION = "colom.compression";
    private static final String LARGE_VALUE_BYTES = "colom.largevaluebytes";
    private static final String FILTER = "colom.filter";

    private static final Map<String, FormatPolicy> POLICIES = Map.of(
            "adaptive", FormatPolicy.adaptive(),
            "hybrid", FormatPolicy.columnarFrom(2),
            "sstable", FormatPolicy.all(Format.SSTABLE),
            "vest", FormatPolicy.all(Format.VEST));
    private static final Map<String, Durability> DURABILITIES =
            Map.of("none", Durability.NONE, "process", Durability.PROCESS, "sync", Durability.SYNC);
    private static final Map<String, Filter> FILTERS =
            Map.of("blocked", Filter.BLOCKED_BLOOM, "guava", Filter.GUAVA_BLOOM, "none", Filter.NONE);
    private static final Map<String, Boolean> SWITCHES = Map.of("true", true, "false", false);
    private static final Pattern SIZE = Pattern.compile("(\\d{1,18})([kmg]?)");

    private final Options options;
    private Durability durability = Durability.PROCESS;
    private boolean compression = true;

    /** Reads the properties; throws {@link IllegalArgumentException}, naming it, if one is unknown or malformed. */
    public Settings(Properties properties) {
        Options.Builder builder = Options.builder();
        for (String name : properties.stringPropertyNames()) {
            if (name.startsWith("colom.") && !name.equals(DIR)) {
                String value = properties.getProperty(name).strip();
                try {
                    apply(name, value, builder);
                } catch (IllegalArgumentException e) {
                    throw new IllegalArgumentException(name + "=" + value + ": " + e.getMessage(), e);
                }
            }
        }
        options = builder.durability(durability).compression(compression).build();
    }

    private void apply(String name, String value, Options.Builder builder) {
        switch (name) {
            case FORMATS -> builder.formats(choose(POLICIES, value));
            case DURABILITY -> durability = choose(DURABILITIES, value);
            case MEMORY_BUDGET -> builder.memoryBudget(parseBytes(value));
            case MEMTABLE_BYTES -> builder.memtableBytes(parseBytes(value));
            case TIERED_LEVELS -> builder.tieredLevels(parseCount(value));
            case COMPRESSION -> compression = choose(SWITCHES, value);
            case LARGE_VALUE_BYTES -> builder.largeValueBytes((int) Math.min(Integer.MAX_VALUE, parseBytes(value)));
            case FILTER -> builder.filter(choose(FILTERS, value));
            default -> throw new IllegalArgumentException("no such property");
        }
    }

    public Durability durability() {
        return durability;
    }

    public boolean compression() {
        return compression;
    }

    public Options options() {
        return options;
    }

    /** Parses a number of bytes, which may end in k, m or g for a power of 1024. */
    public static long parseBytes(String text) {
        Matcher size = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (size.matches()) {
            long number = Long.parseLong(size.group(1));
            int shift = size.group(2).isEmpty() ? 0 : 10 * (1 + "kmg".indexOf(size.group(2)));
            if (number <= Long.MAX_VALUE >> shift) {
                return number << shift;
            }
        }
        throw new IllegalArgumentException("expected a size such as 65536, 512k, 64m or 2g");
    }

    private static int parseCount(String text) {
        try {
            return Integer.parseInt(text);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("expected a whole number", e);
        }
    }

    private static <T> T choose(Map<String, T> choices, String name) {
        T choice = choices.get(name.toLowerCase(Locale.ROOT));
        if (choice == null) {
            throw new IllegalArgumentException("expected one of " + String.join(", ", new TreeSet<>(choices.keySet())));
        }
        return choice;
    }
}
