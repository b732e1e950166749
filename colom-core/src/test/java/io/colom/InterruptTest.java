package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.store.Calls;
import io.colom.testkit.store.StoreFixture;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No call minds an interrupt, or clears one. Most of these use real files, whose channels an interrupt shuts. */
@HangGuard
class InterruptTest {
    private static final Options OPTIONS =
            Options.builder().memtableBytes(32 << 10).build();

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyCallWorksWithTheFlagSet(boolean virtual) {
        Runnable work = () -> {
            Thread.currentThread().interrupt();
            try (Colom db = Colom.open(folder.resolve("store"), OPTIONS)) {
                useEveryCall(db, "mine");
                Task other = Task.start(() -> useEveryCall(db, "other"));
                Task.waitUntil(other::isDone);
                assertThat(Thread.interrupted()).isTrue();
                other.join();
                Thread.currentThread().interrupt();
            }
            assertThat(Thread.interrupted()).isTrue();
        };
        (virtual ? Task.startVirtual(work) : Task.start(work)).join();

        assertStoreHolds(200);
    }

    @Test
    void interruptsInTheMidstOfCallsHarmNothing() {
        Task worker = Task.start(() -> {
            try (Colom db = Colom.open(folder.resolve("store"), OPTIONS)) {
                for (int round = 0; round < 3; round++) {
                    Thread.interrupted();
                    useEveryCall(db, "round" + round);
                }
            }
        });
        while (!worker.isDone()) {
            worker.interrupt();
            Thread.yield();
        }
        worker.join();

        assertStoreHolds(300);
    }

    @Test
    void tablesQueriesAndLoadsMindNoInterrupt() {
        try (Colom db = Colom.open(folder.resolve("store"), OPTIONS)) {
            Map<String, Runnable> calls = Calls.on(db, folder);
            Task worker = Task.start(() -> calls.forEach((name, call) -> {
                Thread.interrupted();
                call.run();
            }));
            while (!worker.isDone()) {
                worker.interrupt();
                Thread.yield();
            }
            worker.join();

            Task.start(() -> calls.forEach((name, call) -> {
                        Thread.currentThread().interrupt();
                        call.run();
                        assertThat(Thread.interrupted())
                                .as("the flag after %s", name)
                                .isTrue();
                    }))
                    .join();
        }
    }

    /** The JDK interrupts a thread that is reading memory at the moment when it is freed. */
    @Test
    void flushesMergesAndClosingNeverInterruptAGet() {
        byte[] key = bytes("k");
        byte[] value = noise(1, 20_000);
        for (int round = 0; round < 20; round++) {
            try (StoreFixture store = new StoreFixture()) {
                Colom db = store.open();
                db.put(key, value);
                Task reader = Task.start(() -> {
                    assertThatIllegalStateException()
                            .isThrownBy(() -> {
                                while (true) {
                                    db.get(key);
                                }
                            })
                            .withMessageEndingWith("is closed");
                    assertThat(Thread.interrupted()).as("interrupted").isFalse();
                });
                for (int i = 0; i < 10; i++) {
                    db.put(key, value);
                    db.compact();
                }
                store.release().close();
                reader.join();
            }
        }
    }

    private void useEveryCall(Colom db, String name) {
        fill(db, name, 100, 1000);
        db.keyspace(name);
        db.sync();
        db.flush();
        db.awaitMerges();
        db.compact();
        db.verify();
        db.checkpoint(folder.resolve(name));
        assertThat(db.get(numbered(name, 7))).isEqualTo(noise(7, 1000));
    }

    private void assertStoreHolds(int entries) {
        try (Colom db = Colom.open(folder.resolve("store"))) {
            assertThat(contents(db)).hasSize(entries);
        }
    }
}
