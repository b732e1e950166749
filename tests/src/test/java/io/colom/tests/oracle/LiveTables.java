package io.colom.tests.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.sql.Sql;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The same tables in DuckDB and in two stores: one with memory to spare, and one so short of it that nearly every
 * operator spills. Each table has two runs and a memtable, with overwrites and deletes.
 *
 * <p>The tables {@code a} and {@code b} are large, {@code c} is small and {@code e} is empty. Their key is {@code k},
 * but that of {@code b} is {@code (g, k)}. Of the other columns {@code i} is skewed, {@code j} has few values, and all
 * have nulls.
 */
final class LiveTables implements AutoCloseable {
    static final int SMALL_ROWS = 30;

    private static final long LEAST_BUDGET_BYTES = 8 << 20;
    private static final Instant START = Instant.parse("2023-12-25T00:00:00Z");
    private static final List<String> WORDS =
            List.of("", "a", "A", "ab", "a,b,c", " pad ", "50%", "\u00e9t\u00e9", "\ud83d\ude00x", "12", "Stra\u00dfe");

    private final Duck duck = new Duck();
    private final StoreFixture roomy = new StoreFixture();
    private final StoreFixture tight = new StoreFixture();

    /** A sort that is not read to its end, and so keeps the memory that other queries could hold rows in. */
    private final Result hog;

    /** Makes the tables, of which {@code a} has about so many rows. */
    LiveTables(long seed, int rows) throws SQLException {
        roomy.open(options -> options.queryThreads(seed % 3 == 0 ? 1 : 4)
                .formats(FormatPolicy.perLevel(seed % 2 == 0 ? Format.SSTABLE : Format.VEST, Format.VEST)));
        tight.open(options ->
                options.queryThreads(3).memoryBudget(LEAST_BUDGET_BYTES).formats(FormatPolicy.all(Format.VEST)));
        List<String> names = List.of("a", "b", "c", "e");
        List<Integer> sizes = List.of(rows, rows * 9 / 10, SMALL_ROWS, 0);
        for (Colom db : List.of(roomy.db(), tight.db())) {
            Dice dice = new Dice(seed);
            List<Mirror> mirrors = new ArrayList<>();
            for (String name : names) {
                db.table(name, schema(name.equals("b")));
                Mirror mirror = new Mirror(db, name, List.of());
                mirror.load(IntStream.range(0, sizes.get(mirrors.size()))
                        .filter(_ -> dice.chance(95))
                        .mapToObj(k -> row(mirror.schema(), k, dice))
                        .toList());
                mirrors.add(mirror);
            }
            for (int round = 0; round < 2; round++) {
                db.flush();
                for (int i = 0; i < names.size(); i++) {
                    change(mirrors.get(i), sizes.get(i), dice);
                }
            }
            for (int i = 0; db.equals(roomy.db()) && i < names.size(); i++) {
                duck.load(names.get(i), mirrors.get(i).contents());
            }
        }
        hog = Sql.query(tight.db(), "SELECT * FROM range(500000) ORDER BY 1 DESC");
        assertThat(hog.iterator().next().get(0)).isEqualTo(499_999L);
    }

    private static Schema schema(boolean isGrouped) {
        Schema.Builder builder = Schema.builder();
        builder = isGrouped
                ? builder.key("g", Type.INT).key("k", Type.INT)
                : builder.key("k", Type.INT).column("g", Type.INT);
        return builder.column("i", Type.INT)
                .column("j", Type.LONG)
                .column("d", Type.decimal(9, 2))
                .column("f", Type.DOUBLE)
                .column("s", Type.STRING)
                .column("t", Type.TIMESTAMP)
                .column("day", Type.DATE)
                .column("p", Type.BOOLEAN)
                .build();
    }

    /** Makes a row. Its doubles are quarters, so that their sums are the same in any order. */
    private static List<Object> row(Schema schema, int k, Dice dice) {
        Object[] values = {
            k,
            k / 4,
            dice.chance(10) ? 7 : dice.nextInt(dice.chance(30) ? 40 : 20_000),
            dice.nextLong(-2, 6),
            BigDecimal.valueOf(dice.nextInt(-2000, 9000), 2),
            dice.chance(2) ? -0.0 : dice.nextInt(-40, 200) / 4.0,
            dice.chance(50) ? dice.pick(WORDS) : "https://example.org/page/" + dice.nextInt(9000),
            START.plusSeconds(k * 977L % 9_000_000).plusMillis(dice.nextInt(4) * 250L),
            LocalDate.of(2023, 12, 20).plusDays(dice.nextInt(400)),
            dice.nextBoolean()
        };
        for (int i = 2; i < values.length; i++) {
            values[i] = dice.chance(8) ? null : values[i];
        }
        List<Object> row = Arrays.asList(values);
        Collections.swap(row, 0, schema.indexOf("k"));
        return row;
    }

    private static void change(Mirror mirror, int rows, Dice dice) {
        for (int i = 0; rows > 0 && i < Math.min(300, rows / 5); i++) {
            List<Object> row = row(mirror.schema(), dice.nextInt(rows + 3), dice);
            if (dice.chance(70)) {
                mirror.put(row);
            } else {
                mirror.delete(mirror.keyOf(row));
            }
        }
    }

    /**
     * Fails unless both stores give DuckDB's rows, with values of the same classes. Their order counts if the query
     * itself has an ORDER BY. Doubles may differ in their last digits.
     *
     * @return how many rows there are
     */
    int check(String sql) throws SQLException {
        return check(sql, sql);
    }

    /** Like {@link #check(String)}, for a query that DuckDB must be asked in other words. */
    int check(String sql, String theirSql) throws SQLException {
        List<List<Object>> theirs = inOrder(sql, duck.query(theirSql));
        for (StoreFixture store : List.of(roomy, tight)) {
            String which = (store.equals(tight) ? "short of memory: " : "") + sql;
            List<List<Object>> ours = new ArrayList<>();
            try (Result result = Sql.query(store.db(), sql)) {
                result.forEach(row -> ours.add(Results.values(row)));
            } catch (RuntimeException e) {
                throw new AssertionError(e + "\n" + which, e);
            }
            try {
                compare(inOrder(sql, ours), theirs, which);
            } catch (AssertionError _) {
                // DuckDB's optimizer loses rows of a few nested joins, so its answer without that has the last word.
                duck.execute("PRAGMA disable_optimizer");
                theirs = inOrder(sql, duck.query(theirSql));
                duck.execute("PRAGMA enable_optimizer");
                compare(ours, theirs, which);
            }
        }
        return theirs.size();
    }

    private static List<List<Object>> inOrder(String sql, List<List<Object>> rows) {
        String outermost = sql;
        while (outermost.contains("(") && outermost.contains(")")) {
            outermost = outermost.replaceAll("\\([^()]*\\)", "");
        }
        if (!outermost.contains("ORDER BY")) {
            rows.sort(Contents.ORDER);
        }
        return rows;
    }

    private static void compare(List<List<Object>> ours, List<List<Object>> theirs, String query) {
        for (int i = 0; i < Math.max(ours.size(), theirs.size()); i++) {
            List<Object> our = i < ours.size() ? ours.get(i) : List.of();
            List<Object> their = i < theirs.size() ? theirs.get(i) : List.of();
            for (int column = 0; column < Math.max(our.size(), their.size()); column++) {
                if (our.size() != their.size() || !same(our.get(column), their.get(column))) {
                    throw new AssertionError("column %d of row %d differs%nCoLoM, of %d:  %s%nDuckDB, of %d: %s%n%s"
                            .formatted(
                                    column,
                                    i,
                                    ours.size(),
                                    Referee.show(our),
                                    theirs.size(),
                                    Referee.show(their),
                                    query));
                }
            }
        }
    }

    private static boolean same(Object ours, Object theirs) {
        return Objects.deepEquals(ours, theirs)
                || (ours instanceof Double a
                        && theirs instanceof Double b
                        && Math.abs(a - b) <= 1e-9 * Math.max(1, Math.min(Math.abs(a), Math.abs(b))));
    }

    List<Row> explain(String sql) {
        return Results.of(Sql.query(roomy.db(), "EXPLAIN " + sql));
    }

    /** Runs a query, and gives one column of its EXPLAIN ANALYZE. */
    Object analyze(String sql, boolean isShortOfMemory, String column) {
        Colom db = (isShortOfMemory ? tight : roomy).db();
        return Results.of(Sql.query(db, "EXPLAIN ANALYZE " + sql)).getFirst().get(column);
    }

    /** Fails unless both CoLoM and DuckDB refuse a query, or one of its values. */
    void checkRefused(String sql) {
        assertThatThrownBy(() -> duck.query(sql)).as("DuckDB: " + sql).isInstanceOf(SQLException.class);
        assertThatIllegalArgumentException().as(sql).isThrownBy(() -> Results.of(Sql.query(roomy.db(), sql)));
    }

    @Override
    public void close() throws SQLException {
        try (duck;
                roomy;
                tight) {
            hog.close();
        }
    }
}
