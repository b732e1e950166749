package io.colom.cli.transfer;

import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import io.colom.cli.command.Subcommand;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Random;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "generate", description = "Print made-up sensor readings as CSV, to try import and query with.")
public final class GenerateCommand extends Subcommand {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    private static final long MINUTES_PER_DAY = Duration.ofDays(1).toMinutes();

    @Option(
            names = "--rows",
            paramLabel = "N",
            converter = Count.class,
            description = "How many readings (default: 100000).")
    int rows = 100_000;

    @Option(
            names = "--sensors",
            paramLabel = "N",
            converter = Count.class,
            description = "How many sensors, each with a reading a minute (default: 4).")
    int sensors = 4;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same rows (default: 1).")
    long seed = 1;

    @Override
    public void run(Output out) {
        // Random and StrictMath are specified to the bit, so every JVM prints the same.
        Random random = new Random(seed);
        String name = "s%0" + Integer.toString(sensors).length() + "d";
        out.line("sensor,time,temp,humidity,status");
        for (int row = 0; row < rows; row++) {
            int sensor = row % sensors;
            long minute = row / sensors;
            double daylight = -StrictMath.cos(2 * Math.PI * (minute % MINUTES_PER_DAY) / MINUTES_PER_DAY);
            double temp = 16 + 1.5 * (sensor % 8) + 4 * daylight + random.nextGaussian();
            long humidity = Math.round(55 - 15 * daylight) + random.nextInt(10);
            boolean failed = random.nextInt(200) == 0;
            out.line(String.join(
                    ",",
                    String.format(Locale.ROOT, name, sensor + 1),
                    START.plus(Duration.ofMinutes(minute)).toString(),
                    failed ? "" : BigDecimal.valueOf(Math.round(temp * 10), 1).toPlainString(),
                    Long.toString(humidity),
                    failed ? "failed" : "ok"));
        }
    }
}
