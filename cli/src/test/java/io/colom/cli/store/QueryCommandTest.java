package io.colom.cli.store;

import static io.colom.testkit.command.Outcome.colom;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.command.Outcome;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code colom query} and {@code colom generate}. */
class QueryCommandTest {
    @TempDir
    Path dir;

    @BeforeEach
    void fill() {
        try (Colom db = Colom.open(dir)) {
            Table table = db.table(
                    "t",
                    Schema.builder()
                            .key("k", Type.INT)
                            .column("text", Type.STRING)
                            .build());
            table.put(Row.of(1, "a,\n\u001b[2J"));
            table.put(Row.of(2, null));
            table.put(Row.of(3, ""));
            table.put(Row.of(100, "=1+1"));
            Table many = db.table("many", Schema.builder().key("k", Type.INT).build());
            for (int i = 0; i < 3000; i++) {
                many.put(Row.of(i));
            }
        }
    }

    @Test
    void theTableIsAlignedAndHasNoControlCharacters() {
        colom("query", dir, "SELECT text AS \"a\tb\", k FROM t").printed("""
                a\\tb           k
                -----------  ---
                a,\\n\\x1b[2J    1
                NULL           2
                               3
                =1+1         100
                """);
        colom("query", dir, "SELECT k, text FROM t WHERE k < 0").printed("k  text\n-  ----\n");
    }

    @Test
    void rowsAfterTheFirstThousandKeepTheirWidths() {
        List<String> lines =
                colom("query", dir, "SELECT k FROM many").out().lines().toList();

        assertThat(lines).hasSize(3002).startsWith("  k", "---", "  0").endsWith("2999");
    }

    @Test
    void otherFormatsAreExact() {
        colom("query", dir, "SELECT * FROM t", "--format", "csv")
                .printed("k,text\n1,\"a,\n\u001b[2J\"\n2,\n3,\"\"\n100,=1+1\n");
        colom("query", dir, "SELECT k / 2, text FROM t WHERE k = 2", "--format", "jsonl")
                .printed("{\"k / 2\":1.0,\"text\":null}\n");
        colom("query", dir, "SELECT text FROM t WHERE k = 100", "--format", "csv", "--spreadsheet")
                .printed("\ufefftext\n'=1+1\n");
    }

    @Test
    void mistakesGetOneLine() {
        colom("query", dir, "SELECT k FROM t TABLESAMPLE (10)").refused(1, "TABLESAMPLE is not supported");
        colom("query", dir, "SELECT k FROM u").refused(1, "there is no table 'u'; the store has many, t");
        colom("query", dir, "SELECT k * 2000000000 FROM t").refused(1, "overflow");
        colom("query", dir, "SELECT k, k FROM t", "--format", "jsonl").refused(1, "two columns are named 'k'");
        colom("query", dir, "SELECT k FROM t", "--format", "xml").refused(2, "xml");
        colom("query", dir, "SELECT k FROM t", "--spreadsheet").refused(2, "needs --format csv or tsv");
        colom("query", dir.resolve("none"), "SELECT k FROM t").refused(1, "none");
        assertThat(dir.resolve("none")).doesNotExist();
    }

    @Test
    void aSeedGivesTheSameReadings() {
        Outcome first = colom("generate", "--rows", 50, "--sensors", 10, "--seed", 7);

        assertThat(first.out().lines()).hasSize(51).last().asString().startsWith("s10,2026-01-01T00:04:00Z,");
        assertThat(colom("generate", "--rows", 50, "--sensors", 10, "--seed", 7))
                .isEqualTo(first);
        assertThat(colom("generate", "--rows", 50, "--sensors", 10, "--seed", 8))
                .isNotEqualTo(first);
        colom("generate", "--sensors", 0).refused(2, "not a whole number from 1");
    }
}
