package io.colom.flink;

import io.colom.Colom;
import io.colom.Durability;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.flink.runtime.execution.Environment;
import org.apache.flink.runtime.memory.OpaqueMemoryResource;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.ttl.TtlTimeProvider;
import org.apache.flink.util.FileUtils;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The store of one operator instance, with its folder and its lease on the slot's budget. It lasts as long as the task:
 * what survives is in Flink's checkpoints, so the store keeps no write-ahead log and syncs nothing, and closing deletes
 * it.
 */
final class LocalStore implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LocalStore.class);

    private final Path folder;
    private final OpaqueMemoryResource<SlotBudget> lease;
    private final Options options;
    private @Nullable Colom db;
    private boolean closed;

    private LocalStore(Path folder, OpaqueMemoryResource<SlotBudget> lease, TtlTimeProvider time) {
        this.folder = folder;
        this.lease = lease;
        options = Options.builder()
                .resources(lease.getResourceHandle().resources())
                .durability(Durability.NONE)
                .publishStats(false)
                .temporary(true)
                // Flink's values are opaque bytes, and a map is read by a short scan, which is twice as quick in rows.
                .formats(FormatPolicy.all(Format.SSTABLE))
                .clock(new TtlClock(time))
                .build();
    }

    /** Makes the folder, without a store in it yet. */
    static LocalStore create(StateBackend.KeyedStateBackendParameters<?> parameters, Settings settings)
            throws IOException {
        Environment env = parameters.getEnv();
        List<String> dirs = settings.localDirs();
        Path parent = dirs.isEmpty()
                ? env.getTaskManagerInfo().getTmpWorkingDirectory().toPath()
                : Path.of(dirs.get(ThreadLocalRandom.current().nextInt(dirs.size())));
        OpaqueMemoryResource<SlotBudget> lease =
                SlotBudget.lease(env.getMemoryManager(), parameters.getManagedMemoryFraction(), settings);
        LocalStore store = new LocalStore(
                parent.resolve("colom-" + parameters.getJobID() + "-" + UUID.randomUUID()),
                lease,
                parameters.getTtlTimeProvider());
        try {
            Files.createDirectories(store.folder);
        } catch (IOException e) {
            store.close();
            throw new IOException("cannot make a folder in " + parent + "; see " + Settings.LOCAL_DIRS.key(), e);
        }
        LOG.info("CoLoM keeps the state of {} in {}", parameters.getOperatorIdentifier(), store.storeFolder());
        return store;
    }

    Path storeFolder() {
        return folder.resolve("store");
    }

    /** A place beside the store, on the same disk, for a checkpoint on its way in or out. */
    Path scratchFolder(String name) {
        return folder.resolve(name);
    }

    Options options() {
        return options;
    }

    /** Opens the store that a restore has put in {@link #storeFolder}, or else an empty one. */
    Colom open() {
        db = Colom.open(storeFolder(), options);
        return db;
    }

    Colom db() {
        return Objects.requireNonNull(db, "the store has not been opened");
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (Colom closing = db) {
            if (closing != null) {
                // Closing would flush entries that nobody will read, unless their keyspaces are gone.
                closing.keyspaces().stream().filter(StoredStates::holdsState).forEach(closing::dropKeyspace);
            }
        } catch (RuntimeException e) {
            LOG.warn("Cannot close the store in {}", folder, e);
        }
        IOUtils.closeQuietly(lease);
        try {
            FileUtils.deleteDirectory(folder.toFile());
        } catch (IOException e) {
            LOG.warn("Cannot delete {}", folder, e);
        }
    }

    /** Lets entries expire by the time that Flink stamps them with. */
    private record TtlClock(TtlTimeProvider time) implements InstantSource {
        @Override
        public long millis() {
            return time.currentTimestamp();
        }

        @Override
        public Instant instant() {
            return Instant.ofEpochMilli(millis());
        }
    }
}
