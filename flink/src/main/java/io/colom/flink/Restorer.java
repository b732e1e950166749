package io.colom.flink;

import io.colom.Checkpoints;
import io.colom.KeyRange;
import io.colom.Keyspace;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.runtime.state.IncrementalKeyedStateHandle;
import org.apache.flink.runtime.state.IncrementalLocalKeyedStateHandle;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupsSavepointStateHandle;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.StateSerializerProvider;
import org.apache.flink.runtime.state.StreamStateHandle;
import org.apache.flink.runtime.state.metainfo.StateMetaInfoSnapshot;
import org.apache.flink.runtime.state.restore.FullSnapshotRestoreOperation;
import org.apache.flink.runtime.state.restore.KeyGroup;
import org.apache.flink.runtime.state.restore.KeyGroupEntry;
import org.apache.flink.runtime.state.restore.SavepointRestoreResult;
import org.apache.flink.runtime.state.restore.ThrowingIterator;
import org.apache.flink.util.FileUtils;
import org.apache.flink.util.StateMigrationException;

/**
 * Opens a backend's store with the state that Flink hands it: none, canonical savepoints, or checkpoints. Every byte
 * that it takes from a checkpoint is checked before the store opens, so a restore gives all of the state or fails.
 */
final class Restorer<K> {
    private final StateBackend.KeyedStateBackendParameters<K> parameters;
    private final LocalStore store;
    private final FileTransfer transfer;
    private final KeyGroupRange range;
    private final KeyGroups groups;
    private final ClassLoader userCode;
    private final StateSerializerProvider<K> keySerializer;
    private boolean hasCheckedKeySerializer;

    /**
     * What a backend starts with.
     *
     * @param id stays the same for as long as the store's files keep their names
     */
    record Restored<K>(UUID id, TypeSerializer<K> keySerializer, StoredStates states, UploadedFiles uploaded) {}

    Restorer(StateBackend.KeyedStateBackendParameters<K> parameters, LocalStore store, FileTransfer transfer) {
        this.parameters = parameters;
        this.store = store;
        this.transfer = transfer;
        range = parameters.getKeyGroupRange();
        groups = KeyGroups.of(parameters.getNumberOfKeyGroups());
        userCode = parameters.getEnv().getUserCodeClassLoader().asClassLoader();
        keySerializer = StateSerializerProvider.fromNewRegisteredSerializer(parameters.getKeySerializer());
    }

    Restored<K> restore() throws IOException, StateMigrationException {
        List<KeyedStateHandle> handles =
                parameters.getStateHandles().stream().filter(Objects::nonNull).toList();
        if (handles.stream().allMatch(KeyGroupsSavepointStateHandle.class::isInstance)) {
            return fromSavepoints(handles);
        } else if (!handles.stream().allMatch(IncrementalKeyedStateHandle.class::isInstance)) {
            throw new IOException("another state backend wrote the checkpoint;"
                    + " to change the backend, restore a savepoint in the canonical format");
        }
        List<IncrementalKeyedStateHandle> checkpoints =
                handles.stream().map(IncrementalKeyedStateHandle.class::cast).toList();
        return checkpoints.size() == 1
                        && checkpoints.getFirst().getKeyGroupRange().equals(range)
                ? fromOwnCheckpoint(checkpoints.getFirst())
                : rescale(checkpoints);
    }

    private StoredStates open() {
        return new StoredStates(store.open(), groups, parameters.getTtlTimeProvider());
    }

    private Restored<K> asNewStore(StoredStates states) {
        return new Restored<>(
                UUID.randomUUID(), keySerializer.currentSchemaSerializer(), states, new UploadedFiles(List.of()));
    }

    /** The files keep their names, so the next checkpoint need not upload them again. */
    private Restored<K> fromOwnCheckpoint(IncrementalKeyedStateHandle checkpoint)
            throws IOException, StateMigrationException {
        CheckpointMetadata<K> metadata = readMetadata(checkpoint);
        fetch(checkpoint, metadata.files(), store.storeFolder());
        StoredStates states = open();
        metadata.states().getStateMetaInfoSnapshots().forEach(states::restore);

        Map<String, StreamStateHandle> shared = byName(checkpoint.getSharedStateHandles().stream());
        List<RemoteFile> uploaded = metadata.files().stream()
                .filter(file -> shared.containsKey(file.name()))
                .map(file -> new RemoteFile(file, Objects.requireNonNull(shared.get(file.name()))))
                .toList();
        return new Restored<>(
                checkpoint.getBackendIdentifier(),
                keySerializer.currentSchemaSerializer(),
                states,
                new UploadedFiles(uploaded));
    }

    /** Joins this backend's key groups from the stores of several, by adopting their run files. */
    private Restored<K> rescale(List<IncrementalKeyedStateHandle> checkpoints)
            throws IOException, StateMigrationException {
        Path downloads = store.scratchFolder("downloads");
        Map<Path, KeyRange> sources = new LinkedHashMap<>();
        List<StateMetaInfoSnapshot> snapshots = new ArrayList<>();
        for (IncrementalKeyedStateHandle checkpoint : checkpoints) {
            KeyGroupRange common = checkpoint.getKeyGroupRange().getIntersection(range);
            if (common.getNumberOfKeyGroups() > 0) {
                Path folder = downloads.resolve(String.valueOf(sources.size()));
                CheckpointMetadata<K> metadata = readMetadata(checkpoint);
                snapshots.addAll(metadata.states().getStateMetaInfoSnapshots());
                fetchRange(checkpoint, metadata.files(), groups.keysOf(common), folder);
                sources.put(folder, groups.keysOf(common));
            }
        }
        Checkpoints.join(sources, store.storeFolder(), store.options());
        FileUtils.deleteDirectory(downloads.toFile());
        StoredStates states = open();
        snapshots.forEach(states::restore);
        return asNewStore(states);
    }

    private CheckpointMetadata<K> readMetadata(IncrementalKeyedStateHandle checkpoint)
            throws IOException, StateMigrationException {
        CloseableRegistry cancellation = parameters.getCancelStreamRegistry();
        CheckpointMetadata<K> metadata;
        try (InputStream in = checkpoint.getMetaDataStateHandle().openInputStream();
                Closeable _ = cancellation.registerCloseableTemporarily(in)) {
            metadata = CheckpointMetadata.decode(in.readAllBytes(), userCode);
        }
        checkKeySerializer(metadata.states().getKeySerializerSnapshot());

        return metadata;
    }

    /** Fetches the manifest, and then only the run files that hold keys of the range. */
    private void fetchRange(IncrementalKeyedStateHandle checkpoint, List<StoreFile> files, KeyRange keys, Path folder)
            throws IOException {
        fetch(
                checkpoint,
                files.stream().filter(file -> !StoreFile.isRun(file.name())).toList(),
                folder);
        Set<String> needed = Checkpoints.runFilesFor(folder, keys);
        fetch(
                checkpoint,
                files.stream().filter(file -> needed.contains(file.name())).toList(),
                folder);
    }

    /** Puts files of a checkpoint into a folder. */
    private void fetch(IncrementalKeyedStateHandle checkpoint, List<StoreFile> files, Path folder) throws IOException {
        Files.createDirectories(folder);
        if (checkpoint instanceof IncrementalLocalKeyedStateHandle local) {
            transfer.takeLocal(files, local.getDirectoryStateHandle().getDirectory(), folder);
        } else {
            transfer.download(
                    locate(files, (IncrementalRemoteKeyedStateHandle) checkpoint),
                    folder,
                    parameters.getCancelStreamRegistry());
        }
    }

    private static List<RemoteFile> locate(List<StoreFile> files, IncrementalRemoteKeyedStateHandle checkpoint)
            throws IOException {
        Map<String, StreamStateHandle> handles =
                byName(Stream.concat(checkpoint.getSharedState().stream(), checkpoint.getPrivateState().stream()));
        List<RemoteFile> located = new ArrayList<>();
        for (StoreFile file : files) {
            StreamStateHandle handle = handles.get(file.name());
            if (handle == null) {
                throw new IOException("the checkpoint is damaged: it lacks " + file.name());
            }
            located.add(new RemoteFile(file, handle));
        }
        return located;
    }

    private static Map<String, StreamStateHandle> byName(Stream<IncrementalKeyedStateHandle.HandleAndLocalPath> files) {
        return files.collect(Collectors.toMap(file -> file.getLocalPath(), file -> file.getHandle()));
    }

    private void checkKeySerializer(TypeSerializerSnapshot<K> stored) throws StateMigrationException {
        if (!hasCheckedKeySerializer
                && !Serializers.readsAsIs(keySerializer.setPreviousSerializerSnapshotForRestoredState(stored))) {
            throw Serializers.mismatch(
                    "key",
                    parameters.getOperatorIdentifier(),
                    parameters.getKeySerializer(),
                    stored.restoreSerializer());
        }
        hasCheckedKeySerializer = true;
    }

    private Restored<K> fromSavepoints(List<KeyedStateHandle> savepoints) throws IOException, StateMigrationException {
        StoredStates states = open();
        try (ThrowingIterator<SavepointRestoreResult> parts =
                new FullSnapshotRestoreOperation<>(range, userCode, savepoints, keySerializer).restore()) {
            while (parts.hasNext()) {
                SavepointRestoreResult part = parts.next();
                List<Keyspace> keyspaces = part.getStateMetaInfoSnapshots().stream()
                        .map(states::restore)
                        .toList();
                try (ThrowingIterator<KeyGroup> keyGroups = part.getRestoredKeyGroups()) {
                    while (keyGroups.hasNext()) {
                        copy(keyGroups.next(), keyspaces);
                    }
                }
            }
        }
        return asNewStore(states);
    }

    private void copy(KeyGroup group, List<Keyspace> keyspaces) throws IOException, StateMigrationException {
        if (parameters.getCancelStreamRegistry().isClosed()) {
            throw new IOException("the restore was cancelled");
        }
        try (ThrowingIterator<KeyGroupEntry> entries = group.getKeyGroupEntries()) {
            while (entries.hasNext()) {
                KeyGroupEntry entry = entries.next();
                if (entry.getKvStateId() >= keyspaces.size()
                        || groups.groupOf(entry.getKey()) != group.getKeyGroupId()) {
                    throw new IOException("the savepoint is damaged in key group " + group.getKeyGroupId());
                }
                keyspaces.get(entry.getKvStateId()).put(entry.getKey(), entry.getValue());
            }
        }
    }
}
