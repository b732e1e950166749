package io.colom.flink;

import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.StateBackendLoader;

/** The backends that the tests and the benchmark compare. */
public enum Engine {
    COLOM("CoLoM", Map.of("state.backend.type", ColomStateBackendFactory.class.getName())),
    ROCKSDB("RocksDB", Map.of("state.backend.type", "rocksdb", "execution.checkpointing.incremental", "true")),
    TUNED_ROCKSDB(
            "RocksDB, tuned",
            Map.of(
                    "state.backend.type", "rocksdb",
                    "execution.checkpointing.incremental", "true",
                    "state.backend.rocksdb.use-bloom-filter", "true",
                    "state.backend.rocksdb.compression.per.level", "NO_COMPRESSION",
                    "state.backend.rocksdb.memory.partitioned-index-filters", "true",
                    "state.backend.rocksdb.compaction.level.use-dynamic-size", "true",
                    "state.backend.rocksdb.use-ingest-db-restore-mode", "true")),
    HEAP("Heap", Map.of("state.backend.type", "hashmap"));

    public final String title;
    private final Map<String, String> settings;

    Engine(String title, Map<String, String> settings) {
        this.title = title;
        this.settings = settings;
    }

    public Configuration config() {
        return Configuration.fromMap(settings);
    }

    public StateBackend backend() throws Exception {
        return StateBackendLoader.loadStateBackendFromConfig(config(), Engine.class.getClassLoader(), null);
    }

    static ColomStateBackend colom(Configuration config) {
        return (ColomStateBackend)
                new ColomStateBackendFactory().createFromConfig(config, Engine.class.getClassLoader());
    }
}
