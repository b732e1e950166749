package io.colom.flink.example;

import io.colom.flink.auction.Event;
import io.colom.flink.auction.LocalCluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.util.FileUtils;

/** Prints the highest price of three auctions in windows of ten seconds, with the state and the timers in CoLoM. */
public final class AuctionExample {
    private AuctionExample() {}

    @SuppressWarnings("try") // Closing a mini cluster may be interrupted.
    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory("auctions");
        Configuration config = new Configuration();
        config.setString("state.backend.type", "io.colom.flink.ColomStateBackendFactory");
        config.setString("execution.checkpointing.interval", "1 s");
        config.setString(
                "execution.checkpointing.dir",
                folder.resolve("checkpoints").toUri().toString());
        config.setString("restart-strategy.type", "none");

        StreamExecutionEnvironment env = new StreamExecutionEnvironment(config).setParallelism(1);
        env.fromSequence(0, 19_999)
                .map(number -> Event.numbered(number, 3))
                .assignTimestampsAndWatermarks(WatermarkStrategy.<Event>forMonotonousTimestamps()
                        .withTimestampAssigner((event, _) -> event.number))
                .keyBy(event -> event.auction)
                .window(TumblingEventTimeWindows.of(Duration.ofSeconds(10)))
                .max("price")
                .map(best -> "auction " + best.auction + " reached " + best.price)
                .print();

        try (MiniCluster cluster = LocalCluster.start(folder, 1, 64 << 20)) {
            cluster.executeJobBlocking(env.getStreamGraph().getJobGraph());
        } finally {
            FileUtils.deleteDirectory(folder.toFile());
        }
    }
}
