package io.colom.cli.transfer;

import com.google.common.primitives.Doubles;
import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Zones;
import io.colom.table.Aim;
import io.colom.table.Encoding;
import io.colom.table.LossTarget;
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

    /** The greatest error of each column that is to be lossy, and the targets of some. */
    final Map<String, Double> maxErrors = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    final Map<String, LossTarget> targets = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** The table's disk budget from now on, or zero to leave that as it is. */
    long diskBudget;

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

    /**
     * Takes lossy columns as {@code NAME=ERROR} or {@code NAME=ERROR,TARGET}. They are doubles, whatever a file has.
     */
    void setLossy(List<String> columns) {
        Map<String, String> clauses = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        assign("--lossy", "ERROR", columns, clause -> clause, clauses);
        clauses.forEach((name, clause) -> {
            String[] parts = clause.split(",", 2);
            maxErrors.put(name, errorOf(parts[0]));
            if (parts.length > 1) {
                targets.put(name, LossTarget.parse(parts[1]));
            }
            types.putIfAbsent(name, DeclaredType.parse("double"));
        });
    }

    private static double errorOf(String text) {
        Double error =
                text.matches("(?i)inf(inity)?") ? Double.valueOf(Double.POSITIVE_INFINITY) : Doubles.tryParse(text);
        if (error == null || !(error > 0)) {
            throw new IllegalArgumentException(
                    "--lossy takes an error above zero, such as 0.5 or infinity, not '" + text + "'");
        }
        return error;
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
