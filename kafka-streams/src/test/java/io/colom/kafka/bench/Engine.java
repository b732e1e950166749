package io.colom.kafka.bench;

import io.colom.kafka.Apps;
import io.colom.kafka.ColomConfig;
import io.colom.kafka.ColomStores;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;

/** The stores that are compared. */
enum Engine {
    COLOM("CoLoM"),
    ROCKSDB("RocksDB"),
    TUNED_ROCKSDB("RocksDB, tuned");

    static final long BUDGET_BYTES = 256 << 20;

    final String title;

    Engine(String title) {
        this.title = title;
    }

    Properties properties(String application, Path stateFolder) {
        return switch (this) {
            case COLOM -> Apps.properties(application, stateFolder, ColomConfig.MEMORY_BUDGET_BYTES, BUDGET_BYTES);
            case ROCKSDB -> Apps.properties(application, stateFolder);
            case TUNED_ROCKSDB -> Apps.properties(application, stateFolder, "rocksdb.config.setter", TunedRocks.class);
        };
    }

    /** Makes the store that the DSL would, and shows each one to {@code watcher} before Kafka wraps it. */
    WindowBytesStoreSupplier windows(Duration retention, Consumer<WindowStore<Bytes, byte[]>> watcher) {
        WindowBytesStoreSupplier supplier = this == COLOM
                ? ColomStores.timestampedWindowStore("counts", retention, Workload.WINDOW, false)
                : Stores.persistentTimestampedWindowStore("counts", retention, Workload.WINDOW, false);
        return (WindowBytesStoreSupplier) java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {WindowBytesStoreSupplier.class},
                (_, method, arguments) -> {
                    if (!method.getName().equals("get")) {
                        return method.invoke(supplier, arguments);
                    }
                    WindowStore<Bytes, byte[]> store = supplier.get();
                    watcher.accept(store);
                    return store;
                });
    }
}
