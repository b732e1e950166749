package io.colom.cli.transfer;

import static io.colom.testkit.command.Outcome.colom;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.Seeds;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExportTest extends TransferFixture {
    private static final List<Type> TYPES = List.of(
            Type.STRING,
            Type.BOOLEAN,
            Type.INT,
            Type.LONG,
            Type.decimal(18, 3),
            Type.BYTES,
            Type.DATE,
            Type.TIMESTAMP,
            Type.TIMESTAMP_NANOS,
            Type.DOUBLE);
    private static final List<String> AWKWARD_TEXT = List.of(
            "a",
            " ",
            " b",
            "NA",
            "007",
            "2019",
            "1,5",
            "x;y",
            "|",
            "\t",
            "\"",
            "\r",
            "\n",
            "\r\n",
            "\0",
            "\u00a0",
            "\ufeff",
            "# c",
            "=1+1",
            "sep=;",
            "{\"a\":1}",
            "Total",
            "c1",
            "true",
            "é🔑",
            "\\N",
            "PK\3\4");
    private static final List<Double> AWKWARD_DOUBLES =
            List.of(Double.NaN, Double.NEGATIVE_INFINITY, -0.0, Double.MIN_VALUE, Double.MAX_VALUE, 1.125);

    @Test
    void eachFormatKeepsNullApartFromTheEmptyString() {
        imports("n,s,x\n1,\"\",0.5\n2,,NaN\n3,\"a \"\"b\"\",\nc\",\n");

        colom("export", store(), "t").printed("n,s,x\n1,\"\",0.5\n2,,NaN\n3,\"a \"\"b\"\",\nc\",\n");
        colom("export", store(), "t", "--format=tsv")
                .printed("n\ts\tx\n1\t\"\"\t0.5\n2\t\tNaN\n3\t\"a \"\"b\"\",\nc\"\t\n");
        colom("export", store(), "t", "--format=jsonl").printed("""
                {"n":1,"s":"","x":0.5}
                {"n":2,"s":null,"x":"NaN"}
                {"n":3,"s":"a \\"b\\",\\nc","x":null}
                """);
    }

    @Test
    void textStaysTextInASpreadsheet() {
        imports("n,=s\n-1,=1+1\n-2,\" @x\"\n-3,007\n-4,-a\n-5,a=b\n");

        colom("export", store(), "t", "--spreadsheet")
                .printed("\ufeffn,\"'=s\"\n-1,'=1+1\n-2,' @x\n-3,'007\n-4,'-a\n-5,a=b\n");
        colom("export", store(), "t", "--spreadsheet", "--format=jsonl").refused(2, "--spreadsheet");
    }

    @Test
    void exportCreatesNoStore() {
        refused(colom("export", store(), "t"), store().toString());
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void exportThenImportGivesTheSameTable(long seed) {
        Random random = new Random(seed);
        for (int i = 0; i < 24; i++) {
            String table = "t" + i;
            createRandomTable(table, random);
            Contents original = contents(table);
            String format = List.of("csv", "tsv", "jsonl").get(i % 3);
            Path schema = dir.resolve("schema.json");
            String text = succeeded(colom("export", store(), table, "--format", format, "--schema", schema))
                    .out();
            try {
                succeeded(importFile(table + " copy", file("exported", text.getBytes(UTF_8)), "--schema", schema));
                assertThat(contents(table + " copy")).isEqualTo(original);
            } catch (AssertionError e) {
                throw Seeds.failure(seed, text, e);
            }
        }
    }

    private void createRandomTable(String name, Random random) {
        List<String> names = new ArrayList<>(AWKWARD_TEXT);
        Collections.shuffle(names, random);
        boolean numbered = random.nextBoolean();
        Schema.Builder builder = Schema.builder();
        builder.key(numbered ? "_row" : names.removeLast(), numbered ? Type.LONG : pick(TYPES.subList(0, 9), random));
        for (int count = pick(List.of(1, 1, 2, 12), random) - (numbered ? 0 : 1); count > 0; count--) {
            builder.column(names.removeLast(), random.nextInt(3) == 0 ? Type.STRING : pick(TYPES, random));
        }
        Schema schema = builder.build();
        try (Colom db = Colom.open(store())) {
            Table table = db.table(name, schema);
            for (long row = pick(List.of(0, 1, 3, 40), random); row > 0; row--) {
                Object[] values = schema.columns().stream()
                        .map(column -> column.isKey() || random.nextInt(4) > 0 ? value(column.type(), random) : null)
                        .toArray();
                values[0] = numbered ? row : values[0];
                table.put(Row.of(values));
            }
        }
    }

    private static Object value(Type type, Random random) {
        return switch (type.name()) {
            case "BOOLEAN" -> random.nextBoolean();
            case "INT" -> random.nextInt();
            case "LONG" -> random.nextLong();
            case "DOUBLE" -> random.nextBoolean() ? pick(AWKWARD_DOUBLES, random) : random.nextGaussian();
            case "DECIMAL" -> BigDecimal.valueOf(random.nextLong() >> random.nextInt(5, 64), 3);
            case "BYTES" -> pick(List.of(new byte[0], new byte[] {0x12}, new byte[] {0, -1}), random);
            case "DATE" -> LocalDate.ofEpochDay(random.nextInt() >> random.nextInt(2, 20));
            case "TIMESTAMP" ->
                Instant.ofEpochMilli(random.nextLong() >> random.nextInt(11, 30))
                        .plus(7, ChronoUnit.MICROS);
            case "TIMESTAMP_NANOS" -> Instant.EPOCH.plusNanos(random.nextLong() / 2);
            default ->
                String.join(
                        "",
                        Stream.generate(() -> pick(AWKWARD_TEXT, random))
                                .limit(random.nextInt(3))
                                .toList());
        };
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
