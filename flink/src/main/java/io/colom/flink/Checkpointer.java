package io.colom.flink;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SnapshotType;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.CheckpointStreamWithResultProvider;
import org.apache.flink.runtime.state.CheckpointedStateScope;
import org.apache.flink.runtime.state.DirectoryStateHandle;
import org.apache.flink.runtime.state.IncrementalKeyedStateHandle;
import org.apache.flink.runtime.state.IncrementalLocalKeyedStateHandle;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyedBackendSerializationProxy;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.LocalRecoveryConfig;
import org.apache.flink.runtime.state.LocalSnapshotDirectoryProvider;
import org.apache.flink.runtime.state.SnapshotDirectory;
import org.apache.flink.runtime.state.SnapshotResources;
import org.apache.flink.runtime.state.SnapshotResult;
import org.apache.flink.runtime.state.SnapshotStrategy;
import org.apache.flink.runtime.state.StateUtil;
import org.apache.flink.runtime.state.StreamStateHandle;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Takes checkpoints and native savepoints. On the task's thread it flushes the store and links its files into a folder.
 * The rest is asynchronous: it uploads the files that storage lacks, and then the {@link CheckpointMetadata}.
 */
final class Checkpointer implements SnapshotStrategy<KeyedStateHandle, Checkpointer.Prepared> {
    private final LocalStore store;
    private final Restorer.Restored<?> backend;
    private final KeyGroupRange range;
    private final @Nullable LocalSnapshotDirectoryProvider localCopies;
    private final FileTransfer transfer;
    private final boolean incremental;

    /** A checkpoint of the store in a local folder. Releasing deletes that, unless local recovery has taken it over. */
    record Prepared(SnapshotDirectory folder, List<String> files, KeyedBackendSerializationProxy<?> states)
            implements SnapshotResources {
        @Override
        public void release() {
            IOUtils.closeQuietly(folder::cleanup);
        }
    }

    Checkpointer(
            LocalStore store,
            Restorer.Restored<?> backend,
            KeyGroupRange range,
            LocalRecoveryConfig localRecovery,
            Settings settings) {
        this.store = store;
        this.backend = backend;
        this.range = range;
        localCopies = localRecovery.isLocalBackupEnabled()
                ? localRecovery.getLocalStateDirectoryProvider().orElseThrow()
                : null;
        transfer = new FileTransfer(settings.transferThreads());
        incremental = settings.incremental();
    }

    @Override
    public Prepared syncPrepareResources(long checkpointId) throws IOException {
        String name = "checkpoint-" + checkpointId + "-" + UUID.randomUUID();
        SnapshotDirectory folder = localCopies == null
                ? SnapshotDirectory.temporary(store.scratchFolder(name).toFile())
                : SnapshotDirectory.permanent(localCopies
                        .subtaskSpecificCheckpointDirectory(checkpointId)
                        .toPath()
                        .resolve(name));
        KeyedBackendSerializationProxy<?> states = new KeyedBackendSerializationProxy<>(
                backend.keySerializer().duplicate(), backend.states().snapshotMetaInfo(), false);
        try {
            store.db().checkpoint(folder.getDirectory());
            List<String> files = new ArrayList<>();
            for (Path file : folder.listDirectory()) {
                // The empty ones are lock files, which opening makes anew.
                if (Files.size(file) > 0) {
                    files.add(String.valueOf(file.getFileName()));
                }
            }
            return new Prepared(folder, files, states);
        } catch (IOException | RuntimeException e) {
            IOUtils.closeQuietly(folder::cleanup);
            throw e;
        }
    }

    @Override
    public SnapshotResultSupplier<KeyedStateHandle> asyncSnapshot(
            Prepared prepared,
            long checkpointId,
            long timestamp,
            CheckpointStreamFactory storage,
            CheckpointOptions options) {
        if (prepared.states.getStateMetaInfoSnapshots().isEmpty()) {
            return _ -> SnapshotResult.empty();
        }
        SnapshotType.SharingFilesStrategy sharing = options.getCheckpointType().getSharingFilesStrategy();
        if (!incremental || sharing == SnapshotType.SharingFilesStrategy.NO_SHARING) {
            return new Upload(prepared, checkpointId, storage, List.of(), Map.of());
        }
        List<String> runs = prepared.files.stream().filter(StoreFile::isRun).toList();
        boolean looksBack = sharing == SnapshotType.SharingFilesStrategy.FORWARD_BACKWARD;
        Map<String, RemoteFile> reused = backend.uploaded()
                .begin(checkpointId, runs, file -> looksBack && storage.couldReuseStateHandle(file.handle()));
        return new Upload(prepared, checkpointId, storage, runs, reused);
    }

    /** The asynchronous part of one checkpoint. If it fails, it deletes all that it has uploaded. */
    private final class Upload implements SnapshotResultSupplier<KeyedStateHandle> {
        private final Prepared prepared;
        private final long checkpointId;
        private final CheckpointStreamFactory storage;
        private final Set<String> sharedNames;
        private final Map<String, RemoteFile> reused;
        private final List<RemoteFile> uploaded = new ArrayList<>();

        Upload(
                Prepared prepared,
                long checkpointId,
                CheckpointStreamFactory storage,
                List<String> sharedNames,
                Map<String, RemoteFile> reused) {
            this.prepared = prepared;
            this.checkpointId = checkpointId;
            this.storage = storage;
            this.sharedNames = Set.copyOf(sharedNames);
            this.reused = reused;
        }

        @Override
        public SnapshotResult<KeyedStateHandle> get(CloseableRegistry cancellation) throws IOException {
            SnapshotResult<StreamStateHandle> metadata = null;
            try {
                List<RemoteFile> shared = new ArrayList<>(reused.values());
                shared.addAll(upload(CheckpointedStateScope.SHARED, cancellation));
                List<RemoteFile> own = upload(CheckpointedStateScope.EXCLUSIVE, cancellation);
                metadata = writeMetadata(Stream.concat(shared.stream(), own.stream()), cancellation);
                storage.reusePreviousStateHandle(
                        reused.values().stream().map(RemoteFile::handle).toList());
                backend.uploaded().finish(checkpointId, shared);
                return result(shared, own, metadata);
            } catch (IOException | RuntimeException e) {
                FileTransfer.discard(uploaded);
                StateUtil.discardStateObjectQuietly(metadata);
                throw e;
            }
        }

        private List<RemoteFile> upload(CheckpointedStateScope scope, CloseableRegistry cancellation)
                throws IOException {
            List<String> names = prepared.files.stream()
                    .filter(name -> sharedNames.contains(name) == (scope == CheckpointedStateScope.SHARED))
                    .filter(name -> !reused.containsKey(name))
                    .toList();
            List<RemoteFile> files =
                    transfer.upload(prepared.folder.getDirectory(), names, storage, scope, cancellation);
            uploaded.addAll(files);
            return files;
        }

        private SnapshotResult<StreamStateHandle> writeMetadata(
                Stream<RemoteFile> files, CloseableRegistry cancellation) throws IOException {
            byte[] bytes = new CheckpointMetadata<>(
                            prepared.states, files.map(RemoteFile::file).toList())
                    .encode();
            CheckpointedStateScope scope = CheckpointedStateScope.EXCLUSIVE;
            try (CheckpointStreamWithResultProvider out = localCopies == null
                            ? CheckpointStreamWithResultProvider.createSimpleStream(scope, storage)
                            : CheckpointStreamWithResultProvider.createDuplicatingStream(
                                    checkpointId, scope, storage, localCopies);
                    Closeable _ = cancellation.registerCloseableTemporarily(out)) {
                out.getCheckpointOutputStream().write(bytes);
                return out.closeAndFinalizeCheckpointStreamResult();
            }
        }

        private SnapshotResult<KeyedStateHandle> result(
                List<RemoteFile> shared, List<RemoteFile> own, SnapshotResult<StreamStateHandle> metadata)
                throws IOException {
            long newBytes =
                    uploaded.stream().mapToLong(each -> each.file().sizeBytes()).sum();
            KeyedStateHandle remote = new IncrementalRemoteKeyedStateHandle(
                    backend.id(),
                    range,
                    checkpointId,
                    toFlink(shared),
                    toFlink(own),
                    Objects.requireNonNull(metadata.getJobManagerOwnedSnapshot()),
                    newBytes + metadata.getStateSize());
            StreamStateHandle localMetadata = metadata.getTaskLocalSnapshot();
            DirectoryStateHandle localFolder =
                    localMetadata == null ? null : prepared.folder.completeSnapshotAndGetHandle();
            return localMetadata == null || localFolder == null
                    ? SnapshotResult.of(remote)
                    : SnapshotResult.withLocalState(
                            remote,
                            new IncrementalLocalKeyedStateHandle(
                                    backend.id(), checkpointId, localFolder, range, localMetadata, toFlink(shared)));
        }

        private static List<IncrementalKeyedStateHandle.HandleAndLocalPath> toFlink(List<RemoteFile> files) {
            return files.stream().map(RemoteFile::toFlink).collect(Collectors.toCollection(ArrayList::new));
        }
    }
}
