package io.colom.bench.ycsb;

import io.colom.bench.BenchmarkException;
import io.colom.bench.Contender;
import io.colom.bench.Engine;
import io.colom.bench.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;
import site.ycsb.Workload;
import site.ycsb.WorkloadException;
import site.ycsb.measurements.Measurements;
import site.ycsb.workloads.CoreWorkload;

/**
 * Drives YCSB's {@link CoreWorkload} against an engine, phase after phase. It stands in for {@code site.ycsb.Client},
 * which runs one phase to a JVM and reports success whatever happened.
 */
final class Driver {
    private static final int PROGRESS_SECONDS = 5;
    private static final int PROGRESS_STEP = 256;
    private static final int HISTOGRAM_DIGITS = 3;

    static {
        Measurements.setProperties(new Properties());
    }

    private final String engineName;
    private final Engine engine;
    private final YcsbPlan plan;
    private final Consumer<String> progress;
    // Later phases read what earlier ones inserted, and insert beyond it.
    private long records;

    Driver(String engineName, Engine engine, YcsbPlan plan, Consumer<String> progress) {
        this.engineName = engineName;
        this.engine = engine;
        this.plan = plan;
        this.progress = progress;
        this.records = plan.records();
    }

    /** Runs a phase, and then waits for the merges it has caused, so that the next phase does not pay for them. */
    PhaseResult run(Phase phase) throws IOException, InterruptedException {
        Workload workload = workload(phase, records);
        long wrongBefore = IntegrityCheck.wrongRecordsSoFar();

        long start = System.nanoTime();
        List<Tally> tallies = runThreads(phase, workload);
        double seconds = Units.secondsSince(start);
        engine.awaitMerges();
        double mergeSeconds = Units.secondsSince(start) - seconds;

        Histogram latencies = new Histogram(HISTOGRAM_DIGITS);
        // The engine that stores nothing cannot return what was written.
        long failed = engineName.equals(Contender.NOOP) ? 0 : IntegrityCheck.wrongRecordsSoFar() - wrongBefore;
        for (Tally tally : tallies) {
            latencies.add(tally.latencyNanos());
            failed += tally.failures();
            records += phase.loads() ? 0 : tally.inserts();
        }
        long operations = latencies.getTotalCount();
        return new PhaseResult(
                engineName,
                phase.name(),
                operations,
                failed,
                operations / seconds,
                latencies.getValueAtPercentile(50) / 1e3,
                latencies.getValueAtPercentile(99) / 1e3,
                seconds,
                mergeSeconds);
    }

    /** Prepares the core workload; throws {@link IllegalArgumentException} if YCSB refuses the phase's properties. */
    static Workload workload(Phase phase, long records) {
        Properties properties = new Properties();
        properties.putAll(phase.properties());
        properties.setProperty("recordcount", Long.toString(records));
        properties.setProperty("insertcount", Long.toString(records));
        properties.setProperty("operationcount", Integer.toString(phase.operations()));
        // YCSB would answer this with System.exit.
        if (Boolean.parseBoolean(properties.getProperty("dataintegrity"))
                && !properties
                        .getProperty("fieldlengthdistribution", "constant")
                        .equals("constant")) {
            throw new IllegalArgumentException("dataintegrity=true needs fieldlengthdistribution=constant");
        }
        try {
            Workload workload = new CoreWorkload();
            workload.init(properties);
            return workload;
        } catch (WorkloadException | RuntimeException e) {
            throw new IllegalArgumentException("YCSB refuses the workload's properties: " + e.getMessage(), e);
        }
    }

    private List<Tally> runThreads(Phase phase, Workload workload) throws InterruptedException {
        AtomicLong done = new AtomicLong();
        List<Future<Tally>> futures = new ArrayList<>();
        try (ExecutorService threads = Executors.newFixedThreadPool(plan.threads())) {
            for (int thread = 0; thread < plan.threads(); thread++) {
                int share = (int) (((long) phase.operations() + thread) / plan.threads());
                Callable<Tally> work = () -> runThread(phase, workload, share, done);
                futures.add(threads.submit(work));
            }
            threads.shutdown();
            while (!threads.awaitTermination(PROGRESS_SECONDS, TimeUnit.SECONDS)) {
                progress.accept(phase.name() + ": " + 100 * done.get() / phase.operations() + "%");
            }
        }
        List<Tally> tallies = new ArrayList<>();
        for (Future<Tally> future : futures) {
            try {
                tallies.add(future.get());
            } catch (ExecutionException e) {
                throw new BenchmarkException(phase.name() + " failed: " + e.getCause(), e);
            }
        }
        return tallies;
    }

    private Tally runThread(Phase phase, Workload workload, int operations, AtomicLong done) {
        boolean loads = phase.loads();
        long limitNanos =
                loads || plan.limitSeconds() == 0 ? Long.MAX_VALUE : TimeUnit.SECONDS.toNanos(plan.limitSeconds());
        Histogram latencyNanos = new Histogram(HISTOGRAM_DIGITS);
        try (CheckingClient client = new CheckingClient(engine)) {
            long start = System.nanoTime();
            long previous = start;
            boolean proceed = true;
            for (int i = 0; proceed && i < operations && previous - start < limitNanos; i++) {
                // The core workload keeps no state for a thread.
                proceed = loads ? workload.doInsert(client, null) : workload.doTransaction(client, null);
                // One operation's end is the next one's start, which halves the cost of the clock.
                long now = System.nanoTime();
                latencyNanos.recordValue(now - previous);
                previous = now;
                if (i % PROGRESS_STEP == PROGRESS_STEP - 1) {
                    done.addAndGet(PROGRESS_STEP);
                }
            }
            return new Tally(latencyNanos, client.failures(), client.inserts());
        }
    }

    private record Tally(Histogram latencyNanos, long failures, int inserts) {}
}
