package io.colom.cli.transfer;

import static io.colom.testkit.command.Outcome.colom;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.table.Row;
import io.colom.table.Type;
import io.colom.testkit.command.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several files at once, updates of some columns, and tables that grow with their files. */
class DailyFilesTest extends TransferFixture {
    private Outcome importBoth(String first, String second, Object... options) {
        Object[] arguments = new Object[options.length + 1];
        arguments[0] = file("second", second.getBytes(UTF_8));
        System.arraycopy(options, 0, arguments, 1, options.length);
        return importFile("t", file("first", first.getBytes(UTF_8)), arguments);
    }

    @Test
    void severalFilesShareTheirColumnsAndTypes() {
        succeeded(importBoth("id,rain\n1,\n2,NA\n", "{\"RAIN\": 9.5, \"id\": 3, \"wind\": 4}\n"));

        assertThat(exported()).isEqualTo("id,rain,wind\n1,,\n2,,\n3,9.5,4\n");
        assertThat(column("_row")).containsExactly(1L, 2L, 3L);
    }

    @Test
    void aFaultInTheLastFileKeepsAllOut() {
        imports("id,v\n1,5\n", "--key=id");

        importBoth("id,v\n2,6\n", "id,v\n3,7\n,8\n").refused(1, "second: line 3");
        assertThat(exported()).isEqualTo("id,v\n1,5\n");
    }

    @Test
    void updatesOfOneRowAddUp() {
        imports("id,a,b,c\n1,x,y,z\n2,x,y,z\n", "--key=id");

        succeeded(importBoth("id,a\n1,p\n3,p\n", "id,b\n1,q\n2,\n", "--update"));
        assertThat(exported()).isEqualTo("id,a,b,c\n1,p,q,z\n2,x,,z\n3,p,,\n");

        imports("{\"id\":1,\"a\":null}\n{\"id\":1,\"c\":\"r\"}\n", "--update");
        assertThat(rows()).startsWith(Row.of(1L, null, "q", "r"));
    }

    @Test
    void oneFileDoesNotBlankTheColumnsOfAnother() {
        refused(importBoth("id,a\n1,p\n", "id,b\n1,q\n", "--key=id"), "second: line 2", "--update");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"id\":1,\"a\":7}\n{\"id\":2,\"a\":8,\"b\":null}\n", "id,a,b\n1,7\n2,8,\n"})
    void aRowThatEndsEarlyBlanksNothing(String text) {
        imports("id,a,b\n1,3,x\n2,4,y\n", "--key=id");

        tryImport(text).refused(1, "the value 'x' in column 'b' would be lost");
        imports(text, "--update");

        assertThat(exported()).isEqualTo("id,a,b\n1,7,x\n2,8,\n");
    }

    @Test
    void anUpdateNeedsAKey() {
        imports("a,b\n1,2\n");

        tryImport("a\n3\n", "--update").refused(1, "only a running number");
    }

    @Test
    void aLaterFileFindsNamesThatDifferOnlyByCase() {
        imports("{\"t\":1.5,\"T\":7}\n");
        imports("{\"T\":8}\n");

        assertThat(exported()).isEqualTo("t,T_2\n1.5,7\n,8\n");
    }

    @Test
    void widenedColumnsKeepTheirPlacesAndValues() {
        imports("n,d,p,id,s\n1,2024-01-31,1.25,1,a\n2,,,2,b\n", "--key=id", "--type=n=int", "--type=p=decimal(3,2)");
        try (Colom db = Colom.open(store())) {
            db.table("t").update(Map.of("n", 3), 2L);
        }
        imports("n,d,p,id,more\n4000000000,2024-02-01 10:00,10.125,3,x\n", "--alter");
        imports("id,n\n1,0.5\n", "--alter", "--update");

        String table = """
                n,d,p,id,s,more
                0.5,2024-01-31T00:00:00Z,1.250,1,a,
                3.0,,,2,b,
                4.0E9,2024-02-01T10:00:00Z,10.125,3,,x
                """;
        assertThat(exported()).isEqualTo(table);
        colom("query", store(), "SELECT * FROM t", "--format=csv").printed(table);
        colom("query", store(), "SELECT min(n) AS n FROM t WHERE n > 1", "--format=csv")
                .printed("n\n3.0\n");
        succeeded(colom("compact", store()));
        succeeded(colom("verify", store()));
        assertThat(exported()).isEqualTo(table);
    }

    @Test
    void theChangeFeedShowsWidenedValuesAfterTheirSchema() {
        imports("id,v\n1,5\n2,6\n", "--key=id");
        long position;
        try (Colom db = Colom.open(store())) {
            db.retainChanges(Duration.ofDays(1));
            position = db.position();
        }
        imports("id,v\n3,5.5\n", "--alter");

        String changes = colom("changes", store(), "--from", position).out();
        assertThat(changes.substring(changes.indexOf("DOUBLE"))).contains("\"v\":5.0", "\"v\":6.0", "\"v\":5.5");
    }

    @Test
    void anImportThatFailsAltersNothing() {
        imports("id,v\n1,5\n", "--key=id");
        Contents before = contents("t");

        tryImport("id,v,w\n2,5.5,x\n,6,y\n", "--alter").refused(1, "line 3");
        assertThat(contents("t")).isEqualTo(before);
        colom("query", store(), "SELECT w FROM t").refused(1, "no column 'w'");

        imports("id,v\n2,6\n");
        imports("id,v,w\n3,7.5,8\n", "--alter");
        assertThat(exported()).isEqualTo("id,v,w\n1,5.0,\n2,6.0,\n3,7.5,8\n");
    }

    @Test
    void wideningRoundsNoStoredValue() {
        imports("id,v\n1,9007199254740993\n", "--key=id");

        tryImport("id,v\n2,5.5\n", "--alter").refused(1, "--type v=string");
        assertThat(contents("t").schema().columns().getLast().type()).isEqualTo(Type.LONG);
        imports("id,v\n2,5.5\n", "--alter", "--type=v=string");
        assertThat(column("v")).containsExactly("9007199254740993", "5.5");
    }

    @Test
    void aRepairWithoutTheManifestKeepsTheNewColumns() throws IOException {
        imports("id,v\n1,5\n", "--key=id");
        imports("id,v,w\n2,5.5,x\n", "--alter");
        Files.delete(store().resolve("MANIFEST"));
        Path repaired = dir.resolve("repaired");
        var _ = colom("repair", store(), repaired);

        colom("export", repaired, "t").printed("id,v,w\n1,5.0,\n2,5.5,x\n");
    }
}
