package io.colom.tests.features;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Options;
import io.colom.Snapshot;
import io.colom.Stats;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.HangGuard;
import io.colom.testkit.command.Outcome;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Statistics, and their ways out: JMX, Flight Recorder and the command line. */
@HangGuard
class InsightTest {
    private static final byte[] KEY = bytes("k");

    private final StoreFixture store = new StoreFixture();

    @TempDir
    private Path temp;

    @AfterEach
    void closeStore() {
        store.close();
    }

    @Test
    void countsWhatWritesAndReadsDo() {
        Colom db = store.openWithoutThreads(builder -> builder.formats(FormatPolicy.all(Format.VEST)));
        Stats before = db.stats();
        for (int run = 0; run < 2; run++) {
            fill(db, "k", 1000, 100);
            db.flush();
        }
        db.compact();
        IntStream.range(0, 999).forEach(n -> db.get(bytes(text(numbered("k", n)) + "?")));
        db.getAll(IntStream.range(0, 500).mapToObj(n -> numbered("k", n)).toList());

        Stats stats = db.stats();

        assertThat(stats.writtenBytes()).isEqualTo(2000 * (8 + 100 + 4));
        assertThat(stats.loggedBytes()).isGreaterThan(stats.writtenBytes());
        assertThat(stats.writeAmplification())
                .as("the log, the flushes, and a merge of half")
                .isBetween(2.5, 2.9);
        assertThat(stats.filterSkips()).isBetween(900L, 999L);
        assertThat(stats.filterFalseAlarms()).isLessThan(50);
        assertThat(stats.filterHits()).isEqualTo(500);
        assertThat(stats.cacheMisses()).isPositive();
        assertThat(stats.usedBytes()).isBetween(stats.cacheBytes(), stats.budgetBytes());
        db.get(numbered("k", 1));
        assertThat(db.stats().cacheHits()).isEqualTo(stats.cacheHits() + 1);
        assertThat(before.writtenBytes()).isZero();
    }

    @Test
    void aCompressedBlockIsCachedWhenItIsReadAgain() {
        Colom db = store.openWithoutThreads(builder -> builder.formats(FormatPolicy.all(Format.SSTABLE)));
        db.put(bytes("k"), new byte[1000]);
        db.flush();
        long before = db.stats().cacheBytes();

        db.get(bytes("k"));
        assertThat(db.stats().cacheBytes()).isEqualTo(before);
        db.get(bytes("k"));
        assertThat(db.stats().cacheBytes()).isGreaterThan(before + 1000);
    }

    @Test
    void showsAnOldSnapshotAFailedCallbackAndARefusalOfWrites() {
        Colom db = store.openWithoutThreads(builder -> builder.mergeFilter("default", (_, value) -> value[9] == 0));
        try (Snapshot _ = db.snapshot()) {
            long opened = System.nanoTime();
            db.put(KEY, KEY);
            db.compact();
            long elapsed = System.nanoTime() - opened;
            try (Snapshot _ = db.snapshot()) {
                assertThat(db.stats().oldestSnapshotNanos()).isGreaterThanOrEqualTo(elapsed);
            }
        }
        assertThat(db.stats().oldestSnapshotNanos()).isZero();
        assertThat(db.stats().callbackFailures()).isPositive();

        store.fs().failWhen(call -> call.operation() == Operation.APPEND);
        assertThatThrownBy(() -> db.put(KEY, KEY)).isInstanceOf(ColomException.class);
        assertThat(db.stats().takesWrites()).isFalse();
        store.fs().stopObserving();
        db.resume();
        assertThat(db.stats().takesWrites()).isTrue();
    }

    @Test
    void everyFigureIsAMetricUnderItsMethodsName() throws ReflectiveOperationException {
        Colom db = store.open();
        fill(db, "k", 100, 10);
        db.flush();
        Stats stats = db.stats();

        for (Method method : Stats.class.getDeclaredMethods()) {
            if (!method.isSynthetic()
                    && Set.of(long.class, int.class, double.class).contains(method.getReturnType())) {
                assertThat(stats.metrics()).containsEntry(method.getName(), (Number) method.invoke(stats));
            }
        }
        assertThat(stats.metrics()).containsEntry("level0Entries", 100L);
    }

    @Test
    void beanLastsAsLongAsItsStore() throws JMException {
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        ObjectName name = new ObjectName("io.colom:type=Store,name=" + ObjectName.quote("a, *"));
        Options options = Options.builder().jmxName("a, *").build();

        try (Colom db = Colom.open(temp.resolve("first"), options)) {
            db.put(KEY, KEY);

            assertThat(server.getAttribute(name, "writtenBytes")).isEqualTo(6L);
            assertThat(server.getMBeanInfo(name).getAttributes())
                    .hasSize(db.stats().metrics().size());
            assertThatThrownBy(() -> Colom.open(temp.resolve("second"), options))
                    .hasMessageContaining("JMX name");
        }
        assertThat(server.isRegistered(name)).isFalse();
        Colom.open(temp.resolve("second"), options).close();
    }

    @Test
    void flightRecorderSeesFlushesMergesAndStallsWithTheirCauses() throws IOException {
        Path file = temp.resolve("recording.jfr");
        Stats stats;
        try (Recording recording = new Recording()) {
            recording.enable("io.colom.Stall").withoutThreshold();
            recording.start();
            // With no threads, the writer must make every flush and merge itself.
            Colom db = store.openWithoutThreads(builder -> builder.memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES));
            IntStream.range(0, 30).forEach(_ -> fill(db, "k", 10, 1000));
            stats = db.stats();
            recording.stop();
            recording.dump(file);
        }
        Map<String, List<RecordedEvent>> events = RecordingFile.readAllEvents(file).stream()
                .filter(event ->
                        event.hasField("store") && event.getString("store").equals(StoreFixture.FOLDER.toString()))
                .collect(Collectors.groupingBy(event -> event.getEventType().getName()));

        assertThat(events.get("io.colom.Flush").stream()
                        .mapToLong(event -> event.getLong("outputBytes"))
                        .sum())
                .isEqualTo(stats.flushedBytes());
        assertThat(events.get("io.colom.Merge"))
                .extracting(event -> event.getString("keyspace"))
                .containsOnly("default");
        assertThat(events.get("io.colom.Stall"))
                .extracting(event -> event.getString("cause"))
                .containsOnly("flush", "merges");
        assertThat(List.of(stats.flushStallNanos(), stats.mergeStallNanos())).allMatch(nanos -> nanos > 0);
        assertThat(stats.memoryStallNanos()).isZero();
    }

    @Test
    void runsInARuntimeWithNeitherJmxNorFlightRecorder() throws IOException {
        Process child =
                ChildJvm.start(List.of("--limit-modules", "java.base,java.logging"), Bare.class, temp.toString());

        assertThat(ChildJvm.output(child)).isEqualTo("k");
    }

    /** Flushes, merges and reads. */
    static final class Bare {
        public static void main(String[] arguments) {
            try (Colom db = Colom.open(Path.of(arguments[0]))) {
                db.put(bytes("k"), bytes("k"));
                db.compact();
                System.out.print(text(db.get(bytes("k"))));
            }
        }
    }

    @Test
    void statsPrintsJsonOfAStoreThatIsInUse() throws IOException {
        try (Colom db = Colom.open(
                temp, Options.builder().formats(FormatPolicy.all(Format.VEST)).build())) {
            db.table("a \"table\"", Schema.builder().key("id", Type.INT).build())
                    .put(Row.of(1));
            db.compact();
            db.put(KEY, KEY);

            JsonNode json = new ObjectMapper()
                    .readTree(Outcome.colom("stats", temp, "--json").out());

            assertThat(json.at("/levels/6/entries").asLong()).isOne();
            assertThat(json.at("/memtableBytes").asLong()).isPositive();
            assertThat(json.at("/keyspaces/0/name").asText()).isEqualTo("default");
            assertThat(json.at("/tables/0/name").asText()).isEqualTo("a \"table\"");
            assertThat(json.at("/tables/0/columns/0/type").asText()).isEqualTo("INT");
        }
    }
}
