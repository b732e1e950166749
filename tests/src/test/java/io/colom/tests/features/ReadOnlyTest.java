package io.colom.tests.features;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.fill;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.Durability;
import io.colom.Internals;
import io.colom.KeyRange;
import io.colom.Options;
import io.colom.WriteBatch;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.HangGuard;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Ledger;
import io.colom.testkit.store.StoreFixture;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opening a store read-only, beside a writer or after one. */
@HangGuard
class ReadOnlyTest {
    private static final byte[] KEY = bytes("k");
    private static final Options READ_ONLY = Options.builder().readOnly(true).build();

    @TempDir
    private Path temp;

    @Test
    void holdsLoggedWritesAndTouchesNothing() {
        try (StoreFixture store = new StoreFixture()) {
            Colom writer = store.openWithoutThreads(builder -> builder);
            writer.put(KEY, KEY);
            writer.write(new WriteBatch().put(bytes("unlogged"), KEY), Durability.NONE);
            store.fs()
                    .observe(call -> assertThat(call.operation().changesDisk())
                            .as("%s", call)
                            .isFalse());

            try (Colom reader = Colom.open(
                    StoreFixture.FOLDER,
                    Internals.optionsOn(store.fs()).readOnly(true).build())) {
                assertThat(contents(reader)).isEqualTo(Map.of("k", "k"));
                reader.verify();
            }
        }
    }

    @Test
    void everyWriteIsRefusedByName() {
        Path folder = temp.resolve("store");
        Schema schema = Schema.builder().key("time", Type.TIMESTAMP).build();
        try (Colom writer = Colom.open(folder)) {
            writer.keyspace("k");
            writer.table("t", schema);
        }
        try (Colom db = Colom.open(folder, READ_ONLY)) {
            Table table = db.table("t", schema);
            List<Runnable> writes = List.of(
                    () -> db.put(KEY, KEY),
                    () -> db.write(new WriteBatch()),
                    () -> db.compute(KEY, _ -> KEY),
                    () -> db.keyspace("new"),
                    () -> db.dropKeyspace("k"),
                    () -> db.keyspace("k").setTimeToLive(Duration.ofDays(1)),
                    () -> table.addColumn("c", Type.INT),
                    () -> table.setRetention("time", Duration.ofDays(1)),
                    () -> db.load("new", schema),
                    db::load,
                    db::flush,
                    db::sync,
                    db::compact,
                    db::resume);

            writes.forEach(write -> assertThatThrownBy(write::run).hasMessageContaining("opened read-only"));
        }
    }

    @Test
    void filesThatWindowsKeptForAReaderAreDeletedLater() {
        try (StoreFixture store = new StoreFixture()) {
            Colom writer = store.openWithoutThreads(builder -> builder);
            writer.put(KEY, KEY);
            writer.flush();
            try (Colom _ = Colom.open(
                    StoreFixture.FOLDER,
                    Internals.optionsOn(store.fs()).readOnly(true).build())) {
                writer.delete(KEY);
                writer.compact();
                assertThat(store.fs().dump(StoreFixture.FOLDER).keySet()).anyMatch(name -> name.endsWith(".run"));
            }

            writer.awaitMerges();

            assertThat(store.fs().dump(StoreFixture.FOLDER).keySet()).noneMatch(name -> name.endsWith(".run"));
        }
    }

    @Test
    void createsNoStore() {
        assertThatThrownBy(() -> Colom.open(temp.resolve("absent"), READ_ONLY))
                .hasMessageContaining("there is no store");
        assertThat(temp).isEmptyDirectory();
    }

    @Test
    void viewOutlastsTheFilesThatTheWriterMergesAway() {
        Path folder = temp.resolve("store");
        try (Colom writer = Colom.open(folder)) {
            fill(writer, "k", 2000, 100);
            writer.flush();
            writer.put(KEY, KEY);
            Map<String, String> expected = contents(writer);

            try (Colom reader = Colom.open(folder, READ_ONLY)) {
                writer.deleteRange(KeyRange.all());
                writer.compact();
                assertThat(folder).isDirectoryNotContaining("glob:**.run");

                assertThat(contents(reader)).isEqualTo(expected);
                reader.verify();
                reader.checkpoint(temp.resolve("copy"));
            }
            try (Colom copy = Colom.open(temp.resolve("copy"))) {
                assertThat(contents(copy)).isEqualTo(expected);
            }
        }
    }

    /** The writer moves on, by a little or by several logs, just before one call to the disk after another. */
    @ParameterizedTest
    @ValueSource(ints = {1, 5, 12, 40})
    void writerMayDoAnythingAtAnyMomentOfTheOpening(int batches) {
        Ledger ledger = new Ledger(batches);
        MemoryFileSystem fs = new MemoryFileSystem();
        Options.Builder options = Internals.optionsOn(fs)
                .resources(Internals.withoutThreads(64 << 20))
                .memtableBytes(16 << 10);
        try (Colom writer = Colom.open(StoreFixture.FOLDER, options.build())) {
            AtomicInteger written = new AtomicInteger();
            AtomicInteger untilWrite = new AtomicInteger();
            for (int moment = 1; untilWrite.get() <= 0; moment++) {
                int before = written.get();
                untilWrite.set(moment);
                fs.observe(_ -> {
                    if (untilWrite.decrementAndGet() == 0) {
                        IntStream.range(0, batches)
                                .forEach(_ ->
                                        writer.write(ledger.batch(writer, written.incrementAndGet()), Durability.SYNC));
                        if (batches > 1) {
                            writer.awaitMerges();
                        }
                    }
                });
                try (Colom reader = Colom.open(
                        StoreFixture.FOLDER,
                        Internals.optionsOn(fs).readOnly(true).build())) {
                    fs.stopObserving();
                    assertThat(ledger.check(reader)).isBetween(before, written.get());
                }
            }
            assertThat(written.get()).isGreaterThan(10 * batches);
        }
        assertThat(fs.openHandles()).isEmpty();
    }

    @Test
    void opensAgainAndAgainBesideABusyProcess() throws IOException, InterruptedException {
        Path folder = temp.resolve("store");
        Ledger ledger = new Ledger(1);
        Process writer = ChildJvm.start(Writer.class, folder.toString());
        try (BufferedReader acknowledgements = writer.inputReader()) {
            for (int opening = 0; opening < 40; opening++) {
                int acknowledged = Integer.parseInt(acknowledgements.readLine());
                while (acknowledgements.ready()) {
                    acknowledged = Integer.parseInt(acknowledgements.readLine());
                }
                try (Colom reader = Colom.open(folder, READ_ONLY)) {
                    assertThat(ledger.check(reader)).isGreaterThanOrEqualTo(acknowledged);
                    reader.verify();
                }
            }
        } finally {
            writer.destroyForcibly().waitFor();
        }
    }

    /** Writes a ledger, and prints the number of each batch. */
    static final class Writer {
        public static void main(String[] arguments) {
            Ledger ledger = new Ledger(1);
            Colom db = Colom.open(
                    Path.of(arguments[0]),
                    Options.builder().memtableBytes(64 << 10).build());
            for (int number = 1; !System.out.checkError(); number++) {
                db.write(ledger.batch(db, number), number % 3 == 0 ? Durability.SYNC : Durability.PROCESS);
                System.out.println(number);
            }
        }
    }
}
