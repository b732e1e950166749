package io.colom.tests.contract;

import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.Cursor;
import io.colom.FormatPolicy;
import io.colom.KeyRange;
import io.colom.Options;
import io.colom.Transaction;
import io.colom.WriteBatch;
import io.colom.table.Expr;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.HangGuard;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The largest values, rows and batches that a small heap accepts are flushed, merged, recovered and read under that
 * heap, and larger ones are refused. One JVM writes and dies, and a second reads.
 */
@HangGuard
class OversizedTest {
    @ParameterizedTest
    @CsvSource({"G1, 0", "Serial, 7"})
    void whatIsAcceptedReopensUnderTheSameHeap(String collector, String firstColumnarLevel, @TempDir Path folder)
            throws IOException {
        for (String step : List.of("write", "read")) {
            Process child = ChildJvm.start(
                    List.of("-Xmx64m", "-XX:+Use" + collector + "GC"),
                    Child.class,
                    step,
                    firstColumnarLevel,
                    folder.toString());

            assertThat(ChildJvm.output(child)).isEqualToIgnoringNewLines(step + " done");
        }
    }

    static final class Child {
        private static final int LARGEST = (int) (Runtime.getRuntime().maxMemory() / 8);
        private static final int LARGEST_CELL = LARGEST - 16;
        private static final int VALUES = 10;
        private static final int ROWS = 4;
        private static final Schema SCHEMA =
                Schema.builder().key("id", Type.INT).column("cell", Type.BYTES).build();

        public static void main(String[] arguments) {
            Options options = Options.builder()
                    .formats(FormatPolicy.columnarFrom(Integer.parseInt(arguments[1])))
                    .build();
            Colom db = Colom.open(Path.of(arguments[2]), options);
            Table table = db.table("rows", SCHEMA);
            if (arguments[0].equals("write")) {
                checkRefusals(db, table);
                writeValues(db);
                writeRows(db, table);
                writeFullestBatch(db);
            } else {
                check(db, table);
                db.compact();
                db.verify();
                check(db, table);
                db.close();
            }
            System.out.println(arguments[0] + " done");
            Runtime.getRuntime().halt(0);
        }

        /** Three times the limit is about 100 MB in a heap of 256 MiB. */
        private static void checkRefusals(Colom db, Table table) {
            byte[] key = numbered("refused", 0);
            for (int length : new int[] {LARGEST + 1, 3 * LARGEST}) {
                byte[] value = new byte[length];
                try (BulkLoad load = db.load();
                        Transaction transaction = db.begin()) {
                    Stream.<ThrowingCallable>of(
                                    () -> db.put(key, value),
                                    () -> db.compute(key, _ -> value),
                                    () -> new WriteBatch().put(key, value),
                                    () -> transaction.put(key, value),
                                    () -> load.put(key, value),
                                    () -> table.put(Row.of(0, value)),
                                    () -> table.update(Map.of("cell", value), 0))
                            .forEach(call -> assertThatIllegalArgumentException()
                                    .isThrownBy(call)
                                    .withMessageContaining("an eighth of the heap"));
                }
            }
            assertThat(db.stats().loggedBytes()).isLessThan(100);
        }

        /** The small keys make all runs overlap, so that merges must rewrite them. */
        private static void writeValues(Colom db) {
            for (int i = 0; i < VALUES - 4; i++) {
                db.put(numbered("z", i), new byte[0]);
                db.put(numbered("a", i), noise(i, LARGEST));
                assertThat(db.stats().memtableBytes()).isLessThan(db.stats().budgetBytes());
            }
            db.write(new WriteBatch().put(numbered("a", VALUES - 4), noise(VALUES - 4, LARGEST)));
            try (Transaction transaction = db.begin()) {
                transaction.put(numbered("a", VALUES - 3), noise(VALUES - 3, LARGEST));
                assertThat(transaction.get(numbered("a", VALUES - 3)).length).isEqualTo(LARGEST);
                transaction.commit();
            }
            try (BulkLoad load = db.load()) {
                load.put(numbered("a", VALUES - 1), noise(VALUES - 1, LARGEST));
                load.put(numbered("a", VALUES - 2), noise(VALUES - 2, LARGEST));
                load.commit();
            }
        }

        private static void writeRows(Colom db, Table table) {
            table.put(Row.of(0, noise(0, LARGEST_CELL)));
            table.put(Row.of(1, noise(-1, LARGEST_CELL)));
            table.update(Map.of("cell", noise(1, LARGEST_CELL)), 1);
            try (RowLoad load = db.load("rows", SCHEMA)) {
                load.put(Row.of(3, noise(3, LARGEST_CELL)));
                load.put(Row.of(2, noise(2, LARGEST_CELL)));
                load.commit();
            }
        }

        private static void writeFullestBatch(Colom db) {
            WriteBatch batch = new WriteBatch();
            int[] count = {0};
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> {
                        for (; ; count[0]++) {
                            batch.put(numbered("b", count[0]), noise(count[0], 1000));
                        }
                    })
                    .withMessageContaining("a quarter of the heap");
            db.put(numbered("count", 0), numbered("b", count[0] - 1));
            db.write(batch);
        }

        private static void check(Colom db, Table table) {
            for (int i = 0; i < VALUES; i++) {
                assertThat(Arrays.equals(db.get(numbered("a", i)), noise(i, LARGEST)))
                        .isTrue();
            }
            for (int i = 0; i < ROWS; i++) {
                assertThat(Arrays.equals((byte[]) table.get(i).get(1), noise(i, LARGEST_CELL)))
                        .isTrue();
            }
            try (Result result = table.query().select(Expr.countAll()).run()) {
                assertThat(result).containsExactly(Row.of((long) ROWS));
            }
            try (Cursor cursor = db.cursor(KeyRange.of(numbered("b", 0), numbered("c", 0)))) {
                int count = 0;
                while (cursor.next()) {
                    assertThat(cursor.value()).isEqualTo(noise(count++, 1000));
                }
                assertThat(db.get(numbered("count", 0))).isEqualTo(numbered("b", count - 1));
            }
        }
    }
}
