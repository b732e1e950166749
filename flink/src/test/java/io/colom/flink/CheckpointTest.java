package io.colom.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.CheckpointType;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.jobgraph.JobVertexID;
import org.apache.flink.runtime.state.BackendBuildingException;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.CheckpointableKeyedStateBackend;
import org.apache.flink.runtime.state.CheckpointedStateScope;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.KeyGroupedInternalPriorityQueue;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.LocalRecoveryConfig;
import org.apache.flink.runtime.state.LocalSnapshotDirectoryProviderImpl;
import org.apache.flink.runtime.state.SnapshotResult;
import org.apache.flink.runtime.state.TestableKeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.runtime.state.filesystem.FsCheckpointStreamFactory;
import org.apache.flink.runtime.state.memory.MemCheckpointStreamFactory;
import org.apache.flink.streaming.api.operators.TimerHeapInternalTimer;
import org.apache.flink.streaming.api.operators.TimerSerializer;
import org.apache.flink.util.concurrent.FutureUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What checkpoints upload, and what a restore makes of one that is damaged or another backend's. */
class CheckpointTest {
    private static final ValueStateDescriptor<String> NAMES = new ValueStateDescriptor<>("names", Types.STRING);

    @TempDir
    Path folder;

    private Slot slot;

    @BeforeEach
    void openSlot() throws IOException {
        slot = new Slot(folder, 16 << 20);
    }

    @AfterEach
    void nothingIsLeftOnTheLocalDisk() throws IOException {
        slot.close();
        assertThat(slot.workingDirectory.toFile().list((_, name) -> name.startsWith("colom")))
                .isEmpty();
    }

    private CheckpointableKeyedStateBackend<Long> open(KeyedStateHandle... state) throws Exception {
        return slot.open(Engine.COLOM, Slot.ALL, List.of(state));
    }

    private static <B extends KeyedStateBackend<Long>> B write(B backend, long from, long to) throws Exception {
        for (long key = from; key < to; key++) {
            backend.setCurrentKey(key);
            Slot.state(backend, NAMES).update(new UUID(key * 0x9E3779B97F4A7C15L, key).toString());
        }
        return backend;
    }

    private static int entriesOf(KeyedStateBackend<?> backend) {
        return ((TestableKeyedStateBackend<?>) backend).numKeyValueStateEntries();
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile)
                    .filter(file -> !file.toString().endsWith(".crc"))
                    .toList();
        }
    }

    @Test
    void onlyNewFilesAreUploadedAlsoAfterARestore() throws Exception {
        CheckpointableKeyedStateBackend<Long> backend = write(open(), 0, 20_000);
        KeyedStateHandle first = slot.checkpoint(backend);
        KeyedStateHandle second = slot.checkpoint(write(backend, 20_000, 20_100));
        KeyedStateHandle third = slot.checkpoint(write(open(second), 20_100, 20_200));
        slot.subsumeOlderCheckpoints();

        assertThat(first.getCheckpointedSize()).isEqualTo(first.getStateSize());
        assertThat(second.getCheckpointedSize()).isLessThan(first.getStateSize() / 20);
        assertThat(third.getCheckpointedSize()).isLessThan(first.getStateSize() / 20);
        assertThat(entriesOf(open(third))).isEqualTo(20_200);
    }

    @Test
    void aCheckpointHoldsTheStateOfItsSynchronousPart() throws Exception {
        CheckpointableKeyedStateBackend<Long> backend = write(open(), 0, 100);
        RunnableFuture<SnapshotResult<KeyedStateHandle>> upload = backend.snapshot(
                1, 0, new MemCheckpointStreamFactory(1 << 20), CheckpointOptions.forCheckpointWithDefaultLocation());
        write(backend, 100, 200);
        ((ColomKeyedStateBackend<?>) backend).db().compact();

        assertThat(entriesOf(open(FutureUtils.runIfNotDoneAndGet(upload).getJobManagerOwnedSnapshot())))
                .isEqualTo(100);
    }

    @Test
    void aFileThatAnUnconfirmedCheckpointUploadedAgainIsNotReferredTo() throws Exception {
        CheckpointableKeyedStateBackend<Long> backend = write(open(), 0, 1000);
        slot.checkpoint(backend);
        slot.snapshot(backend, CheckpointType.FULL_CHECKPOINT);
        slot.subsumeOlderCheckpoints();

        assertThat(entriesOf(open(slot.checkpoint(backend)))).isEqualTo(1000);
    }

    @Test
    void aNativeSavepointSharesNoFile() throws Exception {
        CheckpointableKeyedStateBackend<Long> backend = write(open(), 0, 1000);
        slot.checkpoint(backend);
        IncrementalRemoteKeyedStateHandle savepoint = (IncrementalRemoteKeyedStateHandle)
                slot.snapshot(backend, SavepointType.savepoint(SavepointFormatType.NATIVE))
                        .getJobManagerOwnedSnapshot();
        slot.subsumeOlderCheckpoints();

        assertThat(savepoint.getSharedState()).isEmpty();
        assertThat(entriesOf(open(savepoint))).isEqualTo(1000);
    }

    @Test
    void rescalingAdoptsRunFilesAsTheyAre() throws Exception {
        CheckpointableKeyedStateBackend<Long> backend = write(open(), 0, 300_000);
        ((ColomKeyedStateBackend<?>) backend).db().compact();
        KeyedStateHandle whole = slot.checkpoint(backend);
        slot.disposeAll();
        CheckpointableKeyedStateBackend<Long> lower = slot.open(Engine.COLOM, KeyGroupRange.of(0, 99), List.of(whole));
        CheckpointableKeyedStateBackend<Long> upper =
                slot.open(Engine.COLOM, KeyGroupRange.of(100, 127), List.of(whole));
        KeyedStateHandle lowerPart = slot.checkpoint(lower);
        KeyedStateHandle upperPart = slot.checkpoint(upper);
        ColomKeyedStateBackend<?> joined = (ColomKeyedStateBackend<?>) open(lowerPart, upperPart);

        assertThat(entriesOf(lower) + entriesOf(upper)).isEqualTo(300_000);
        assertThat(lowerPart.getStateSize() + upperPart.getStateSize()).isLessThan(whole.getStateSize() * 11 / 10);
        assertThat(entriesOf(joined)).isEqualTo(300_000);
        assertThat(joined.db().stats().writtenBytes() + joined.db().stats().flushedBytes())
                .isZero();
    }

    @Test
    void scalingUpDownloadsOnlyTheFilesOfItsRange() throws Exception {
        CheckpointableKeyedStateBackend<Long> backend = write(open(), 0, 300_000);
        ((ColomKeyedStateBackend<?>) backend).db().compact();
        KeyGroupRange least = KeyGroupRange.of(0, 5);
        IncrementalRemoteKeyedStateHandle whole = (IncrementalRemoteKeyedStateHandle) slot.checkpoint(backend);

        whole.getSharedState().stream()
                .max(Comparator.comparing(file -> file.getLocalPath()))
                .orElseThrow()
                .getHandle()
                .discardState();

        assertThat((long) entriesOf(slot.open(Engine.COLOM, least, List.of(whole))))
                .isEqualTo(LongStream.range(0, 300_000)
                        .filter(key -> least.contains(KeyGroupRangeAssignment.assignToKeyGroup(key, Slot.KEY_GROUPS)))
                        .count());
        assertThatThrownBy(() -> open(whole)).isInstanceOf(BackendBuildingException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 40, 200})
    void firedTimersAreInNoSnapshotUnlessTheyAreSetAgain(int fired) throws Exception {
        CheckpointableKeyedStateBackend<Long> backend = open();
        KeyGroupedInternalPriorityQueue<TimerHeapInternalTimer<Long, VoidNamespace>> queue = timersOf(backend);
        LongStream.range(0, 500).forEach(time -> queue.add(timerAt(time)));

        IntStream.range(0, fired).forEach(_ -> queue.poll());
        KeyedStateHandle checkpoint = slot.checkpoint(backend);
        IntStream.range(0, fired).forEach(_ -> queue.poll());
        KeyedStateHandle savepoint = slot.savepoint(backend);
        IntStream.range(0, 20).forEach(_ -> queue.poll());
        queue.add(timerAt(2L * fired + 10));

        assertThat(timersOf(open(checkpoint)).size()).isEqualTo(500 - fired);
        assertThat(timersOf(open(savepoint)).size()).isEqualTo(500 - 2 * fired);
        assertThat(timersOf(open(slot.checkpoint(backend))).peek()).isEqualTo(timerAt(2L * fired + 10));
    }

    private static KeyGroupedInternalPriorityQueue<TimerHeapInternalTimer<Long, VoidNamespace>> timersOf(
            KeyedStateBackend<Long> backend) {
        return backend.create(
                "timers", new TimerSerializer<>(LongSerializer.INSTANCE, VoidNamespaceSerializer.INSTANCE));
    }

    private static TimerHeapInternalTimer<Long, VoidNamespace> timerAt(long time) {
        return new TimerHeapInternalTimer<>(time, 7L, VoidNamespace.INSTANCE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flipped", "cut", "emptied", "deleted"})
    void damageToAnyFileFailsTheRestore(String damage) throws Exception {
        CheckpointableKeyedStateBackend<Long> backend = write(open(), 0, 3000);
        slot.checkpoint(backend).discardState();
        List<KeyedStateHandle> state = List.of(slot.checkpoint(write(backend, 3000, 6000)));
        List<Path> files = filesIn(slot.storage);
        assertThat(files).as("two runs, the manifest and the metadata").hasSize(4);

        for (Path file : files) {
            byte[] whole = Files.readAllBytes(file);
            byte[] changed = Arrays.copyOf(whole, damage.equals("cut") ? whole.length - 1 : whole.length);
            changed[whole.length / 2] ^= (byte) (damage.equals("flipped") ? 1 : 0);
            Files.write(file, damage.equals("emptied") ? new byte[0] : changed);
            if (damage.equals("deleted")) {
                Files.delete(file);
            }
            for (KeyGroupRange range : List.of(Slot.ALL, KeyGroupRange.of(0, 5))) {
                assertThatThrownBy(() -> slot.open(Engine.COLOM, range, state))
                        .isInstanceOf(BackendBuildingException.class)
                        .hasMessageContaining(damage.equals("deleted") ? file.toString() : "the checkpoint is damaged");
            }
            Files.write(file, whole);
        }
        assertThat(entriesOf(open(state.getFirst()))).isEqualTo(6000);
    }

    @Test
    void aCutSavepointFailsTheRestore() throws Exception {
        KeyedStateHandle savepoint = slot.savepoint(write(open(), 0, 3000));
        Path file = filesIn(slot.storage).getFirst();
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 30));

        assertThatThrownBy(() -> open(savepoint)).isInstanceOf(BackendBuildingException.class);
    }

    @ParameterizedTest
    @EnumSource(names = {"ROCKSDB", "HEAP"})
    void aCheckpointOfAnotherBackendIsRefusedBothWays(Engine other) throws Exception {
        KeyedStateHandle theirs = slot.checkpoint(write(slot.open(other, Slot.ALL, List.of()), 0, 10));
        slot.disposeAll();
        KeyedStateHandle ours = slot.checkpoint(write(open(), 0, 10));

        assertThatThrownBy(() -> open(theirs)).hasMessageContaining("restore a savepoint in the canonical format");
        slot.disposeAll();
        assertThatThrownBy(() -> slot.open(other, Slot.ALL, List.of(ours))).isInstanceOf(Exception.class);
    }

    @Test
    void aFailedUploadLeavesNothingInStorage() throws Exception {
        CheckpointableKeyedStateBackend<Long> backend = write(open(), 0, 100);
        org.apache.flink.core.fs.Path target = new org.apache.flink.core.fs.Path(slot.storage.toUri());
        for (int allowed = 0; allowed < 3; allowed++) {
            AtomicInteger left = new AtomicInteger(allowed);
            CheckpointStreamFactory failing =
                    new FsCheckpointStreamFactory(target.getFileSystem(), target, target, 0, 4096) {
                        @Override
                        public FsCheckpointStateOutputStream createCheckpointStateOutputStream(
                                CheckpointedStateScope scope) throws IOException {
                            if (left.getAndDecrement() <= 0) {
                                throw new IOException("storage is down");
                            }
                            return super.createCheckpointStateOutputStream(scope);
                        }
                    };
            RunnableFuture<?> upload =
                    backend.snapshot(100 + allowed, 0, failing, CheckpointOptions.forCheckpointWithDefaultLocation());

            assertThatThrownBy(() -> FutureUtils.runIfNotDoneAndGet(upload)).hasRootCauseMessage("storage is down");
            assertThat(filesIn(slot.storage)).isEmpty();
            assertThat(filesIn(slot.workingDirectory))
                    .noneMatch(file -> file.toString().contains("checkpoint-"));
        }
    }

    @Test
    void localRecoveryNeedsNoStorageAndChecksItsCopy() throws Exception {
        slot.close();
        Path copies = folder.resolve("copies");
        slot = new Slot(
                folder,
                16 << 20,
                LocalRecoveryConfig.backupAndRecoveryEnabled(
                        new LocalSnapshotDirectoryProviderImpl(copies.toFile(), new JobID(), new JobVertexID(), 0)));
        KeyedStateHandle local =
                slot.snapshot(write(open(), 0, 1000), CheckpointType.CHECKPOINT).getTaskLocalSnapshot();
        slot.disposeAll();
        for (Path file : filesIn(slot.storage)) {
            Files.delete(file);
        }

        assertThat(entriesOf(write(open(local), 1000, 1500))).isEqualTo(1500);
        assertThat(entriesOf(open(local))).isEqualTo(1000);
        slot.disposeAll();
        Files.writeString(
                filesIn(copies).stream()
                        .filter(file -> StoreFile.isRun(file.toString()))
                        .findFirst()
                        .orElseThrow(),
                "x");
        assertThatThrownBy(() -> open(local)).hasMessageContaining("the checkpoint is damaged");
    }
}
