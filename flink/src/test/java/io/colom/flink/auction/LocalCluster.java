package io.colom.flink.auction;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;

/** A mini cluster that listens on loopback only. */
public final class LocalCluster {
    private static final String LOOPBACK = "127.0.0.1";

    private LocalCluster() {}

    /** Starts one task manager, whose slots divide the managed memory. */
    public static MiniCluster start(Path folder, int slots, long managedBytes) throws Exception {
        Configuration config = new Configuration();
        for (String key : List.of(
                "rest.address",
                "rest.bind-address",
                "jobmanager.rpc.address",
                "jobmanager.bind-host",
                "taskmanager.host",
                "taskmanager.bind-host")) {
            config.setString(key, LOOPBACK);
        }
        config.setString("rest.bind-port", "0");
        config.setString(
                "io.tmp.dirs",
                Files.createDirectories(folder.resolve("cluster")).toString());
        config.set(TaskManagerOptions.MANAGED_MEMORY_SIZE, new MemorySize(managedBytes));
        MiniCluster cluster = new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(config)
                .setCommonBindAddress(LOOPBACK)
                .setNumSlotsPerTaskManager(slots)
                .build());
        cluster.start();
        return cluster;
    }
}
