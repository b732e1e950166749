package io.colom.bench.tables;

import com.google.common.math.Quantiles;
import io.colom.bench.CpuClock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Times a task over and over, for {@code millis} once the JVM is warm. Checks every answer, untimed. */
record Timer(int millis) {
    private static final int LEAST_WARM_UP_SPANS = 2;
    private static final int MOST_WARM_UP_SPANS = 8;
    private static final double QUIET_COMPILER_SHARE = 0.1;
    private static final int LEAST_TIMED_RUNS = 3;

    <T> double medianNanos(Supplier<T> task, Consumer<T> check) {
        warmUp(task, check);
        return Quantiles.median().compute(repeat(task, check, LEAST_TIMED_RUNS));
    }

    <T> void warmUp(Supplier<T> task, Consumer<T> check) {
        boolean compiling = true;
        for (int span = 0; span < (compiling ? MOST_WARM_UP_SPANS : LEAST_WARM_UP_SPANS); span++) {
            long before = CpuClock.compilerMillis();
            repeat(task, check, 1);
            compiling = CpuClock.compilerMillis() - before > QUIET_COMPILER_SHARE * millis;
        }
    }

    static <T> long nanos(Supplier<T> task, Consumer<T> check) {
        long start = System.nanoTime();
        T answer = task.get();
        long nanos = System.nanoTime() - start;
        check.accept(answer);
        return nanos;
    }

    private <T> List<Long> repeat(Supplier<T> task, Consumer<T> check, int leastRuns) {
        List<Long> times = new ArrayList<>();
        long start = System.nanoTime();
        while (times.size() < leastRuns || System.nanoTime() - start < millis * 1_000_000L) {
            times.add(nanos(task, check));
        }
        return times;
    }
}
