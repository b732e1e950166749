package io.colom.bench.formats;

import io.colom.bench.BenchmarkException;
import io.colom.bench.Trial;
import io.colom.bench.keys.Entries;
import io.colom.bench.keys.KeyShape;
import io.colom.run.RunFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Measures one format. Its JVM is fresh and sees no other, so JMH need not fork. */
record FormatTrial(String format, int entries, boolean random, int iterationMillis)
        implements Trial<FormatsReport.Sample> {
    private static final int ITERATIONS = 3;

    /** The narrowest offset that a plain index could use. */
    private static final int RAW_OFFSET_BYTES = Integer.BYTES;

    @Override
    public FormatsReport.Sample run(Path dir) throws IOException {
        double point = nanos("pointLookup", dir);
        double range = nanos("range", dir);
        double rangeOfKeys = nanos("rangeOfKeys", dir);
        double disjoint = nanos("mergeDisjoint", dir) / entries;
        double interleaved = nanos("mergeInterleaved", dir) / entries;
        IntStream numbers = IntStream.range(0, 2 * entries);
        try (RunFile file = new RunFiles(dir, format, true).write(numbers, KeyShape.SEQUENTIAL::key, Entries::value)) {
            long rawIndexBytes = (long) file.summary().blocks() * (Entries.KEY_BYTES + RAW_OFFSET_BYTES);
            return new FormatsReport.Sample(
                    format, point, range, rangeOfKeys, disjoint, interleaved, file.indexBytes(), rawIndexBytes);
        }
    }

    private double nanos(String operation, Path dir) {
        System.err.println(operation);
        Options options = new OptionsBuilder()
                .include(RunOperations.class.getName() + "." + operation + "$")
                .param("format", format)
                .param("entries", Integer.toString(entries))
                .param("realistic", Boolean.toString(random))
                .param("dir", dir.toString())
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .warmupIterations(ITERATIONS)
                .warmupTime(TimeValue.milliseconds(iterationMillis))
                .measurementIterations(ITERATIONS)
                .measurementTime(TimeValue.milliseconds(iterationMillis))
                .forks(0)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        try {
            return new Runner(options).runSingle().getPrimaryResult().getScore();
        } catch (RunnerException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new BenchmarkException(operation + " failed: " + Arrays.toString(cause.getSuppressed()));
        }
    }
}
