package io.colom.cli.transfer;

import static io.colom.testkit.command.Outcome.colom;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Imports into tables that SQL has made, with constraints, defaults and a hidden key. */
class SqlTableTest extends TransferFixture {
    private String sql(String script) {
        return succeeded(colom("sql", store(), file("script.sql", script.getBytes(UTF_8)), "--format", "csv"))
                .out();
    }

    @Test
    void aBrokenConstraintStopsTheWholeImport() {
        sql("CREATE TABLE t (id INT PRIMARY KEY, mail VARCHAR NOT NULL UNIQUE, n INT); CREATE INDEX by_n ON t (n)");
        imports("id,mail,n\n1,ann,5\n");

        tryImport("id,mail,n\n2,bob,5\n3,,5\n").refused(1, "line 3");
        tryImport("id,mail,n\n2,bob,5\n3,ann,5\n").refused(1, "ann");
        tryImport("id,mail,n\n2,bob,5.5\n", "--alter").refused(1, "is not a value of its column's type");
        assertThat(sql("SELECT mail FROM t WHERE n = 5")).isEqualTo("mail\nann\n");
    }

    @Test
    void aColumnThatTheFileLacksTakesItsDefaultUnlessTheRowIsOnlyUpdated() {
        sql("CREATE TABLE t (id INT PRIMARY KEY, n INT, price DECIMAL(5,2) DEFAULT 1 + 1)");
        imports("id,n,price\n1,1,\n");

        assertThat(imports("id,n\n2,2\n").err()).isEmpty();
        imports("id,n\n1,7\n3,7\n", "--update");
        assertThat(exported()).isEqualTo("id,n,price\n1,7,\n2,2,2.00\n3,7,2.00\n");
    }

    @Test
    void aHiddenKeyGoesOnAndNotNullSurvivesAlteringAndCopying() {
        sql("CREATE TABLE t (name VARCHAR NOT NULL); INSERT INTO t VALUES ('ann')");
        imports("name,n\nbob,1\n", "--alter");
        assertThat(sql("INSERT INTO t VALUES ('cy', 2); SELECT * FROM t")).isEqualTo("name,n\nann,\nbob,1\ncy,2\n");

        Path schema = dir.resolve("schema");
        Path copy = dir.resolve("copy.parquet");
        succeeded(colom("export", store(), "t", "--schema", schema, "--output", copy));
        succeeded(importFile("u", copy, "--schema", schema));
        assertThat(contents("u").schema()).isEqualTo(contents("t").schema());
        assertThat(contents("u").schema().columns().get(1).isNullable()).isFalse();
    }
}
