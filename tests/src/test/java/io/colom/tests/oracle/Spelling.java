package io.colom.tests.oracle;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes the names and values of one query, in varying ways. Where the two sides need different text, as for a
 * parameter, the query holds a marker until it is rendered.
 */
final class Spelling {
    private static final Pattern MARKER = Pattern.compile("\u00ab([0-9]+)\u00bb");

    private record Variant(String ours, String theirs, Object parameter) {}

    private final Dice dice;
    private final String qualifier;
    private final List<Variant> variants = new ArrayList<>();

    Spelling(Dice dice, String qualifier) {
        this.dice = dice;
        this.qualifier = qualifier;
    }

    static String quoted(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    String column(String name) {
        String bare = dice.chance(20) ? name.toUpperCase(Locale.ROOT) : name;
        return (dice.chance(10) ? qualifier + "." : "")
                + (name.matches("(?!Is$)[A-Za-z_]\\w*") && dice.chance(90) ? bare : quoted(name));
    }

    String variant(String ours, String theirs) {
        return marker(new Variant(ours, theirs, null));
    }

    /** A literal or a parameter with exactly this value, and its type. */
    String value(Object value) {
        String text = exact(value);
        boolean unwritable = value instanceof byte[] || text.contains("chr(0)");
        return unwritable || dice.chance(15) ? marker(new Variant("?", text, value)) : text;
    }

    /** As people write it when they compare a column with it: a double as a decimal, a time as a plain string. */
    String comparand(Object value) {
        if (value instanceof Double number && Double.toString(number).matches("-?[0-9.]{3,15}") && dice.chance(70)) {
            return number.toString();
        }
        String text = exact(value);
        boolean plainTime = text.startsWith("DATE ") || text.startsWith("TIMESTAMP ");
        return plainTime && dice.chance(30) ? text.substring(text.indexOf('\'')) : value(value);
    }

    private static String exact(Object value) {
        return switch (value) {
            case Long number when number == number.intValue() -> "CAST(" + number + " AS BIGINT)";
            case Double number when !Double.isFinite(number) || number == 0 -> "'" + number + "'::DOUBLE";
            case Double number -> number + (number.toString().contains("E") ? "" : "e0");
            case BigDecimal number -> number.toPlainString() + (number.scale() == 0 ? "." : "");
            case String text
            when text.contains("\0") -> "(" + exact(text.replace("\0", "\1")).replace("\1", "' || chr(0) || '") + ")";
            case String text -> "'" + text.replace("'", "''") + "'";
            case byte[] bytes -> "'" + HexFormat.of().withPrefix("\\x").formatHex(bytes) + "'::BLOB";
            case LocalDate date -> "DATE '" + date + "'";
            case Instant time ->
                (time.getNano() % 1000 == 0 ? "TIMESTAMP '" : "TIMESTAMP_NS '")
                        + LocalDateTime.ofInstant(time, ZoneOffset.UTC)
                                .format(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
                                .replace('T', ' ')
                        + "'";
            default -> value.toString();
        };
    }

    private String marker(Variant variant) {
        variants.add(variant);
        return "\u00ab" + (variants.size() - 1) + "\u00bb";
    }

    Question.Text render(String text) {
        List<Object> parameters = new ArrayList<>();
        String ours = MARKER.matcher(text).replaceAll(marker -> {
            Variant variant = variants.get(Integer.parseInt(marker.group(1)));
            if (variant.parameter != null) {
                parameters.add(variant.parameter);
            }
            return Matcher.quoteReplacement(variant.ours);
        });
        String theirs = MARKER.matcher(text)
                .replaceAll(marker -> Matcher.quoteReplacement(variants.get(Integer.parseInt(marker.group(1))).theirs));
        return new Question.Text(ours, parameters, theirs);
    }
}
