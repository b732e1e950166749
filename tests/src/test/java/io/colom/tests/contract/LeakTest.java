package io.colom.tests.contract;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.filesOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.KeyRange;
import io.colom.Stats;
import io.colom.table.Expr;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.TableView;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.store.StoreFixture;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What an application forgets to close is counted and then released, and a store that is closed leaves nothing. */
@HangGuard
class LeakTest {
    private static final Schema SCHEMA =
            Schema.builder().key("id", Type.INT).column("text", Type.STRING).build();

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db = store.openWithoutThreads(options -> options);
    private final Table table = db.table("rows", SCHEMA);

    private List<AutoCloseable> openOneOfEach() {
        table.put(Row.of(1, "old"));
        db.put(bytes("k"), bytes("old"));
        db.flush();
        RowLoad load = db.load("rows", table.schema());
        load.put(Row.of(2, "never committed"));
        return new ArrayList<>(List.of(
                db.cursor(KeyRange.all()),
                table.cursor(RowRange.all()),
                db.snapshot(),
                table.query().run(),
                load));
    }

    private List<Integer> open() {
        Stats stats = db.stats();
        return List.of(stats.openCursors(), stats.openSnapshots(), stats.openResults(), stats.openLoads());
    }

    @Test
    void whatIsDroppedShowsUntilItIsCollectedAndIsThenReleased() {
        List<AutoCloseable> held = openOneOfEach();
        table.put(Row.of(1, "new"));
        db.put(bytes("k"), bytes("new"));
        db.compact();
        assertThat(open()).containsExactly(2, 1, 1, 1);
        assertThat(runFiles()).isGreaterThan(filesOf(db));

        held.clear();
        collectUntilForgotten(5);

        assertThat(open()).containsOnly(0);
        db.compact();
        db.awaitMerges();
        assertThat(runFiles()).isEqualTo(filesOf(db));
        assertThat(db.stats().levels().getLast().entries()).isEqualTo(2);
    }

    @Test
    void whatIsClosedOrFinishedIsNeverCountedAsForgotten() throws Exception {
        for (AutoCloseable each : openOneOfEach()) {
            each.close();
        }
        table.query().run().forEach(_ -> {});
        table.query().explainAnalyze();
        db.load().commit();
        assertThat(open()).containsOnly(0);

        db.snapshot();
        collectUntilForgotten(1);
    }

    @Test
    void viewsAndIteratorsKeepWhatTheyCameFrom() {
        table.put(Row.of(1, "old"));
        TableView view = db.snapshot().of(table);
        Iterator<Row> rows = table.query().run().iterator();
        table.put(Row.of(1, "new"));

        db.snapshot();
        collectUntilForgotten(1);
        db.compact();

        assertThat(view.get(1)).isEqualTo(Row.of(1, "old"));
        assertThat(rows.next()).isEqualTo(Row.of(1, "old"));
    }

    @Test
    void closingTheStoreFreesAllThatOpenThingsHeld() {
        List<AutoCloseable> held = openOneOfEach();
        IntStream.range(0, 10_000).forEach(id -> table.put(Row.of(id, "row" + id)));
        Result sorted = table.query().orderBy(Expr.column("text").desc()).run();
        assertThat(sorted.iterator().next()).isEqualTo(Row.of(9999, "row9999"));

        store.close();

        assertThat(held).allSatisfy(AutoCloseable::close);
        sorted.close();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aThousandOpeningsLeakNoThreadDescriptorOrMapping(@TempDir Path folder) throws IOException {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        for (int cycle = 0; cycle < 1000; cycle++) {
            try (Colom real = Colom.open(folder)) {
                Table rows = real.table("rows", SCHEMA);
                if (cycle % 10 == 0) {
                    rows.put(Row.of(cycle, "row"));
                    real.flush();
                    real.put(bytes("k"), bytes("logged"));
                    real.load("rows", SCHEMA).put(Row.of(-1, "left open"));
                }
                assertThat(rows.cursor(RowRange.all()).next()).isTrue();
                assertThat(rows.query().run().iterator().hasNext()).isTrue();
            }
        }

        String name = folder.toRealPath().toString();
        assertThat(Files.readAllLines(Path.of("/proc/self/maps"))).noneMatch(line -> line.contains(name));
        assertThat(new File("/proc/self/fd").listFiles())
                .isNotEmpty()
                .noneMatch(link -> targetOf(link).contains(name));
        // A pool's thread ends just after its store has closed, and long before it would have for being idle.
        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> !before.contains(thread))
                .hasSizeLessThan(20)
                .filteredOn(thread -> thread.getName().startsWith("colom"))
                .allSatisfy(
                        thread -> assertThat(thread.join(Duration.ofSeconds(5))).isTrue());
    }

    private static String targetOf(File link) {
        try {
            return Files.readSymbolicLink(link.toPath()).toString();
        } catch (IOException closedMeanwhile) {
            return "";
        }
    }

    private void collectUntilForgotten(int count) {
        Task.waitUntil(() -> {
            System.gc();
            return db.stats().forgotten() >= count;
        });
        assertThat(db.stats().forgotten()).isEqualTo(count);
    }

    private long runFiles() {
        return store.fs().dump(StoreFixture.FOLDER).keySet().stream()
                .filter(name -> name.endsWith(".run"))
                .count();
    }
}
