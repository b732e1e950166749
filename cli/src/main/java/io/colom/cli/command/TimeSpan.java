package io.colom.cli.command;

import java.time.Duration;
import java.util.List;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads and writes a length of time such as {@code 30m}. */
public final class TimeSpan implements ITypeConverter<Duration> {
    private static final List<Unit> LARGEST_FIRST = List.of(
            new Unit("d", 86_400_000),
            new Unit("h", 3_600_000),
            new Unit("m", 60_000),
            new Unit("s", 1000),
            new Unit("ms", 1));

    private record Unit(String suffix, long millis) {}

    @Override
    public Duration convert(String text) {
        for (Unit unit : LARGEST_FIRST) {
            if (text.matches("[1-9][0-9]{0,8}" + unit.suffix)) {
                return Duration.ofMillis(unit.millis * Long.parseLong(text.replace(unit.suffix, "")));
            }
        }
        throw new TypeConversionException(
                "'" + text + "' is not a whole number from 1 to 999999999 followed by ms, s, m, h or d");
    }

    /** In the largest unit that holds it exactly. */
    public static String format(Duration span) {
        long millis = span.toMillis();
        Unit unit = LARGEST_FIRST.stream()
                .filter(candidate -> millis % candidate.millis == 0)
                .findFirst()
                .orElseThrow();
        return millis / unit.millis + unit.suffix;
    }
}
