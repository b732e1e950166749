package io.colom.tests.contract;

import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.ConflictException;
import io.colom.MergeOperator;
import io.colom.Options;
import io.colom.Transaction;
import io.colom.WriteBatch;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.HangGuard;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What grows by small, accepted steps is refused or bounded before it outgrows a small heap, and then reopens. */
@HangGuard
class GrowthTest {
    @ParameterizedTest
    @ValueSource(strings = {"row", "columns", "operands", "keys", "transaction"})
    void staysWithinTheHeap(String what, @TempDir Path folder) throws IOException {
        Process child = ChildJvm.start(List.of("-Xmx64m"), Child.class, what, folder.toString());

        assertThat(ChildJvm.output(child)).isEqualToIgnoringNewLines("right");
    }

    static final class Child {
        private static final int CELL_BYTES = 500_000;
        private static final byte[] KEY = {1};

        private static volatile Instant now = Instant.now();

        public static void main(String[] arguments) {
            Options options = Options.builder()
                    .mergeOperator("default", MergeOperator.replace())
                    .clock(() -> now)
                    .build();
            try (Colom db = Colom.open(Path.of(arguments[1]), options)) {
                switch (arguments[0]) {
                    case "row" -> growARow(db);
                    case "columns" -> addWideTables(db);
                    case "operands" -> pileUpOperands(db);
                    case "keys" -> putLongKeys(db);
                    default -> readAndWriteInOneTransaction(db);
                }
            }
            try (Colom db = Colom.open(Path.of(arguments[1]), options)) {
                db.compact();
                db.verify();
            }
            System.out.println("right");
        }

        private static Schema wide(Type type) {
            Schema.Builder schema = Schema.builder().key("id", Type.INT);
            IntStream.range(0, 200).forEach(i -> schema.column("c" + i, type));
            return schema.build();
        }

        private static void growARow(Colom db) {
            Table table = db.table("t", wide(Type.BYTES));
            int[] column = {0};
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> {
                        for (; column[0] < 200; column[0]++) {
                            table.update(Map.of("c" + column[0], noise(column[0], CELL_BYTES)), 1);
                        }
                    })
                    .withMessageContaining("an eighth of the heap");
            assertThat(column[0]).isEqualTo(Runtime.getRuntime().maxMemory() / 8 / CELL_BYTES);
            assertThatIllegalArgumentException()
                    .isThrownBy(() ->
                            db.write(new WriteBatch().update(table, Map.of("c199", noise(0, CELL_BYTES)), 1)));

            table.update(Map.of("c0", noise(-1, CELL_BYTES)), 1);

            Row row = table.get(1);
            assertThat(row.get("c0")).isEqualTo(noise(-1, CELL_BYTES));
            assertThat(row.get("c199")).isNull();
        }

        private static void addWideTables(Colom db) {
            Schema schema = wide(Type.LONG);
            assertThatIllegalStateException()
                    .isThrownBy(() -> IntStream.range(0, 4000)
                            .forEach(i -> db.table("t" + i, schema).update(Map.of("c0", 1L), 1)))
                    .withMessageContaining("one column for every 2 KiB");
            db.dropTable("t0");
            db.table("again", schema);
        }

        /** The keys differ only at their ends, so that no index entry can be shortened. */
        private static void putLongKeys(Colom db) {
            String prefix = "p".repeat(60_000);
            int[] count = {0};
            assertThatThrownBy(() -> {
                        for (; count[0] < 100_000; count[0]++) {
                            db.put(numbered(prefix, count[0] * 7919 % 100_000), KEY);
                        }
                    })
                    .isInstanceOf(ColomException.class)
                    .hasMessageContaining("a sixth of the heap");
            assertThat(count[0]).isGreaterThan(1000);
            assertThat(db.get(numbered(prefix, 7919))).isEqualTo(KEY);
        }

        private static void pileUpOperands(Colom db) {
            db.keyspace("default").setTimeToLive(Duration.ofDays(1));
            for (int i = 0; i < 300; i++) {
                now = now.plusSeconds(90);
                db.merge(KEY, noise(i, 300_000));
            }
            assertThat(db.get(KEY)).isEqualTo(noise(299, 300_000));
        }

        private static void readAndWriteInOneTransaction(Colom db) {
            try (Transaction reader = db.begin()) {
                IntStream.range(0, 2_000_000).forEach(i -> reader.get(numbered("k", i)));
                reader.put(KEY, KEY);
                db.put(numbered("k", 7), KEY);
                assertThatThrownBy(reader::commit).isInstanceOf(ConflictException.class);
            }
            try (Transaction both = db.begin()) {
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> IntStream.range(0, 2_000_000).forEach(i -> {
                            both.get(numbered("k", i));
                            both.put(numbered("k", i), KEY);
                        }))
                        .withMessageContaining("a quarter of the heap");
                both.commit();
            }
            assertThat(db.get(numbered("k", 1000))).isEqualTo(KEY);
        }
    }
}
