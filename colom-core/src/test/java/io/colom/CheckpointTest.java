package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.colom.testkit.Gate;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A checkpoint is a store of its own. */
@HangGuard
class CheckpointTest {
    private static final Path COPY = MemoryFileSystem.folder("copy");
    private static final byte[] KEY = bytes("k");

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db = store.open();

    @Test
    void copyHoldsEvenUnloggedWritesAndThenGoesItsOwnWay(@TempDir Path folder) {
        Path target = folder.resolve("missing/parents/copy");
        try (Colom original = Colom.open(folder.resolve("original"))) {
            original.write(new WriteBatch().put(original.keyspace("users"), KEY, KEY), Durability.NONE);
            original.checkpoint(target);
            original.keyspace("users").delete(KEY);
            original.compact();

            try (Colom copy = Colom.open(target)) {
                copy.put(KEY, KEY);
                copy.verify();
                assertThat(contents(copy.keyspace("users"))).containsOnlyKeys("k");
            }
            assertThat(original.get(KEY)).isNull();
        }
    }

    @Test
    void folderThatIsNotEmptyIsRefusedAndLeftAlone() throws IOException {
        store.fs().createFolder(COPY);
        store.fs().overwrite(COPY.resolve("notes"), KEY);

        assertThatThrownBy(() -> db.checkpoint(COPY))
                .isInstanceOf(ColomException.class)
                .hasMessageContaining("empty");
        assertThatThrownBy(() -> db.checkpoint(StoreFixture.FOLDER)).hasMessageContaining("empty");
        assertThat(store.fs().dump(COPY)).containsExactly(entry("notes", "k"));
    }

    @Test
    void failedCheckpointHarmsNothingAndCanBeTriedAgain() {
        db.put(KEY, KEY);
        store.fs()
                .failWhen(call ->
                        call.operation() == Operation.RENAME && call.path().startsWith(COPY));
        assertThatThrownBy(() -> db.checkpoint(COPY)).isInstanceOf(ColomException.class);
        store.fs().stopObserving();
        db.put(bytes("l"), KEY);
        db.checkpoint(COPY);

        assertThat(contentsOfCopy()).containsOnlyKeys("k", "l");
    }

    @Test
    void loserOfARaceForAFolderLeavesTheWinnersCopy() {
        db.put(KEY, KEY);
        Gate loserPauses = new Gate(call -> call.operation() == Operation.CREATE_FOLDER);
        store.fs().observe(loserPauses);
        Task loser =
                Task.start(() -> assertThatThrownBy(() -> db.checkpoint(COPY)).isInstanceOf(ColomException.class));
        loserPauses.awaitArrival();
        store.fs().stopObserving();
        db.checkpoint(COPY);
        loserPauses.open();
        loser.join();

        assertThat(contentsOfCopy()).containsOnlyKeys("k");
    }

    private Map<String, String> contentsOfCopy() {
        try (Colom copy = Colom.open(COPY, Internals.optionsOn(store.fs()).build())) {
            return contents(copy);
        }
    }
}
