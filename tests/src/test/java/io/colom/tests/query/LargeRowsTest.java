package io.colom.tests.query;

import static io.colom.table.Expr.column;
import static io.colom.table.Expr.countAll;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Options;
import io.colom.table.Query;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.store.Results;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows so long or so wide that a query can hold only a few of them. */
class LargeRowsTest {
    private static final int LONG_ROWS = 96;
    private static final int COLUMNS = 4096;
    private static final Schema LONG =
            Schema.builder().key("k", Type.INT).column("v", Type.BYTES).build();

    @TempDir
    Path folder;

    @Test
    void aSmallHeapStreamsThem() throws IOException {
        Process child = ChildJvm.start(List.of(
                "-Xmx56m", "-cp", System.getProperty("java.class.path"), Child.class.getName(), folder.toString()));

        assertThat(ChildJvm.output(child).lines()).containsExactly("96", "96", "1", "96", "96", "1", "1100");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void piecesKeepTheOrderAndTheVersions(boolean columnar) {
        try (Colom db = open(folder, columnar ? Format.VEST : Format.SSTABLE)) {
            Table table = db.table("long", LONG);
            IntStream.range(0, 60).forEach(k -> table.put(Row.of(k, new byte[300_000])));
            db.flush();
            IntStream.range(0, 20).forEach(k -> table.put(Row.of(3 * k, new byte[400_000])));
            table.delete(1);
            List<String> expected = IntStream.range(0, 60)
                    .filter(k -> k != 1)
                    .mapToObj(k -> k + " " + (k % 3 == 0 ? 400_000 : 300_000))
                    .toList();
            Query backwards = table.query().orderBy(column("k").desc());

            assertThat(lengths(table.query())).isEqualTo(expected);
            assertThat(lengths(backwards)).isEqualTo(expected.reversed());
            assertThat(lengths(backwards.limit(30)))
                    .isEqualTo(expected.reversed().subList(0, 30));
            assertThat(lengths(table.query().where(column("k").between(5, 50)).offset(2)))
                    .isEqualTo(expected.subList(6, 50));
        }
    }

    @Test
    void aWideSectionIsReadInPiecesAndItsTiesAreNotAllDecoded() {
        try (Colom db = Colom.open(
                folder,
                Options.builder()
                        .memoryBudget(20 << 20)
                        .memtableBytes(4 << 20)
                        .formats(FormatPolicy.all(Format.VEST))
                        .build())) {
            Table table = loadWide(db, 200);
            List<Integer> keys = IntStream.range(0, 200).boxed().toList();

            assertThat(Results.column(table.query())).isEqualTo(keys);
            assertThat(Results.column(table.query().orderBy(column("k").desc())))
                    .isEqualTo(keys.reversed());
            assertThat(Results.column(table.query().orderBy(column("c1").asc()).limit(3)))
                    .hasSize(3);
        }
    }

    private static List<String> lengths(Query query) {
        List<String> found = new ArrayList<>();
        try (Result result = query.run()) {
            result.forEach(row -> found.add(row.get(0) + " " + ((byte[]) Objects.requireNonNull(row.get(1))).length));
        }
        return found;
    }

    private static Colom open(Path folder, Format format) {
        return Colom.open(
                folder,
                Options.builder()
                        .formats(FormatPolicy.all(format))
                        .queryThreads(2)
                        .build());
    }

    /** All but the key are null. */
    private static Table loadWide(Colom db, int rows) {
        Schema.Builder schema = Schema.builder().key("k", Type.INT);
        IntStream.range(1, COLUMNS).forEach(i -> schema.column("c" + i, Type.LONG));
        try (RowLoad load = db.load("wide", schema.build())) {
            Object[] values = new Object[COLUMNS];
            for (int k = 0; k < rows; k++) {
                values[0] = k;
                load.put(Row.of(values));
            }
            load.commit();
        }
        return db.table("wide");
    }

    static final class Child {
        private Child() {}

        public static void main(String[] args) {
            for (Format format : List.of(Format.SSTABLE, Format.VEST)) {
                try (Colom db = open(Path.of(args[0], format.name()), format)) {
                    try (RowLoad load = db.load("long", LONG)) {
                        IntStream.range(0, LONG_ROWS).forEach(k -> load.put(Row.of(k, new byte[900_000])));
                        load.commit();
                    }
                    Query all = db.table("long").query();
                    print(all);
                    print(all.orderBy(column("k").desc()));
                    print(all.where(column("v").isNotNull()).select(countAll()));
                    if (format.equals(Format.VEST)) {
                        print(loadWide(db, 1100).query());
                    }
                }
            }
        }

        private static void print(Query query) {
            System.out.println(query.explainAnalyze().rows());
        }
    }
}
