package io.colom.cli.spelling;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The words that stand for values, in any letter case, and the padding around them. */
public final class Vocabulary {
    private static final List<String> NOT_AVAILABLE = List.of("NA", "N/A", "#N/A", "NULL", "\\N");

    private Vocabulary() {}

    /** Whether the text stands for null among numbers or dates. */
    public static boolean isNotAvailable(String text) {
        if (text.isEmpty() || text.length() > "NULL".length() || Character.isDigit(text.charAt(0))) {
            return false;
        }
        for (String word : NOT_AVAILABLE) {
            if (word.equalsIgnoreCase(text)) {
                return true;
            }
        }
        return false;
    }

    public static @Nullable Boolean toBoolean(String text) {
        boolean isTrue = text.equalsIgnoreCase("true");
        return (isTrue || text.equalsIgnoreCase("false")) ? isTrue : null;
    }

    /** The same for a column that is known to hold truth values, which have more spellings there. */
    public static @Nullable Boolean toStatedBoolean(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "on", "1" -> true;
            case "false", "f", "no", "n", "off", "0" -> false;
            default -> null;
        };
    }

    /** Whether the text has no letter, digit or unit, as the dashes and stars that mark a gap. */
    public static boolean isPlaceholder(String text) {
        return text.chars().noneMatch(c -> Character.isLetterOrDigit(c) || isUnit(c));
    }

    private static boolean isUnit(int c) {
        return c == '%' || c == '°' || Character.getType(c) == Character.CURRENCY_SYMBOL;
    }

    /** NaN or an infinity, or null for any other text. */
    public static @Nullable Double toNonFinite(String text) {
        if (text.length() > "-infinity".length()) {
            return null;
        }
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "nan", "-nan" -> Double.NaN;
            case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            default -> null;
        };
    }

    /** Like {@link String#strip}, but no-break spaces go too. */
    public static String unpadded(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isPadding(text.charAt(start))) {
            start++;
        }
        while (start < end && isPadding(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isPadding(char c) {
        return (c <= ' ' || c > '~') && (Character.isWhitespace(c) || Character.isSpaceChar(c));
    }
}
