package io.colom.bench.cliffs;

import io.colom.Colom;
import io.colom.Options;
import io.colom.bench.BenchmarkException;
import io.colom.bench.Folders;
import io.colom.bench.Units;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Where the cliffs are measured: fresh stores, sizes to scale, and time limits that keep a cliff from hanging the run.
 */
final class Site {
    private static final int ROUNDS = 3;
    private static final double LONGEST_TIMING_SECONDS = 1;

    private final Path dir;
    private final double scale;
    private final Duration patience;
    private int stores;

    /** A measurement on a store of its own, which lies in {@code folder}. */
    interface Measurement {
        double on(Colom db, Path folder) throws IOException, InterruptedException, ExecutionException;
    }

    /** A measurement is given up after {@code patience}. */
    Site(Path dir, double scale, Duration patience) {
        this.dir = dir;
        this.scale = scale;
        this.patience = patience;
    }

    /** A count, to scale. Toy sizes keep enough of it to do each thing a few times. */
    int sized(int count) {
        return (int) Math.max(Math.min(count, 20), Math.round(count * scale));
    }

    /** The median of three rounds, of which the first also warms the code up; or null if one does not finish. */
    @Nullable
    Double median(Options options, Measurement measurement) throws InterruptedException {
        double[] figures = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            Double figure = once(options, measurement);
            if (figure == null) {
                return null;
            }
            figures[round] = figure;
        }
        Arrays.sort(figures);
        return figures[ROUNDS / 2];
    }

    @Nullable
    Double median(Measurement measurement) throws InterruptedException {
        return median(Options.builder().build(), measurement);
    }

    /** Null if it does not finish. It is then interrupted, and its store is left to it. */
    @Nullable
    Double once(Options options, Measurement measurement) throws InterruptedException {
        Path folder = dir.resolve("store" + stores++);
        return finished(() -> {
            try (Colom db = Colom.open(folder, options)) {
                return measurement.on(db, folder);
            } finally {
                Folders.delete(folder);
            }
        });
    }

    /** The figure that some work gives, or null if it has none once patience runs out. */
    @Nullable
    Double finished(Callable<Double> work) throws InterruptedException {
        FutureTask<Double> task = start(work);
        try {
            return task.get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            task.cancel(true);
            return null;
        } catch (ExecutionException e) {
            throw new IllegalStateException(Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    /** Runs work on a thread that does not keep the JVM alive. */
    static <T> FutureTask<T> start(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        Thread.ofPlatform().daemon().start(task);
        return task;
    }

    /** The mean time of so many steps, numbered from zero; or of as many as a second allows. */
    static double microsEach(int steps, IntConsumer step) {
        long start = System.nanoTime();
        int done = 0;
        while (done < steps && (done % 32 != 1 || Units.secondsSince(start) < LONGEST_TIMING_SECONDS)) {
            step.accept(done++);
        }
        return Units.secondsSince(start) * 1e6 / done;
    }

    static byte[] key(long high, long low) {
        return ByteBuffer.allocate(2 * Long.BYTES).putLong(high).putLong(low).array();
    }

    static void check(boolean right, String otherwise) {
        if (!right) {
            throw new BenchmarkException(otherwise);
        }
    }
}
