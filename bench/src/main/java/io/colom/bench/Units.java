package io.colom.bench;

import java.util.Locale;

/** Numbers as people read them, the same in every locale. */
public final class Units {
    private Units() {}

    public static String whole(double number) {
        return String.format(Locale.ROOT, "%,.0f", number);
    }

    public static String tenths(double number) {
        return String.format(Locale.ROOT, "%,.1f", number);
    }

    /** With about three digits that count, or more. */
    public static String figure(double number) {
        return number < 100 ? String.format(Locale.ROOT, number < 10 ? "%.2f" : "%.1f", number) : whole(number);
    }

    public static String ratio(double dividend, double divisor) {
        return divisor == 0 ? "" : String.format(Locale.ROOT, "%.2fx", dividend / divisor);
    }

    public static double mebibytes(long bytes) {
        return bytes / (double) (1 << 20);
    }

    public static String bytes(long bytes) {
        return bytes < 1 << 20 ? whole(bytes / 1024.0) + " KiB" : whole(mebibytes(bytes)) + " MiB";
    }

    /** The time that has passed since {@link System#nanoTime} returned {@code startNanos}. */
    public static double secondsSince(long startNanos) {
        return (System.nanoTime() - startNanos) / 1e9;
    }
}
