package io.colom.flink;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.api.common.state.State;
import org.apache.flink.api.common.state.StateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.CheckpointType;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.checkpoint.SnapshotType;
import org.apache.flink.runtime.operators.testutils.MockEnvironment;
import org.apache.flink.runtime.state.CheckpointStorageLocationReference;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.CheckpointableKeyedStateBackend;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.KeyedStateBackendParametersImpl;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.LocalRecoveryConfig;
import org.apache.flink.runtime.state.SharedStateRegistry;
import org.apache.flink.runtime.state.SharedStateRegistryImpl;
import org.apache.flink.runtime.state.SnapshotResult;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.TestLocalRecoveryConfig;
import org.apache.flink.runtime.state.TestTaskStateManager;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.runtime.state.filesystem.FsCheckpointStorageAccess;
import org.apache.flink.runtime.state.storage.FileSystemCheckpointStorage;
import org.apache.flink.runtime.state.ttl.TtlTimeProvider;
import org.apache.flink.runtime.util.TestingTaskManagerRuntimeInfo;
import org.apache.flink.streaming.api.operators.StreamOperatorStateHandler;
import org.apache.flink.util.concurrent.FutureUtils;

/** A task manager's slot and a job's checkpoint storage, for driving keyed backends without a cluster. */
public final class Slot implements AutoCloseable {
    public static final int KEY_GROUPS = 128;
    public static final KeyGroupRange ALL = KeyGroupRange.of(0, KEY_GROUPS - 1);

    final Path storage;
    final Path workingDirectory;
    final MockEnvironment env;
    TtlTimeProvider time = TtlTimeProvider.DEFAULT;
    MetricGroup metrics = new UnregisteredMetricsGroup();
    int keyGroups = KEY_GROUPS;

    private final SharedStateRegistry registry = new SharedStateRegistryImpl();
    private final FsCheckpointStorageAccess access;
    private final List<KeyedStateBackend<?>> opened = new ArrayList<>();
    private long lastId;

    public Slot(Path folder, long managedBytes) throws IOException {
        this(folder, managedBytes, TestLocalRecoveryConfig.disabled());
    }

    Slot(Path folder, long managedBytes, LocalRecoveryConfig localRecovery) throws IOException {
        storage = folder.resolve("storage");
        workingDirectory = Files.createDirectories(folder.resolve("work"));
        env = MockEnvironment.builder()
                .setManagedMemorySize(managedBytes)
                .setTaskStateManager(new TestTaskStateManager(localRecovery))
                .setTaskManagerRuntimeInfo(
                        new TestingTaskManagerRuntimeInfo(new Configuration(), workingDirectory.toFile()))
                .build();
        access = (FsCheckpointStorageAccess)
                new FileSystemCheckpointStorage(storage.toUri(), 0).createCheckpointStorage(env.getJobID());
        access.initializeBaseLocationsForCheckpoint();
    }

    public CheckpointableKeyedStateBackend<Long> open(Engine engine, KeyGroupRange range, List<KeyedStateHandle> state)
            throws Exception {
        return open(engine.backend(), LongSerializer.INSTANCE, range, state);
    }

    /** Opens a backend, and hands it the part of the state that Flink would. */
    <K> CheckpointableKeyedStateBackend<K> open(
            StateBackend backend, TypeSerializer<K> keys, KeyGroupRange range, List<KeyedStateHandle> state)
            throws Exception {
        CloseableRegistry forRestore = new CloseableRegistry();
        CheckpointableKeyedStateBackend<K> keyed =
                backend.createKeyedStateBackend(new KeyedStateBackendParametersImpl<>(
                        env,
                        env.getJobID(),
                        "operator",
                        keys,
                        keyGroups,
                        range,
                        env.getTaskKvStateRegistry(),
                        time,
                        metrics,
                        state.stream()
                                .map(handle -> handle.getIntersection(range))
                                .filter(Objects::nonNull)
                                .toList(),
                        forRestore));
        forRestore.close();
        opened.add(keyed);
        return keyed;
    }

    public static <S extends State> S state(KeyedStateBackend<?> backend, StateDescriptor<S, ?> descriptor)
            throws Exception {
        return backend.getPartitionedState(VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, descriptor);
    }

    /** Takes a checkpoint, completes it, and tells the backend. */
    public KeyedStateHandle checkpoint(CheckpointableKeyedStateBackend<?> backend) throws Exception {
        KeyedStateHandle handle = snapshot(backend, CheckpointType.CHECKPOINT).getJobManagerOwnedSnapshot();
        ((CheckpointListener) backend).notifyCheckpointComplete(lastId);
        return handle;
    }

    /** Takes and completes a snapshot, of which the backend hears no more. */
    SnapshotResult<KeyedStateHandle> snapshot(CheckpointableKeyedStateBackend<?> backend, SnapshotType type)
            throws Exception {
        CheckpointOptions options = new CheckpointOptions(type, CheckpointStorageLocationReference.getDefault());
        CheckpointStreamFactory streams = access.initializeLocationForCheckpoint(++lastId);
        SnapshotResult<KeyedStateHandle> result =
                FutureUtils.runIfNotDoneAndGet(backend.snapshot(lastId, 0, streams, options));
        if (result.getJobManagerOwnedSnapshot() != null) {
            result.getJobManagerOwnedSnapshot().registerSharedStates(registry, lastId);
        }
        return result;
    }

    /** Deletes the shared files that only checkpoints before the last one need, as the job manager does. */
    public void subsumeOlderCheckpoints() {
        registry.unregisterUnusedState(lastId);
    }

    KeyedStateHandle savepoint(CheckpointableKeyedStateBackend<?> backend) throws Exception {
        CheckpointOptions options = new CheckpointOptions(
                SavepointType.savepoint(SavepointFormatType.CANONICAL),
                CheckpointStorageLocationReference.getDefault());
        return FutureUtils.runIfNotDoneAndGet(
                        StreamOperatorStateHandler.prepareCanonicalSavepoint(backend, new CloseableRegistry())
                                .snapshot(++lastId, 0, access.initializeLocationForCheckpoint(lastId), options))
                .getJobManagerOwnedSnapshot();
    }

    /** Disposes of all backends that have been opened. */
    public void disposeAll() {
        opened.forEach(KeyedStateBackend::dispose);
        opened.clear();
    }

    @Override
    public void close() throws IOException {
        disposeAll();
        try {
            env.close(); // This also checks that all managed memory has been returned.
        } catch (Exception e) {
            throw new IOException(e);
        }
    }
}
