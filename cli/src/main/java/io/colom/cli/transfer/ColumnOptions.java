package io.colom.cli.transfer;

import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Zones;
import io.colom.table.Aim;
import io.colom.table.Encoding;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the user has said about the columns of an import. */
public final class ColumnOptions {
    final List<String> key;
    final Map<String, DeclaredType> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    final @Nullable DecimalMark decimalMark;
    final @Nullable DateOrder dateOrder;
    final Map<String, Encoding> pins = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    final @Nullable Aim aim;
    final Zones zones;

    /** Whether the table may get new columns and wider types. */
    public boolean alter;

    /** Whether a row leaves the columns that it lacks as they are. */
    public boolean update;

    /** Whether it makes them null instead, without a question. */
    public boolean replace;

    /** For a table whose types and encodings are all left to be worked out. */
    public ColumnOptions(List<String> key) {
        this(key, List.of(), null, null, null, List.of(), List.of());
    }

    /**
     * Takes each type, pin and zone as {@code NAME=VALUE}, and throws {@link IllegalArgumentException} at one that is
     * not.
     */
    public ColumnOptions(
            List<String> key,
            List<String> types,
            @Nullable DecimalMark decimalMark,
            @Nullable DateOrder dateOrder,
            @Nullable String aim,
            List<String> pins,
            List<String> zones) {
        this.aim = aim == null ? null : Aim.parse(aim);
        this.key = List.copyOf(key);
        this.decimalMark = decimalMark;
        this.dateOrder = dateOrder;
        Set<String> keyNames = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (String name : key) {
            if (!keyNames.add(name)) {
                throw new IllegalArgumentException("--key names column '" + name + "' twice");
            }
        }
        assign("--type", "TYPE", types, DeclaredType::parse, this.types);
        assign("--pin", "ENCODING", pins, Encoding::parse, this.pins);
        Map<String, ZoneId> byName = new TreeMap<>();
        assign("--zone", "OFFSET", zones, ColumnOptions::zoneOf, byName);
        this.zones = new Zones(byName);
    }

    private static ZoneId zoneOf(String text) {
        try {
            return ZoneId.of(text);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    "--zone takes an offset such as -08:00 or a region such as Asia/Manila, not '" + text + "'", e);
        }
    }

    private static <T> void assign(
            String option, String label, List<String> assignments, Function<String, T> parser, Map<String, T> values) {
        for (String assignment : assignments) {
            int equals = assignment.lastIndexOf('=');
            if (equals < 1) {
                throw new IllegalArgumentException(option + " takes NAME=" + label + ", not '" + assignment + "'");
            }
            String name = assignment.substring(0, equals);
            // The later of two wins, so that an advised option can be added to a command as it stands.
            values.put(name, parser.apply(assignment.substring(equals + 1)));
        }
    }
}
