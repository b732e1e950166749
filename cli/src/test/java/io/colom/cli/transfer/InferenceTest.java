package io.colom.cli.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.colom.table.Row;
import io.colom.table.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Which type a column gets, and what its cells become. */
class InferenceTest extends TransferFixture {
    private static final LocalDate DAY = LocalDate.of(2024, 1, 31);

    static Stream<Arguments> columns() {
        return Stream.of(
                column("1|-2|+3|−4||NA|n/a", Type.LONG, 1L, -2L, 3L, -4L, null, null, null),
                column("9223372036854775807|-9223372036854775808", Type.LONG, Long.MAX_VALUE, Long.MIN_VALUE),
                column("\"1\"|\"\"|\"1,234,567\"", Type.LONG, 1L, null, 1_234_567L),
                column("1|1e+3", Type.DOUBLE, 1.0, 1000.0),
                column("1E2|10E1|0.5", Type.DOUBLE, 100.0, 100.0, 0.5),
                column("26.0|.5|-0.0|1.200", Type.DOUBLE, 26.0, 0.5, -0.0, 1.2),
                column("1|NaN|-inf", Type.DOUBLE, 1.0, Double.NaN, Double.NEGATIVE_INFINITY),
                column("TRUE|false|", Type.BOOLEAN, true, false, null),
                column("2024-01-31|2024/1/31|31 Jan 2024|\"January 31, 2024\"|NA", Type.DATE, DAY, DAY, DAY, DAY, null),
                column("01.02.2024", Type.DATE, DAY.plusDays(1)),
                column("2/1/2024|1/31/2024", Type.DATE, DAY.plusDays(1), DAY),
                column("2024-01-31|2024-01-31T05:30+05:30", Type.TIMESTAMP, at("00:00:00"), at("00:00:00")),
                column("1/31/2024 12:05 AM|1/31/2024 1:05:06 pm", Type.TIMESTAMP, at("00:05:00"), at("13:05:06")),
                column("2024-01-31 01:02:03.000000004Z", Type.TIMESTAMP_NANOS, at("01:02:03.000000004")),
                column("\" a \"| b |\"\"||NA", Type.STRING, " a ", "b", "", null, "NA"),
                column("\" 1,234.50 \"| 2 |\" \"", Type.DOUBLE, 1234.5, 2.0, null),
                column("NaN|nan", Type.DOUBLE, Double.NaN, Double.NaN),
                text("10|007"),
                text("1|9223372036854775808"),
                text("0.5|9007199254740993"),
                text("1|1e999"),
                text("1|1e-999"),
                text("1|1d|0x10"),
                text("+15551234567"),
                text("192.168.100.200|10.100.200.100|10.0.0.1"),
                text("12:30:00|00:00:00.008"),
                text("2023.1.2|2024.3.1"),
                text("1.2.10|1.3.11"),
                text("5%|7 %"),
                text("2024-01-31 10:00:00.1234567|9999-12-31 23:59:59.9999999"),
                column("TRUE|NA|false", Type.BOOLEAN, true, null, false),
                column("2024.01.31|\"Wed, 31 Jan 2024\"", Type.DATE, DAY, DAY),
                column(
                        "2024-01-31 02:00 UTC+2|2024-01-31 01:00 Europe/Paris",
                        Type.TIMESTAMP,
                        at("00:00:00"),
                        at("00:00:00")),
                column("0.10000000000000000555|10.357019999999999", Type.DOUBLE, 0.1, 10.357019999999999),
                text("NA|NA"),
                text("Nan|Inf"));
    }

    private static Arguments column(String cells, Type type, Object... values) {
        return arguments(cells, type, Arrays.asList(values));
    }

    private static Arguments text(String cells) {
        return arguments(cells, Type.STRING, List.of(cells.split("\\|")));
    }

    private static Instant at(String time) {
        return Instant.parse(DAY + "T" + time + "Z");
    }

    @ParameterizedTest
    @MethodSource("columns")
    void aColumnGetsTheTypeThatHoldsAllOfIt(String cells, Type type, List<Object> values) {
        imports("n,v\n1," + cells.replace("|", "\n1,") + "\n");

        Contents table = contents("t");
        assertThat(table.schema().columns().getLast().type()).isEqualTo(type);
        assertThat(table.rows().stream().map(row -> row.get("v"))).isEqualTo(values);
    }

    @Test
    void theLastRowCountsAsMuchAsTheFirst() {
        String text = "a,b\n" + "1,2\n".repeat(5000) + "1.5,about 2\n";
        refused(tryImport(text), "line 5002, column 'b': 'about 2'");
        imports(text, "--type=b=string");

        assertThat(rows()).startsWith(Row.of(1L, 1.0, "2")).endsWith(Row.of(5001L, 1.5, "about 2"));
    }

    @Test
    void aStatedTypeTakesItsUsualSpellings() {
        imports(
                "a,b,c,d\n20240131,20240131T010203Z,yes,(1 234.5)\n2024.1.31,20240131010203,f,-$5\n",
                "--header",
                "--type=a=date",
                "--type=b=timestamp",
                "--type=c=boolean",
                "--type=d=double");

        assertThat(rows())
                .containsExactly(
                        Row.of(1L, DAY, at("01:02:03"), true, -1234.5), Row.of(2L, DAY, at("01:02:03"), false, -5.0));
    }

    @Test
    void statedNullsAreNullInEveryColumn() {
        imports("n,s\n-999,\"?\"\n2,x\n", "--null=-999", "--null=?");

        assertThat(rows()).containsExactly(Row.of(1L, null, null), Row.of(2L, 2L, "x"));
    }

    @Test
    void oneColumnSettlesAnother() {
        imports("a;b;c;d\n1.200;0,5;01/02/2024;01/31/2024\n");

        assertThat(rows()).containsExactly(Row.of(1L, 1200L, 0.5, LocalDate.of(2024, 1, 2), DAY));
    }

    @Test
    void aClockChangeCountsOnlyInTheOrderThatIsRead() {
        imports("t\n03/11/2024 01:30 PST\n03/13/2024 01:30 PST\n", "--zone=PST=America/Los_Angeles");

        assertThat(column("t"))
                .containsExactly(Instant.parse("2024-03-11T08:30:00Z"), Instant.parse("2024-03-13T08:30:00Z"));
    }

    @Test
    void declaredTypesConvert() {
        imports(
                "a,b,c,d,e,f,g\n12,007,12.0,19.9,1,00ff,1706659200001\n",
                "--type=a=string",
                "--type=B=int",
                "--type=c=long",
                "--type=d=decimal(5,2)",
                "--type=e=boolean",
                "--type=f=bytes",
                "--type=g=epoch_ms");

        assertThat(rows())
                .containsExactly(Row.of(
                        1L, "12", 7, 12L, new BigDecimal("19.90"), true, new byte[] {0, -1}, at("00:00:00.001")));
    }

    @Test
    void epochsMayBeNegativeOrFractional() {
        imports("s,ns\n-1.5,-1\n", "--type=s=epoch_s", "--type=ns=epoch_ns");

        assertThat(rows()).containsExactly(Row.of(1L, Instant.ofEpochMilli(-1500), Instant.EPOCH.minusNanos(1)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            long         | 1.5
            int          | 2147483648
            double       | 1e999
            decimal(4,2) | 1.005
            decimal(4,2) | 100
            date         | 2024-01-31 10:00
            timestamp    | 2024-01-31 10:00:00.000000001
            epoch_ns     | 0.5
            boolean      | maybe
            bytes        | abc
            """)
    void nothingIsRoundedToFitADeclaredType(String type, String cell) {
        refused(tryImport("n,v\n1,\n2," + cell + "\n", "--header", "--type=v=" + type), "line 3", "'v'");
    }

    @Test
    void jsonKeepsItsOwnTypes() {
        imports("""
                {"a": 1, "b": "1", "c": [1.10, {"x": "é"}], "d": "2024-01-31", "e": true}
                {"f": "", "e": null, "a": 2.5, "b": " x "}
                """);

        assertThat(rows())
                .containsExactly(
                        Row.of(1L, 1.0, "1", "[1.10,{\"x\":\"é\"}]", DAY, true, null),
                        Row.of(2L, 2.5, " x ", null, null, null, ""));
    }
}
