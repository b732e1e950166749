package io.colom.tests.oracle;

import static io.colom.testkit.command.Outcome.colom;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Options;
import io.colom.Snapshot;
import io.colom.sql.Sql;
import io.colom.table.Column;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.PublishedData;
import io.colom.testkit.Seeds;
import io.colom.testkit.command.Outcome;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random queries of published data sets give DuckDB's answers. Each side reads the files for itself. */
@HangGuard
class RealTablesTest {

    private static final int QUERIES = 12;

    @AutoClose
    private final Referee referee = new Referee();

    @TempDir
    Path dir;

    RealTablesTest() throws SQLException {}

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            alp_neon_air_pressure.csv   | balance |
            beijing_pm25.csv            | balance | year,month,day,hour
            bitcoin_block_arrivals.csv  | balance | c3,c1
            ett_h1.csv                  | balance | date
            loghub_hdfs.csv             | size    | LineId
            loghub_openstack.csv        | balance | LineId
            mooncake_requests.jsonl     | balance |
            nab_cpu_utilization.csv     | size    | timestamp
            nab_machine_temperature.csv | balance | timestamp
            nyc_airport_weather.csv     | size    | origin,time_hour
            ourairports_runways.csv     | balance | id
            usgs_earthquakes.csv        | balance | code
            """)
    void answersAreDuckDbs(String name, String aim, String key) throws SQLException {
        Path file = PublishedData.file(name);
        Outcome imported = key == null
                ? colom("import", dir, "t", file, "--aim", aim)
                : colom("import", dir, "t", file, "--aim", aim, "--key", key);
        assertThat(imported.status()).as(imported.err()).isZero();

        try (Colom db = Colom.open(dir, Options.builder().queryThreads(3).build())) {
            Schema schema = db.table("t").schema();
            Mirror mirror = new Mirror(db, referee.duck().query(reading(file, schema)));
            for (long seed : Seeds.all().toArray()) {
                try {
                    round(db, mirror, new Dice(seed + name.hashCode()));
                } catch (AssertionError | RuntimeException e) {
                    throw Seeds.failure(seed, name + " " + schema, e);
                }
            }
        }
        referee.assertMostWereCompared();
    }

    /** The file's rows in their order, under the importer's names and types. */
    private static String reading(Path file, Schema schema) {
        List<Column> columns = schema.columns().stream()
                .filter(column -> !column.name().equals("_row"))
                .toList();
        String texts = columns.stream()
                .map(column -> "'" + column.name() + "': 'VARCHAR'")
                .collect(joining(", ", "columns = {", "}"));
        String source = file.toString().contains(".jsonl")
                ? "read_json('" + file + "', " + texts + ")"
                : "read_csv('" + file + "', " + texts + ", auto_detect = false, allow_quoted_nulls = false, header = "
                        + (schema.indexOf("c1") < 0) + ")";
        return schema.columns().stream()
                .map(RealTablesTest::typed)
                .collect(joining(", ", "SELECT ", " FROM " + source));
    }

    private static String typed(Column column) {
        String name = Spelling.quoted(column.name());
        if (column.name().equals("_row")) {
            return "row_number() OVER ()";
        }
        return column.type().equals(Type.STRING) ? name : "nullif(" + name + ", 'NA')::" + Duck.typeName(column.type());
    }

    private void round(Colom db, Mirror mirror, Dice dice) throws SQLException {
        Contents before = mirror.contents();
        referee.duck().load(before);
        Referee.Store now = (sql, parameters) -> Sql.query(db, sql, parameters);
        String key = before.schema().keyColumns().stream()
                .map(column -> Spelling.quoted(column.name()))
                .collect(joining(", "));
        referee.check(Question.plain("SELECT * FROM t ORDER BY " + key), now);
        ask(before, dice, now);
        try (Snapshot snapshot = db.snapshot()) {
            change(mirror, dice);
            db.flush();
            change(mirror, dice);
            ask(before, dice, (sql, parameters) -> Sql.query(db, snapshot, sql, parameters));
        }
        Contents after = mirror.contents();
        referee.duck().load(after);
        ask(after, dice, now);
    }

    /** Gives some rows the values of others, deletes some, and deletes a range. */
    private static void change(Mirror mirror, Dice dice) {
        List<List<Object>> rows = mirror.contents().rows();
        for (int i = 0; i < rows.size() / 100; i++) {
            List<Object> row = new ArrayList<>(dice.pick(rows));
            List<Object> replaced = dice.pick(rows);
            for (Column column : mirror.schema().keyColumns()) {
                int position = mirror.schema().indexOf(column.name());
                row.set(position, replaced.get(position));
            }
            mirror.put(row);
            if (dice.chance(20)) {
                mirror.delete(mirror.keyOf(dice.pick(rows)));
            }
        }
        int from = dice.nextInt(rows.size() * 9 / 10);
        mirror.deleteRange(mirror.keyOf(rows.get(from)), mirror.keyOf(rows.get(from + rows.size() / 100)));
    }

    private void ask(Contents contents, Dice dice, Referee.Store store) {
        for (int i = 0; i < QUERIES; i++) {
            referee.check(RandomQuery.of(contents, dice), store);
        }
    }
}
