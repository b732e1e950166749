package io.colom.tests.crash;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Internals;
import io.colom.testkit.HangGuard;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An error after the manifest has a change, and before memory does, leaves a store that must be reopened. */
@HangGuard
class DivergenceTest {
    enum Change {
        FLUSH(db -> db.put(bytes("b"), bytes("2")), Colom::flush),
        MERGE(_ -> {}, Colom::compact),
        LOAD(_ -> {}, db -> {
            try (BulkLoad load = db.load()) {
                load.put(bytes("loaded"), bytes("3"));
                load.commit();
            }
        });

        private final Consumer<Colom> preparation;
        private final Consumer<Colom> victim;

        Change(Consumer<Colom> preparation, Consumer<Colom> victim) {
            this.preparation = preparation;
            this.victim = victim;
        }
    }

    @ParameterizedTest
    @EnumSource
    void resumingIsRefusedAndReopeningLosesNothing(Change change) throws ReflectiveOperationException {
        MemoryFileSystem disk = new MemoryFileSystem();
        Colom db = openWithTwoRuns(disk);
        change.preparation.accept(db);
        Map<String, String> before = contents(db);
        Trap trap = Trap.setIn(db);
        disk.observe(call -> trap.armed |= call.is(Operation.SYNC, "MANIFEST"));

        assertThatThrownBy(() -> change.victim.accept(db)).hasRootCauseInstanceOf(OutOfMemoryError.class);

        disk.stopObserving();
        assertThatThrownBy(db::resume)
                .isExactlyInstanceOf(ColomException.class)
                .hasMessageContaining("must be reopened");
        assertThatThrownBy(() -> db.delete(bytes("a"))).hasMessageContaining("no writes");
        assertThat(contents(db)).isEqualTo(before);
        Map<String, String> after = new HashMap<>(before);
        if (change == Change.LOAD) {
            after.put("loaded", "3");
        }
        assertThat(StoreFixture.recover(disk.afterWorstPowerLoss())).isEqualTo(after);
        // Closing cannot flush the memtable a second time, and says so.
        assertThat(catchThrowable(db::close) != null).isEqualTo(change == Change.FLUSH);
        assertThat(disk.openHandles()).as("files left open").isEmpty();
        assertThat(StoreFixture.recover(disk)).isEqualTo(after);
    }

    @Test
    void checkpointThatIsOvertakenBySuchAnErrorFails() throws ReflectiveOperationException {
        MemoryFileSystem disk = new MemoryFileSystem();
        Path copy = MemoryFileSystem.folder("copy");
        try (Colom db = openWithTwoRuns(disk)) {
            db.put(bytes("a"), bytes("2"));
            Trap trap = Trap.setIn(db);
            // The checkpoint has flushed by the time that it trims the log.
            disk.observe(trimming -> {
                if (trimming.is(Operation.TRUNCATE, "LOG")) {
                    disk.observe(call -> trap.armed |= call.is(Operation.SYNC, "MANIFEST"));
                    assertThatThrownBy(db::compact).hasRootCauseInstanceOf(OutOfMemoryError.class);
                    disk.stopObserving();
                }
            });

            assertThatThrownBy(() -> db.checkpoint(copy)).hasMessageContaining("must be reopened");

            assertThat(disk.exists(copy.resolve("MANIFEST"))).isFalse();
        }
    }

    private static Colom openWithTwoRuns(MemoryFileSystem disk) {
        Colom db = Colom.open(
                StoreFixture.FOLDER,
                Internals.optionsOn(disk)
                        .resources(Internals.withoutThreads(64 << 20))
                        .build());
        for (String value : new String[] {"old", "1"}) {
            db.put(bytes("a"), bytes(value));
            db.flush();
        }
        return db;
    }

    /** No call to the disk lies between the two steps, so the error comes from the lock under which memory changes. */
    private static final class Trap extends ReentrantLock {
        private static final long serialVersionUID = 1;

        boolean armed;

        static Trap setIn(Colom db) throws ReflectiveOperationException {
            Object store = field(db, "store").get(db);
            Object versions = field(store, "versions").get(store);
            Trap trap = new Trap();
            field(versions, "lock").set(versions, trap);
            return trap;
        }

        private static Field field(Object owner, String name) throws NoSuchFieldException {
            Field field = owner.getClass().getDeclaredField(name);
            field.setAccessible(true);
            return field;
        }

        @Override
        public void lock() {
            if (armed) {
                armed = false;
                throw new OutOfMemoryError("injected");
            }
            super.lock();
        }
    }
}
