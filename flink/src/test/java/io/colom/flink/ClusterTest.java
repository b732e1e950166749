package io.colom.flink;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.flink.auction.AuctionJob;
import io.colom.flink.auction.LocalCluster;
import io.colom.flink.auction.Query;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.runtime.testutils.CommonTestUtils;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A job on a mini cluster gives RocksDB's output, whatever happens to it on the way. */
@Timeout(300)
class ClusterTest {
    private static final AuctionJob JOB = new AuctionJob(60_000, 20_000, List.of(Query.values()));

    /** The numbers of the events after which the job is yet to fail. */
    private static final Queue<Long> FAILURES = new ConcurrentLinkedQueue<>();

    private static volatile long holdAt;
    private static volatile CountDownLatch held;

    @TempDir
    static Path folder;

    private static MiniCluster cluster;
    private static Map<String, Object> expected;

    @BeforeAll
    static void runUndisturbedOnRocksDb() throws Exception {
        cluster = LocalCluster.start(folder, 3, 48 << 20);
        expected = finish(config(Engine.ROCKSDB, 2));
        assertThat(expected).hasSize(8).containsEntry("AGGREGATE rows", 60_000L).doesNotContainValue(0L);
    }

    @AfterAll
    static void stop() throws Exception {
        cluster.close();
    }

    @Test
    void failuresRestoresAndRescalesChangeNothing() throws Exception {
        FAILURES.addAll(List.of(5_000L, 12_000L, 25_000L, 35_000L, 50_000L));

        String checkpoint = cancelAfter(20_000, config(Engine.COLOM, 2));
        checkpoint = cancelAfter(40_000, from(checkpoint, Engine.COLOM, 3));
        Configuration last =
                from(checkpoint, Engine.COLOM, 1).set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.CLAIM);

        assertThat(finish(last)).isEqualTo(expected);
        assertThat(FAILURES).isEmpty();
    }

    @Test
    void savepointsMoveAJobFromRocksDbAndBack() throws Exception {
        String savepoint = stopAfter(15_000, config(Engine.ROCKSDB, 2), SavepointFormatType.CANONICAL);
        savepoint = stopAfter(25_000, from(savepoint, Engine.COLOM, 3), SavepointFormatType.NATIVE);
        savepoint = stopAfter(45_000, from(savepoint, Engine.COLOM, 2), SavepointFormatType.CANONICAL);

        assertThat(finish(from(savepoint, Engine.ROCKSDB, 1))).isEqualTo(expected);
    }

    private static Configuration config(Engine engine, int parallelism) {
        return engine.config()
                .set(CoreOptions.DEFAULT_PARALLELISM, parallelism)
                .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMillis(200))
                .set(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, Duration.ofMillis(100))
                .set(
                        CheckpointingOptions.CHECKPOINTS_DIRECTORY,
                        folder.resolve("checkpoints").toUri().toString())
                .set(
                        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
                        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION)
                .set(RestartStrategyOptions.RESTART_STRATEGY, "fixed-delay")
                .set(RestartStrategyOptions.RESTART_STRATEGY_FIXED_DELAY_ATTEMPTS, 2)
                .set(RestartStrategyOptions.RESTART_STRATEGY_FIXED_DELAY_DELAY, Duration.ZERO);
    }

    private static Configuration from(String snapshot, Engine engine, int parallelism) {
        return config(engine, parallelism).set(StateRecoveryOptions.SAVEPOINT_PATH, snapshot);
    }

    private static Map<String, Object> finish(Configuration config) throws Exception {
        holdAt = Long.MAX_VALUE;
        return cluster.executeJobBlocking(JOB.build(config, new Saboteur())).getAllAccumulatorResults();
    }

    private static JobID runUntil(long number, Configuration config) throws Exception {
        holdAt = number;
        held = new CountDownLatch(1);
        JobID id = cluster.submitJob(JOB.build(config, new Saboteur())).get().getJobID();
        CompletableFuture<JobResult> end = cluster.requestJobResult(id);
        while (!held.await(50, TimeUnit.MILLISECONDS)) {
            if (end.isDone()) {
                throw new AssertionError(
                        "the job ended early",
                        end.get().getSerializedThrowable().orElse(null));
            }
        }
        return id;
    }

    /** Gives the checkpoint that the job leaves behind. */
    private static String cancelAfter(long number, Configuration config) throws Exception {
        JobID id = runUntil(number, config);
        cluster.cancelJob(id).get();
        cluster.requestJobResult(id).get();
        return CommonTestUtils.getLatestCompletedCheckpointPath(id, cluster).orElseThrow();
    }

    private static String stopAfter(long number, Configuration config, SavepointFormatType format) throws Exception {
        JobID id = runUntil(number, config);
        String savepoint = cluster.stopWithSavepoint(
                        id, folder.resolve("savepoints").toUri().toString(), false, format)
                .get();
        cluster.requestJobResult(id).get();
        return savepoint;
    }

    /**
     * At each planned event, slows the job until a checkpoint from there has completed, and then fails it or holds it.
     */
    private static final class Saboteur implements MapFunction<Long, Long>, CheckpointedFunction, CheckpointListener {
        private static final long serialVersionUID = 1;

        private final HashMap<Long, Long> numberAtCheckpoint = new HashMap<>();
        private long latest;
        private long checkpointed;

        @Override
        public Long map(Long number) throws InterruptedException {
            latest = number;
            long failAt = Objects.requireNonNullElse(FAILURES.peek(), Long.MAX_VALUE);
            if (checkpointed >= failAt && number > checkpointed + 500) {
                throw new IllegalStateException("the failure planned for " + FAILURES.remove());
            } else if (checkpointed >= holdAt) {
                held.countDown();
            }
            if (number >= holdAt || (number >= failAt && checkpointed < failAt)) {
                Thread.sleep(20);
            }
            return number;
        }

        @Override
        public void snapshotState(FunctionSnapshotContext context) {
            numberAtCheckpoint.put(context.getCheckpointId(), latest);
        }

        @Override
        public void initializeState(FunctionInitializationContext context) {}

        @Override
        public void notifyCheckpointComplete(long id) {
            checkpointed = Math.max(checkpointed, numberAtCheckpoint.getOrDefault(id, 0L));
        }
    }
}
