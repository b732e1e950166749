package io.colom.flink.bench;

import io.colom.flink.Engine;
import io.colom.flink.Slot;
import io.colom.flink.auction.AuctionJob;
import io.colom.flink.auction.LocalCluster;
import io.colom.flink.auction.Query;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.util.FileUtils;
import org.apache.flink.util.function.RunnableWithException;

/** One trial on one engine. It prints its figures and what it computed, for {@link BackendBenchmark} to read. */
final class Trial {
    static final String FIGURE = "figure";
    static final String ANSWER = "answer";

    /** The line that ends the warm-up, whose figures do not count. */
    static final String WARM = "warm";

    private static final long MANAGED_BYTES = 64 << 20;

    /** The warm-up has less memory as well as fewer entries, so that it too flushes and merges. */
    private static final int WARM_UP_DIVISOR = 4;

    private Trial() {}

    public static void main(String[] args) throws Exception {
        Engine engine = Engine.valueOf(args[1]);
        int entries = Integer.parseInt(args[2]);
        Path folder = Files.createTempDirectory("trial");
        try {
            run(args[0], engine, entries / WARM_UP_DIVISOR, MANAGED_BYTES / WARM_UP_DIVISOR, folder.resolve("warm-up"));
            System.out.println(WARM);
            run(args[0], engine, entries, MANAGED_BYTES, folder.resolve("timed"));
        } finally {
            FileUtils.deleteDirectory(folder.toFile());
        }
    }

    private static void run(String trial, Engine engine, int entries, long managedBytes, Path folder) throws Exception {
        if (trial.equals("operations") || trial.equals("checkpoints")) {
            try (Slot slot = new Slot(folder, managedBytes)) {
                if (trial.equals("operations")) {
                    new OperationsTrial(engine, entries, slot).run();
                } else {
                    new CheckpointsTrial(engine, entries, slot).run();
                }
            }
        } else {
            runJob(Query.valueOf(trial), engine, entries, managedBytes, folder);
        }
    }

    @SuppressWarnings("try") // Closing a mini cluster may be interrupted.
    private static void runJob(Query query, Engine engine, int events, long managedBytes, Path folder)
            throws Exception {
        Configuration config = engine.config()
                .set(CoreOptions.DEFAULT_PARALLELISM, 1)
                .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofSeconds(10))
                .set(
                        CheckpointingOptions.CHECKPOINTS_DIRECTORY,
                        folder.resolve("checkpoints").toUri().toString())
                .set(RestartStrategyOptions.RESTART_STRATEGY, "none");
        long keys = query == Query.JOIN ? events / 4 : events;
        try (MiniCluster cluster = LocalCluster.start(folder, 1, managedBytes)) {

            JobExecutionResult result = cluster.executeJobBlocking(
                    new AuctionJob(events, keys, List.of(query)).build(config, number -> number));
            String title = query.name().charAt(0) + query.name().substring(1).toLowerCase(Locale.ROOT);
            report(title + ", thousand events a second", (double) events / result.getNetRuntime());
            answer(new TreeMap<>(result.getAllAccumulatorResults()));
        }
    }

    static double millisOf(RunnableWithException work) throws Exception {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e6;
    }

    /** A value of 100 bytes that does not compress. */
    static byte[] valueOf(long seed) {
        byte[] value = new byte[100];
        new SplittableRandom(seed).nextBytes(value);
        return value;
    }

    static void report(String row, double figure) {
        System.out.println(FIGURE + "\t" + row + "\t" + figure);
    }

    static void answer(Object computed) {
        System.out.println(ANSWER + "\t" + computed);
    }
}
