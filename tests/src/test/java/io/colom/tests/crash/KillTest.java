package io.colom.tests.crash;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.FormatPolicy;
import io.colom.Options;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.Folders;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.Tally;
import io.colom.testkit.store.Ledger;
import io.colom.testkit.store.Results;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Kills a real process as it writes to real files, or recovers them, again and again in one folder. */
@HangGuard
class KillTest {
    private static final int KILLS = 4;
    private static final int ROWS = 50;
    private static final int BATCHES_PER_LOAD = 40;
    private static final Schema SCHEMA =
            Schema.builder().key("id", Type.INT).column("batch", Type.INT).build();

    @TempDir
    private Path folder;

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void everyAcknowledgedBatchSurvives(long seed) throws Exception {
        Ledger ledger = new Ledger(seed);
        Random random = new Random(seed);
        Path store = folder.resolve("store");
        int batches = 0;
        for (int kill = 0; kill < KILLS; kill++) {
            // The third kill falls in or just after the recovery from the second.
            int acknowledged = Math.max(
                    batches, writeAndKill(store, seed, kill == 2 ? 0 : random.nextInt(50, 250), random.nextInt(120)));

            // Only a copy is checked, which leaves the recovery to the next process.
            try (Colom db = Colom.open(Folders.copy(store, folder.resolve("copy" + kill)))) {
                batches = ledger.check(db);
                assertThat(batches).isBetween(acknowledged, acknowledged + 1);
                checkTables(db, batches);
                db.verify();
            } catch (RuntimeException | AssertionError e) {
                throw Seeds.failure(seed, "kill " + kill + ", after batch " + acknowledged, e);
            }
            Tally.KILLS.add(1);
        }
    }

    /** Returns the number of the last batch that was acknowledged, if any. */
    private static int writeAndKill(Path store, long seed, int batches, int thenMillis) throws Exception {
        Process writer = ChildJvm.start(
                List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"),
                Writer.class,
                store.toString(),
                Long.toString(seed));
        try (BufferedReader lines = writer.inputReader()) {
            int acknowledged = 0;
            for (int left = batches; left >= 0; left--) {
                acknowledged = Integer.parseInt(lines.readLine());
            }
            Thread.sleep(thenMillis);
            assertThat(writer.isAlive())
                    .as("the writer lives until it is killed")
                    .isTrue();
            // Unlike the process's own method, this leaves its output to be read to the end.
            writer.toHandle().destroyForcibly();
            return lines.lines().mapToInt(Integer::parseInt).reduce(acknowledged, Math::max);
        } finally {
            writer.destroyForcibly().waitFor();
        }
    }

    /** A load comes before its batch, so it may be one ahead. */
    private static void checkTables(Colom db, int batches) {
        assertThat(Results.of(db.table("written", SCHEMA).query()))
                .containsExactlyInAnyOrderElementsOf(IntStream.rangeClosed(Math.max(1, batches - ROWS + 1), batches)
                        .mapToObj(KillTest::rowOf)
                        .toList());
        assertThat(Results.of(db.table("loaded", SCHEMA).query()))
                .isIn(
                        loadBefore(batches - batches % BATCHES_PER_LOAD),
                        loadBefore(batches + 1 - (batches + 1) % BATCHES_PER_LOAD));
    }

    private static Row rowOf(int batch) {
        return Row.of(batch % ROWS, batch);
    }

    private static List<Row> loadBefore(int batch) {
        return IntStream.range(0, batch == 0 ? 0 : ROWS)
                .mapToObj(id -> Row.of(id, batch))
                .toList();
    }

    /** Prints zero, and then goes on with the ledger for as long as anyone listens, printing each batch's number. */
    static final class Writer {
        public static void main(String[] arguments) {
            Ledger ledger = new Ledger(Long.parseLong(arguments[1]));
            Options options = Options.builder()
                    .memtableBytes(32 << 10)
                    .largeValueBytes(350)
                    .formats(FormatPolicy.columnarFrom(1))
                    .build();
            System.out.print("0\n");
            try (Colom db = Colom.open(Path.of(arguments[0]), options)) {
                Table written = db.table("written", SCHEMA);
                for (int number = Ledger.count(db) + 1; !System.out.checkError(); number++) {
                    if (number % BATCHES_PER_LOAD == 0) {
                        try (RowLoad load = db.load("loaded", SCHEMA)) {
                            loadBefore(number).forEach(load::put);
                            load.commit();
                        }
                    }
                    db.write(ledger.batch(db, number).put(written, rowOf(number)));
                    System.out.print(number + "\n");
                }
            }
        }
    }
}
