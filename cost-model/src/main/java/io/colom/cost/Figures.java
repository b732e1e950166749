package io.colom.cost;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** The model's numbers as text, the same in every locale. */
public final class Figures {
    private static final MathContext STORED = new MathContext(7);
    private static final MathContext NEARLY_ALL = new MathContext(5);
    private static final MathContext SPOKEN = new MathContext(3);

    private Figures() {}

    /** Formats a number for people: with three significant digits, or with all that stand before the point. */
    public static String figure(double number) {
        return Math.abs(number) >= 100 ? String.format(Locale.ROOT, "%,.0f", number) : rounded(number, SPOKEN);
    }

    public static String percent(double share) {
        return (share > 0.999 && share < 1 ? rounded(100 * share, NEARLY_ALL) : figure(100 * share)) + "%";
    }

    /** Formats a number for {@link #parse} to read back, with seven significant digits. */
    public static String plain(double number) {
        return rounded(number, STORED);
    }

    private static String rounded(double number, MathContext digits) {
        return new BigDecimal(number, digits).stripTrailingZeros().toPlainString();
    }

    /** Parses a decimal number, or returns NaN if the text is none. */
    static double parse(String text) {
        return text.matches("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?") ? Double.parseDouble(text) : Double.NaN;
    }

    /** Returns a number that is in its range, and refuses another by its name. */
    public static double check(String name, double number, double least, double most) {
        if (!(number >= least && number <= most)) {
            String given = Double.isFinite(number) && Math.abs(number) < 1e15 ? plain(number) : Double.toString(number);
            throw new IllegalArgumentException(
                    name + " must be from " + figure(least) + " to " + figure(most) + ", not " + given);
        }
        return number;
    }
}
