package io.colom.cli.transfer;

import static io.colom.testkit.command.Outcome.colom;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.table.Row;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** Imports into a store that has something in it already. */
class ExistingTableTest extends TransferFixture {
    @Test
    void typesAndKeyAreReported() {
        tryImport("a,b,c\n1,x,0.5\n", "--key", "b,a").printed("""
                column   type     key
                a        LONG     2
                b        STRING   1
                c        DOUBLE

                imported 1 row into t
                """);
    }

    @Test
    void rowsAreUpsertsAndReplacementsAreCounted() {
        imports("id,code\n1,007\n2,008\n", "--key=id");
        String report = imports("CODE,ID\n10,2\n11,3\n12,3\n13,3\n").out();

        assertThat(rows()).containsExactly(Row.of(1L, "007"), Row.of(2L, "10"), Row.of(3L, "13"));
        assertThat(report)
                .contains("imported 4 rows", "1 row replaced what the table held", "2 rows replaced an earlier row");
    }

    @Test
    void rowNumbersGoOn() {
        imports("v\n5\n5\n");
        imports("v\n6\n");
        imports("_row,v\n2,7\n");

        assertThat(rows()).containsExactly(Row.of(1L, 5L), Row.of(2L, 7L), Row.of(3L, 6L));
    }

    @Test
    void withoutAHeaderColumnsGoByPosition() {
        imports("id,name\n1,a\n", "--key=id");
        imports("2,b\n");

        assertThat(rows()).containsExactly(Row.of(1L, "a"), Row.of(2L, "b"));
    }

    @Test
    void aMissingColumnIsNullAndIsReported() {
        imports("id,name\n1,a\n", "--key=id");

        assertThat(imports("id\n2\n").err()).contains("the file lacks 'name'");
        assertThat(rows()).containsExactly(Row.of(1L, "a"), Row.of(2L, null));
    }

    @Test
    void anEpochMustBeDeclaredEachTime() {
        imports("at\n1000\n", "--type=at=epoch_ms");
        tryImport("at\n2\n").refused(1, "--type at=epoch_s");
        imports("at\n2\n", "--type=at=epoch_s");

        assertThat(column("at")).containsExactly(Instant.ofEpochSecond(1), Instant.ofEpochSecond(2));
    }

    @Test
    void aFailedImportChangesNothing() {
        imports("id,v\n1,10\n", "--key=id");
        Contents before = contents("t");
        String otherSchema = "{\"columns\": [{\"name\": \"id\", \"type\": \"INT\"}], \"key\": [\"id\"]}";

        tryImport("id,v\n1,11\n2,x\n").refused(1, "line 3, column 'v': 'x' is not a value of its column's type (LONG)");
        tryImport("id,v,w\n1,11,12\n").refused(1, "'w' is a column that the table lacks");
        tryImport("v\n11\n").refused(1, "lacks the table's key column 'id'");
        tryImport("1,2,3\n").refused(1, "no header and 3 columns");
        tryImport("id,v\n1,11\n", "--key=v").refused(1, "--key cannot change");
        tryImport("id,v\n1,11\n", "--type=v=double").refused(1, "--type cannot change");
        tryImport("id\n1\n", "--schema", file("schema", otherSchema.getBytes(UTF_8)))
                .refused(1, "--schema gives");
        importFile("u", file("bad", "a,b\n1,2\n,3\n".getBytes(UTF_8)), "--key=a")
                .refused(1, "line 3");

        assertThat(contents("t")).isEqualTo(before);
        assertThat(colom("stats", store()).out()).contains("keyspaces: default\ntables: t\n");
    }

    @Test
    void statsShowEachColumnsEncodingAndSize() {
        imports("id,city\n1,Oslo\n2,Oslo\n3,Rome\n4,Oslo\n", "--key", "id");

        assertThat(colom("stats", store()).out())
                .containsPattern("\nid +LONG +linear +7 +14\\.0\n")
                .containsPattern("\ncity +STRING +dictionary +\\d+ ");
    }

    @Test
    void tablesAndKeyspacesAreNotMistakenForEachOther() {
        imports("id\n1\n");

        colom("put", store(), "k", "v", "--keyspace=t").refused(1, "'t' is a table");
        colom("get", store(), "k", "--keyspace=t").refused(1, "'t' is a table");
        colom("delete", store(), "k", "--keyspace=t").refused(1, "'t' is a table");
        colom("scan", store(), "--keyspace=t").refused(1, "'t' is a table");
        importFile("default", dir.resolve("input")).refused(1, "'default' is a keyspace");
        colom("export", store(), "default").refused(1, "no table 'default'");
    }
}
