package io.colom.cost;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A profile as a properties file. Every field must be there, once, and no other. The list of kinds comes last, so that
 * a file which was cut short never parses.
 */
public final class ProfileText {
    public static final int MAX_BYTES = 1 << 20;

    private static final String VERSION = "2";
    /** Far beyond any real figure, and small enough that no product of them overflows. */
    private static final double MAX_NUMBER = 1e15;

    private final Map<String, String> unread = new TreeMap<>();

    private ProfileText(String text) {
        Properties fields = new Properties() {
            @Override
            public synchronized @Nullable Object put(Object name, Object value) {
                if (unread.put(name.toString(), value.toString().strip()) != null) {
                    throw new IllegalArgumentException("the field " + name + " is given twice");
                }
                return null;
            }
        };
        try {
            fields.load(new StringReader(text));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads UTF-8, or what a byte order mark says. An {@link IllegalArgumentException} names the field at fault. */
    public static Profile parse(byte[] bytes) {
        if (bytes.length > MAX_BYTES) {
            throw new IllegalArgumentException("it has more than 1 MiB");
        }
        return new ProfileText(MarkedText.decode(bytes, UTF_8)).profile();
    }

    public static String format(Profile profile) {
        List<String> lines = new ArrayList<>();
        lines.add("# A CoLoM cost profile, made by 'colom calibrate'. Times are nanoseconds of the processor.");
        lines.add("version=" + VERSION);
        lines.add("machine=" + profile.machine().replaceAll("[\\\\\\p{Cntrl}]", " "));
        List<String> names = new ArrayList<>();
        for (DataCosts kind : profile.kinds()) {
            String name = (kind.columns() > 0 ? "table" : "keyspace") + Math.round(kind.width());
            names.add(name);
            lines.add("");
            add(lines, name + ".columns", kind.columns());
            add(lines, name + ".entryBytes", kind.entryBytes());
            add(lines, name + ".memtable.put", kind.memtable().putNanos());
            add(lines, name + ".memtable.get", kind.memtable().getNanos());
            add(lines, name + ".memtable.seek", kind.memtable().seekNanos());
            add(lines, name + ".memtable.scan", kind.memtable().scanNanos());
            add(lines, name + ".sstable", kind.sstable());
            add(lines, name + ".vest", kind.vest());
        }
        lines.addAll(List.of("", "kinds=" + String.join(" ", names), ""));
        return String.join("\n", lines);
    }

    private static void add(List<String> lines, String name, FormatCosts costs) {
        add(lines, name + ".lookup", costs.lookup());
        add(lines, name + ".merge", costs.merge());
        add(lines, name + ".miss", costs.missNanos());
        add(lines, name + ".cached", costs.cached());
        add(lines, name + ".uncached", costs.uncached());
        add(lines, name + ".mask", costs.maskNanos());
        add(lines, name + ".storedBytes", costs.storedBytes());
    }

    private static void add(List<String> lines, String name, RowCosts costs) {
        add(lines, name + ".step", costs.stepNanos());
        add(lines, name + ".scan", costs.scanNanos());
        add(lines, name + ".scanColumns", costs.columnsNanos());
    }

    private static void add(List<String> lines, String name, Curve curve) {
        add(lines, name + ".slope", curve.slope());
        add(lines, name + ".intercept", curve.intercept());
        add(lines, name + ".least", curve.least());
        add(lines, name + ".rSquared", Double.isNaN(curve.rSquared()) ? 0 : curve.rSquared());
        lines.add(name + ".samples="
                + curve.samples().stream()
                        .map(sample -> Figures.plain(sample.entries()) + ":" + Figures.plain(sample.nanos()))
                        .collect(Collectors.joining(" ")));
    }

    private static void add(List<String> lines, String name, double number) {
        lines.add(name + "=" + Figures.plain(number));
    }

    private Profile profile() {
        String version = text("version");
        if (!version.equals(VERSION)) {
            throw wrong("version", version, VERSION + "; calibrate again with this release");
        }
        String machine = text("machine");
        List<DataCosts> kinds = new ArrayList<>();
        for (String name : words("kinds")) {
            kinds.add(kind(name));
        }
        if (kinds.isEmpty()) {
            throw wrong("kinds", "", "at least one name");
        }
        if (!unread.isEmpty()) {
            throw new IllegalArgumentException(
                    "the field " + unread.keySet().iterator().next() + " is unknown");
        }
        return new Profile(machine, kinds);
    }

    private DataCosts kind(String name) {
        double columns = number(name + ".columns", 0);
        if (columns != (int) columns) {
            throw wrong(name + ".columns", Figures.plain(columns), "a whole number");
        }
        return new DataCosts(
                (int) columns,
                number(name + ".entryBytes", 1),
                new MemtableCosts(
                        number(name + ".memtable.put", 0),
                        number(name + ".memtable.get", 0),
                        number(name + ".memtable.seek", 0),
                        number(name + ".memtable.scan", 0)),
                formatCosts(name + ".sstable"),
                formatCosts(name + ".vest"));
    }

    private FormatCosts formatCosts(String name) {
        return new FormatCosts(
                curve(name + ".lookup"),
                curve(name + ".merge"),
                number(name + ".miss", 0),
                rowCosts(name + ".cached"),
                rowCosts(name + ".uncached"),
                number(name + ".mask", 0),
                number(name + ".storedBytes", 0));
    }

    private RowCosts rowCosts(String name) {
        return new RowCosts(number(name + ".step", 0), number(name + ".scan", 0), number(name + ".scanColumns", 0));
    }

    private Curve curve(String name) {
        String field = name + ".samples";
        List<Curve.Sample> samples = new ArrayList<>();
        for (String pair : words(field)) {
            String[] halves = pair.split(":", -1);
            if (halves.length != 2) {
                throw wrong(field, pair, "ENTRIES:NANOSECONDS");
            }
            samples.add(new Curve.Sample(number(field, halves[0], 1), number(field, halves[1], 0)));
        }
        return new Curve(
                number(name + ".slope", -MAX_NUMBER),
                number(name + ".intercept", -MAX_NUMBER),
                number(name + ".least", 0),
                number(name + ".rSquared", -MAX_NUMBER),
                samples);
    }

    private List<String> words(String field) {
        return Stream.of(text(field).split("\\s+", -1))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    private double number(String field, double least) {
        return number(field, text(field), least);
    }

    private static double number(String field, String text, double least) {
        double number = Figures.parse(text);
        if (!(number >= least && number <= MAX_NUMBER)) {
            throw wrong(field, text, "a number from " + (least < 0 ? "-1e15" : Figures.plain(least)) + " to 1e15");
        }
        return number;
    }

    private String text(String field) {
        String text = unread.remove(field);
        if (text == null) {
            throw new IllegalArgumentException("the field " + field + " is missing");
        }
        return text;
    }

    private static IllegalArgumentException wrong(String field, String text, String expected) {
        return new IllegalArgumentException("the field " + field + " is '" + text + "': expected " + expected);
    }
}
