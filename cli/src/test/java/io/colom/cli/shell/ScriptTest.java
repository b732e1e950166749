package io.colom.cli.shell;

import static io.colom.testkit.command.Outcome.colom;
import static io.colom.testkit.command.Outcome.colomReading;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.table.Row;
import io.colom.testkit.command.Outcome;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code colom sql} without a terminal. */
class ScriptTest {
    private static final String SCRIPT = """
            -- A comment; with a semicolon.
            CREATE TABLE t (id INT PRIMARY KEY,
                            note VARCHAR);
            INSERT INTO t VALUES (1, 'é;
            .quit'); INSERT INTO t VALUES (2, NULL);
            .mode csv
            SELECT * FROM t""";
    private static final String PRINTED = "id,note\n1,\"é;\n.quit\"\n2,\n";

    @TempDir
    Path dir;

    private Path store() {
        return dir.resolve("store");
    }

    private Outcome run(String script, String... options) {
        return colomReading(
                new ByteArrayInputStream(script.getBytes(UTF_8)),
                Stream.concat(Stream.of("sql", store()), Stream.of(options)).toArray());
    }

    @Test
    void statementsEndAtSemicolonsAndOnlyQueriesPrint() {
        run(SCRIPT).printed(PRINTED);
        run("SELECT id FROM t WHERE id = 2;\n.tables").printed("id\n--\n 2\nt\n");
        run("SELECT id FROM t;\n.quit\nnot SQL", "--format", "jsonl").printed("{\"id\":1}\n{\"id\":2}\n");
    }

    @Test
    void wideCharactersStayAligned() {
        run("SELECT '顧客' AS name, 1 AS n").printed("name  n\n----  -\n顧客  1\n");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, \\r\\n", "UTF-16LE, \\r\\n", "UTF-16BE, \\r"})
    void aScriptAsWindowsSavesItGivesTheSame(Charset charset, String lineEnd) throws IOException {
        String text = "\ufeff" + SCRIPT.replace("\n", lineEnd.translateEscapes());
        colom("sql", store(), Files.writeString(dir.resolve("a.sql"), text, charset))
                .printed(PRINTED);
    }

    @Test
    void aScriptInAnotherEncodingIsRefused() throws IOException {
        Path file = Files.writeString(dir.resolve("a.sql"), SCRIPT, StandardCharsets.ISO_8859_1);
        colom("sql", store(), file).refused(1, "is not UTF-8");
        colom("sql", store(), dir.resolve("missing.sql")).refused(1, "no such file");
        assertThat(store()).doesNotExist();
    }

    @Test
    void theFirstErrorStopsItAndNamesItsLine() {
        run("""
                CREATE TABLE t (id INT PRIMARY KEY); INSERT INTO t
                  VALUES (1);

                INSERT INTO t VALUES (2); INSERT INTO t
                  VALUES (1);
                INSERT INTO t VALUES (3);
                """).refused(1, "from line 4: ");
        run("SELECT id FROM t", "--format", "csv").printed("id\n1\n2\n");
        run("\n.mode xml").refused(1, "line 2: .mode takes one of");
        run("SELECT 'open;\n" + "more text\n".repeat(200_000)).refused(1, "a quote or a semicolon may be missing");
    }

    @Test
    void anErrorWithinAStatementHasOnePlaceInTheScript() {
        run("CREATE TABLE t (id INT);\nCREATE VIEW v AS\n SELECT id FROM t; ALTER TABLE t RENAME id TO n;");
        Map.of(
                        "\n\nSELECT 1\n  FROM nothing;", "line 4, column 8: there is no table 'nothing'",
                        "BEGIN;\nCOMMIT; SELECT nothing", "line 2, column 16: ",
                        "\n  SELECT 1 +* 2;", "line 2, column 13: syntax error: ",
                        "\nSELECT * FROM v;", "from line 2: ")
                .forEach((script, words) -> {
                    Outcome outcome = run(script);
                    outcome.refused(1, words);
                    assertThat(outcome.err()).containsOnlyOnce("line ");
                });
    }

    @Test
    void aTransactionThatIsNotCommittedIsRolledBackAloud() {
        run("CREATE TABLE t (id INT); BEGIN; INSERT INTO t VALUES (1);").refused(1, "ends without COMMIT");
        run("BEGIN; INSERT INTO t VALUES (2); SELECT nothing; COMMIT;").refused(1, "nothing");
        run("SELECT count(*) AS n FROM t", "--format", "csv").printed("n\n0\n");
    }

    @Test
    void aStoreIsCreatedOnlyToBeWritten() {
        run("SELECT 1 AS n", "--format", "csv").printed("n\n1\n");
        assertThat(store()).doesNotExist();
    }

    @Test
    void besideAWriterItReads() {
        run(SCRIPT).printed(PRINTED);
        run("DELETE FROM t", "--read-only").refused(1, "read-only");
        try (Colom db = Colom.open(store())) {
            db.table("t").put(Row.of(3, "new"));
            Outcome outcome = run("SELECT max(id) AS n FROM t", "--format", "csv");
            assertThat(outcome.out()).isEqualTo("n\n3\n");
            assertThat(outcome.err()).contains("so it is read-only here");
        }
    }

    @Test
    void theSchemaThatItPrintsCreatesTheSame() throws IOException {
        run("""
                CREATE TABLE "a ""b"" c" (id INT PRIMARY KEY, "select" DATE NOT NULL);
                CREATE UNIQUE INDEX "from" ON "a ""b"" c" ("select", id);
                CREATE VIEW a AS SELECT id FROM "a ""b"" c";""").printed("");
        String schema = run(".schema").out();
        assertThat(schema).contains("CREATE TABLE", "CREATE UNIQUE INDEX", "CREATE VIEW");

        Path file = Files.writeString(dir.resolve("a b.sql"), schema + ".schema\n");
        Path outer = Files.writeString(dir.resolve("outer.sql"), ".read '" + file + "'\n");
        colom("sql", dir.resolve("copy"), outer).printed(schema);
        colom("sql", store(), Files.writeString(outer, ".read " + outer)).refused(1, "only 16 deep");
    }
}
