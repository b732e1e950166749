package io.colom.cli.transfer;

import static io.colom.testkit.command.Outcome.colom;
import static io.colom.testkit.command.Outcome.colomReading;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.command.Outcome;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet files, which DuckDB writes for an import and reads after an export. */
class ParquetTest extends TransferFixture {
    private static final String EVERY_TYPE = """
            SELECT * FROM (VALUES
              (1::BIGINT, true, (-2147483648)::INT, -0.0::DOUBLE, 'NA', '\\x00\\xFF'::BLOB, DATE '0001-01-01',
               TIMESTAMP '1969-12-31 23:59:59.999999', '1969-12-31 23:59:59.999999999'::TIMESTAMP_NS,
               -12.30::DECIMAL(4,2), 9999999999999999.99::DECIMAL(18,2)),
              (2, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
              (3, false, 7, 'nan'::DOUBLE, '', ''::BLOB, DATE '2024-02-29', TIMESTAMP '9999-12-31 00:00:00',
               '2262-01-01'::TIMESTAMP_NS, 0.00, 0.00),
              (4, false, 7, '-inf'::DOUBLE, ' 007 \\t é😀', 'a'::BLOB, NULL, NULL, NULL, NULL, NULL)
            ) v(id, flag, n, real, "some text", bytes, day, time, nanos, small, large)""";

    private static Connection duck;
    private int files;

    @BeforeAll
    static void connect() throws SQLException {
        duck = DriverManager.getConnection("jdbc:duckdb:");
    }

    @AfterAll
    static void disconnect() throws SQLException {
        duck.close();
    }

    private Path parquet(String query, String... options) throws SQLException {
        Path file = dir.resolve("file" + files++);
        try (Statement statement = duck.createStatement()) {
            statement.execute("COPY (%s) TO '%s' (FORMAT parquet%s)"
                    .formatted(query, file, options.length == 0 ? "" : ", " + String.join(", ", options)));
        }
        return file;
    }

    /** The types and then the rows, as DuckDB spells them. */
    private static List<String> seenByDuckDb(Path file) throws SQLException {
        List<String> lines = new ArrayList<>();
        for (String query : List.of(
                "SELECT column_name || ' ' || column_type FROM (DESCRIBE FROM read_parquet('%s'))",
                "SELECT r::VARCHAR FROM read_parquet('%s') r")) {
            try (Statement statement = duck.createStatement();
                    ResultSet rows = statement.executeQuery(query.formatted(file))) {
                while (rows.next()) {
                    lines.add(rows.getString(1));
                }
            }
        }
        return lines;
    }

    private Path exportedFile() {
        Path file = dir.resolve("out.parquet");
        colom("export", store(), "t", "--format", "parquet", "--output", file).printed("");
        return file;
    }

    private List<String> types() {
        return RowNumbers.otherColumns(contents("t").schema()).stream()
                .map(column -> column.type().toString())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "COMPRESSION snappy",
                "COMPRESSION zstd, PARQUET_VERSION v2",
                "COMPRESSION gzip",
                "COMPRESSION lz4",
                "COMPRESSION uncompressed"
            })
    void everyTypeAndNullGoesThereAndBack(String options) throws SQLException {
        Path original = parquet(EVERY_TYPE, options);
        succeeded(importFile("t", original, "--key", "id"));

        assertThat(String.join(" ", types()))
                .isEqualTo("LONG BOOLEAN INT DOUBLE STRING BYTES DATE TIMESTAMP TIMESTAMP_NANOS DECIMAL(4,2)"
                        + " DECIMAL(18,2)");
        assertThat(rows().getFirst())
                .isEqualTo(Row.of(
                        1L,
                        true,
                        Integer.MIN_VALUE,
                        -0.0,
                        "NA",
                        new byte[] {0, -1},
                        LocalDate.of(1, 1, 1),
                        Instant.EPOCH.minusNanos(1000),
                        Instant.EPOCH.minusNanos(1),
                        new BigDecimal("-12.30"),
                        new BigDecimal("9999999999999999.99")));
        assertThat(seenByDuckDb(exportedFile())).hasSize(15).isEqualTo(seenByDuckDb(original));
    }

    @Test
    void theExtremesOfEachTypeComeBackFromAnExport() {
        Schema schema = Schema.builder()
                .key("a.b", Type.LONG)
                .column("time", Type.TIMESTAMP)
                .column("nanos", Type.TIMESTAMP_NANOS)
                .column("real", Type.DOUBLE)
                .build();
        try (Colom db = Colom.open(store())) {
            for (long extreme : new long[] {Long.MIN_VALUE, Long.MAX_VALUE}) {
                Instant micros = Instant.ofEpochSecond(extreme / 1_000_000, extreme % 1_000_000 * 1000);
                db.table("t", schema).put(Row.of(extreme, micros, Instant.EPOCH.plusNanos(extreme), Double.MIN_VALUE));
            }
        }
        succeeded(importFile("copy", exportedFile(), "--key", "a.b"));

        assertThat(contents("copy")).isEqualTo(contents("t"));
    }

    @Test
    void manyRowGroupsComeInOrderFromStandardInput() throws Exception {
        Path original = parquet("SELECT i, 'v' || i % 9 AS s FROM range(10000) r(i)", "ROW_GROUP_SIZE 2048");
        succeeded(colomReading(new ByteArrayInputStream(Files.readAllBytes(original)), "import", store(), "t", "-"));

        assertThat(seenByDuckDb(exportedFile())).hasSize(10_002).isEqualTo(seenByDuckDb(original));
    }

    @Test
    void aFileWithoutRowsKeepsItsColumns() throws SQLException {
        Path original = parquet(EVERY_TYPE + " LIMIT 0");
        succeeded(importFile("t", original));

        assertThat(seenByDuckDb(exportedFile())).hasSize(11).isEqualTo(seenByDuckDb(original));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            (-128)::TINYINT | INT | -128
            65535::USMALLINT | INT | 65535
            4294967295::UINTEGER | LONG | 4294967295
            0.5::FLOAT | DOUBLE | 0.5
            '2024-01-31 10:00:00.123'::TIMESTAMP_MS | TIMESTAMP | 2024-01-31T10:00:00.123Z
            '2024-01-31 10:00:00+02'::TIMESTAMPTZ | TIMESTAMP | 2024-01-31T08:00:00Z
            'f47ac10b-58cc-4372-a567-0e02b2c3d479'::UUID | STRING | f47ac10b-58cc-4372-a567-0e02b2c3d479
            'b'::ENUM('a', 'b') | STRING | b
            '[1]'::JSON | STRING | [1]
            """)
    void aTypeThatATableLacksBecomesOneThatHoldsItExactly(String value, String type, String text) throws SQLException {
        succeeded(importFile("t", parquet("SELECT " + value + " AS c")));

        assertThat(types()).containsExactly(type);
        assertThat(exported()).isEqualTo("c\n" + text + "\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [[1, NULL], []] | a list | [[1,null],[]]
            {'a': 1.5, 'b': [DATE '2024-01-31'], 'c': NULL::INT} | a struct | {"a":1.5,"b":["2024-01-31"],"c":null}
            MAP {1: 'x'} | a map | [{"key":1,"value":"x"}]
            -12345678901234567890.12::DECIMAL(38,2) | a DECIMAL(38,2) | -12345678901234567890.12
            18446744073709551615::UBIGINT | an unsigned integer of 64 bits | 18446744073709551615
            TIME '10:00:00.5' | a time of day | 10:00:00.5
            INTERVAL '1 month 2 days 3 seconds' | an interval | P1M2DT3.000S
            """)
    void aNestedOrTooWideTypeIsNamedAndIsTextOnRequest(String value, String what, String text) throws SQLException {
        Path file = parquet("SELECT 1 AS id, " + value + " AS c UNION ALL SELECT 2, NULL");
        refused(importFile("t", file), "column 'c' is " + what, "--type c=string");

        succeeded(importFile("t", file, "--type", "c=string"));
        assertThat(column("c")).containsExactly(text, null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"DATE", "TIMESTAMP", "TIMESTAMPTZ", "TIMESTAMP_NS"})
    void anInfiniteTimeIsNamedAndIsNullOrTextOnRequest(String type) throws SQLException {
        Path file = parquet("SELECT unnest(['infinity', '-infinity'])::" + type + " AS c");
        refused(importFile("t", file), "row 1, column 'c': 'infinity'");

        succeeded(importFile("t", file, "--type", "c=string"));
        assertThat(column("c")).containsExactly("infinity", "-infinity");
        succeeded(importFile("nulls", file, "--null", "infinity", "--null=-infinity"));
        assertThat(colom("query", store(), "SELECT count(*) - count(c) AS n FROM nulls", "--format", "csv")
                        .out())
                .isEqualTo("n\n2\n");
    }

    @Test
    void aWideColumnTakesANarrowerTypeOnlyIfEveryValueFits() throws SQLException {
        Path file = parquet("SELECT unnest([1.25, 1e17])::DECIMAL(38,2) AS c");
        refused(importFile("t", file), "a DECIMAL(38,2)", "--type 'c=DECIMAL(18,2)'");
        refused(importFile("t", file, "--type", "c=DECIMAL(18,2)"), "row 2, column 'c': '100000000000000000.00'");

        succeeded(importFile("t", parquet("SELECT 1.25::DECIMAL(38,2) AS c"), "--type", "c=DECIMAL(18,2)"));
        assertThat(column("c")).containsExactly(new BigDecimal("1.25"));
    }

    @Test
    void aGivenTypeConvertsExactlyOrNotAtAll() throws SQLException {
        Path file = parquet("SELECT 1706695200 AS a, '31.01.2024' AS b, 'text'::BLOB AS c, 1234 AS d, 0.5 AS e");
        refused(importFile("t", file, "--type", "d=bytes"), "row 1, column 'd'");
        refused(importFile("t", file, "--type", "e=long"), "row 1, column 'e'");

        succeeded(
                importFile("t", file, "--type", "a=epoch_s", "--type", "b=date", "--type", "c=string", "--null", 1234));
        assertThat(exported()).isEqualTo("a,b,c,d,e\n2024-01-31T10:00:00Z,2024-01-31,text,,0.5\n");
    }

    @Test
    void filesOfOneImportShareTheWiderTypeOrAsk() throws SQLException {
        Path narrow = parquet("SELECT 1::INT AS c");
        refused(importFile("t", narrow, parquet("SELECT 'x' AS c")), "'c' is a STRING, but a INT in an earlier file");

        Path text = file("more.csv", "c\n3\n".getBytes(UTF_8));
        succeeded(importFile("t", narrow, parquet("SELECT 5000000000 AS c"), text));
        assertThat(column("c")).containsExactly(1L, 5_000_000_000L, 3L);
    }

    @Test
    void anExistingTableIsUpdatedAndAlteredAsByText() throws SQLException {
        imports("id,n,kept,gaps\n1,5,a,\n", "--key", "id");
        Path file = parquet("SELECT 1::INT AS id, 0.5::DOUBLE AS n, DATE '2024-01-31' AS gaps, '007' AS added");
        importFile("t", file, "--update").refused(1, "'added' is a column that the table lacks");
        importFile("t", parquet("SELECT 1 AS id, 2 AS gaps"), "--update").refused(1, "has never had a value");

        succeeded(importFile("t", file, "--update", "--alter"));
        assertThat(rows()).containsExactly(Row.of(1L, 0.5, "a", LocalDate.of(2024, 1, 31), "007"));
    }

    @Test
    void anUnreadableFileIsRefusedWithItsCause() throws Exception {
        byte[] whole = Files.readAllBytes(parquet(EVERY_TYPE));
        refused(importFile("t", file("cut", Arrays.copyOf(whole, whole.length - 9))), "cut short");
        refused(importFile("t", file("text.parquet", "a,b\n".getBytes(UTF_8))), "another kind of file");
        refused(importFile("t", parquet("SELECT 1", "COMPRESSION brotli")), "compressed with BROTLI");
        refused(importFile("t", parquet("SELECT 1"), "--skip", 1), "has no title");
        refused(importFile("t", parquet("SELECT NULL::INT AS id"), "--key", "id"), "row 1, column 'id'");
    }

    @Test
    void damageToAnExportedPageIsNeverImported() throws IOException {
        imports("a,b\n" + "12345,some text\n".repeat(50));
        byte[] whole = Files.readAllBytes(exportedFile());
        List<Row> rows = rows();
        Random random = new Random(1);
        int refusals = 0;
        for (int trial = 0; trial < 12; trial++) {
            byte[] damaged = whole.clone();
            damaged[5 + random.nextInt(100)] ^= (byte) (1 << random.nextInt(8));
            Outcome outcome = importFile("t" + trial, file("damaged", damaged));
            if (outcome.status() == 0) {
                assertThat(contents("t" + trial).rows()).isEqualTo(rows);
            } else {
                assertThat(outcome.err()).contains("cannot be read as Parquet");
                refusals++;
            }
        }
        assertThat(refusals).isGreaterThan(6);
    }

    @Test
    void anOutputFileIsReplacedWholeOrNotAtAll() throws IOException {
        imports("a\n1\n");
        Path output = file("out.jsonl", "old".getBytes(UTF_8));
        colom("export", store(), "missing", "--output", output).refused(1, "no table");
        assertThat(output).hasContent("old");
        colom("export", store(), "t", "--output", store().resolve("MANIFEST")).refused(1, "store's own folder");
        colom("export", store(), "t", "--output", dir.resolve("no/such")).refused(1, "no such file or folder");
        colom("export", store(), "t", "--format", "parquet").refused(2, "needs --output");

        colom("export", store(), "t", "--output", output).printed("");
        assertThat(output).hasContent("{\"a\":1}");
        assertThat(dir.toFile().list()).containsExactlyInAnyOrder("input", "store", "out.jsonl");
    }
}
