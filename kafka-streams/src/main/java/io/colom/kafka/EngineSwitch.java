package io.colom.kafka;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.internals.AbstractProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.StateManager;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an application that switches between RocksDB and CoLoM from going on with stale state. A store that slept while
 * the other engine ran cannot catch up, because the changelog may have dropped its tombstones meanwhile.
 *
 * <p>RocksDB knows nothing of CoLoM, so CoLoM does the work for both directions. It clears RocksDB's files away before
 * it opens a store, and leaves no offsets that RocksDB would take for its own. So RocksDB always restores in full, and
 * finding its files proves that it has run since CoLoM last did.
 */
final class EngineSwitch {
    private static final System.Logger LOG = System.getLogger("io.colom.kafka");
    private static final String ROCKSDB_FOLDER = "rocksdb";

    private EngineSwitch() {}

    /**
     * If RocksDB has held a store, removes what either engine has of it. Without a changelog those files are the only
     * copy, so they are kept in a folder beside the store's.
     */
    static void clearStaleState(Path taskFolder, Path storeFolder, String name, StateStoreContext context)
            throws IOException {
        Path aside = storeFolder.resolveSibling(name + "~replaced");
        boolean restorable = isRestorable(name, context);
        List<Path> stale = rocksDbFiles(taskFolder, name);
        if (!stale.isEmpty()) {
            // Release 0.1.0 left RocksDB's files in place, so a store that cannot be restored stays if it is the newer.
            // Otherwise it goes first, while those files still prove it stale.
            if (Files.exists(storeFolder)
                    && (restorable || lastModified(List.of(storeFolder)) <= lastModified(stale))) {
                stale.addFirst(storeFolder);
            }
            Path target = Files.createTempDirectory(Files.createDirectories(aside), "");
            for (Path path : stale) {
                Path moved = target.resolve(taskFolder.relativize(path));
                Files.createDirectories(moved.resolveSibling("."));
                Files.move(path, moved);
            }
            LOG.log(
                    System.Logger.Level.WARNING,
                    "Store " + name + " has been on RocksDB. "
                            + (restorable ? "It is rebuilt from its changelog" : "Its old files are now in " + target));
        }
        if (restorable) {
            Utils.delete(aside.toFile());
        }
    }

    /** A global store, which has no partition, is restored from its source topic. */
    private static boolean isRestorable(String name, StateStoreContext context) {
        return context.taskId().partition() < 0 || changelogOf(name, context) != null;
    }

    /** The topic from which a store of a task is restored, if it has one. */
    static @Nullable String changelogOf(String name, StateStoreContext context) {
        return context instanceof InternalProcessorContext<?, ?> internal ? internal.changelogFor(name) : null;
    }

    /** Kafka keeps a key-value store in {@code rocksdb/NAME}, and the segments of others in {@code NAME/NAME.TIME}. */
    private static List<Path> rocksDbFiles(Path taskFolder, String name) throws IOException {
        List<Path> paths = new ArrayList<>();
        paths.add(taskFolder.resolve(ROCKSDB_FOLDER).resolve(name));
        paths.add(taskFolder.resolve(name + ".position"));
        Path segments = taskFolder.resolve(name);
        if (!name.equals(ROCKSDB_FOLDER) && !name.equals(Storage.FOLDER)) {
            paths.add(segments);
        } else if (Files.isDirectory(segments)) {
            // Other stores share this folder.
            Pattern segmentName = Pattern.compile(name + "\\.[0-9]+");
            try (Stream<Path> children = Files.list(segments)) {
                children.filter(child -> segmentName
                                .matcher(String.valueOf(child.getFileName()))
                                .matches())
                        .forEach(paths::add);
            }
        }
        paths.removeIf(Files::notExists);
        return paths;
    }

    private static long lastModified(List<Path> roots) throws IOException {
        long latest = 0;
        for (Path root : roots) {
            try (Stream<Path> files = Files.walk(root)) {
                latest = files.mapToLong(file -> file.toFile().lastModified()).reduce(latest, Math::max);
            }
        }
        return latest;
    }

    /**
     * Has Kafka forget the offsets of a store that is closing. With {@code upgrade.from} at 4.2 or less, Kafka writes
     * them to a checkpoint file afterwards, and an empty RocksDB store would go on from there.
     *
     * @param committed the partitions for which the store itself holds offsets
     */
    static void withholdOffsets(String name, Set<TopicPartition> committed, StateStoreContext context) {
        if (context.appConfigs().get(StreamsConfig.UPGRADE_FROM_CONFIG) != null
                && context instanceof AbstractProcessorContext<?, ?> internal) {
            StateManager manager = stateManagerOf(internal);
            Map<TopicPartition, @Nullable Long> unknown = new HashMap<>();
            for (TopicPartition partition : manager.changelogOffsets().keySet()) {
                if (committed.contains(partition) || partition.topic().equals(manager.changelogFor(name))) {
                    unknown.put(partition, null);
                }
            }
            manager.updateChangelogOffsets(unknown);
        }
    }

    /** The method is protected in the context with which Kafka opens stores at its start. */
    private static StateManager stateManagerOf(AbstractProcessorContext<?, ?> context) {
        try {
            Method method = AbstractProcessorContext.class.getDeclaredMethod("stateManager");
            method.setAccessible(true);
            return (StateManager) method.invoke(context);
        } catch (ReflectiveOperationException e) {
            throw new ProcessorStateException("Cannot keep CoLoM's offsets out of Kafka's checkpoint file", e);
        }
    }
}
