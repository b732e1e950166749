package io.colom.cli.transfer;

import static io.colom.testkit.command.Outcome.colom;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Imports under a disk budget, and excerpts. */
class LossyTransferTest extends TransferFixture {
    private static final String READINGS = IntStream.range(0, 3000)
            .mapToObj(id -> id + "," + 10 * Math.sin(id) + ",0")
            .collect(Collectors.joining("\n", "id,temp,tag\n", "\n"));

    private String count(Path store, String condition) {
        return succeeded(colom("query", store, "SELECT count(*) FROM t WHERE " + condition, "--format", "csv"))
                .out()
                .lines()
                .toList()
                .getLast();
    }

    @Test
    void importKeepsItsBudgetAndAnUpdateKeepsTheBounds() {
        imports(READINGS, "--key", "id", "--lossy", "temp=0.5,sums", "--disk-budget", "4k");
        imports("id,tag\n5,1\n", "--update", "--disk-budget", "8k");

        assertThat(count(store(), "abs(temp - 10 * sin(id)) <= error_bound(temp) AND error_bound(temp) > 0"))
                .isEqualTo("3000");
        assertThat(succeeded(colom("stats", store())).out())
                .containsPattern("lossy: temp is off by at most 0[.]\\d+ of the 0.5 allowed, with the target sums")
                .containsPattern("disk budget: \\d{4} of 8192 bytes are used");
        assertThat(succeeded(colom("stats", store(), "--json")).out()).contains("\"diskBudget\" : 8192", "errorBound");
    }

    @Test
    void importThatCannotBeKeptOrMakesNoSenseLeavesNoStore() {
        refused(tryImport(READINGS, "--lossy", "temp=1e-9", "--disk-budget", "4k"), "within its disk budget of 4096");
        refused(tryImport(READINGS, "--lossy", "tmp=1"), "--lossy names a column");
        tryImport(READINGS, "--lossy", "temp=-1").refused(2, "an error above zero");
    }

    @Test
    void rangeTravelsAsAnExcerptAndTheSchemaFileKeepsTheError() throws IOException {
        imports(READINGS, "--key", "id", "--lossy", "temp=infinity");
        Path excerpt = dir.resolve("excerpt");
        Path schema = dir.resolve("schema.json");
        Path far = dir.resolve("far");

        succeeded(colom(
                "export",
                store(),
                "t",
                "--from",
                1000,
                "--before",
                2500,
                "--size",
                "2k",
                "--output",
                excerpt,
                "--schema",
                schema));
        byte[] bytes = Files.readAllBytes(excerpt);
        colom("import", far, "t", file("cut", Arrays.copyOf(bytes, 900))).refused(1, "altered or cut short");
        succeeded(colom("import", far, "t", excerpt));

        assertThat(bytes).hasSizeBetween(1000, 2048);
        assertThat(count(far, "id BETWEEN 1000 AND 2499 AND abs(temp - 10 * sin(id)) <= error_bound(temp)"))
                .isEqualTo("1500");
        assertThat(SchemaFile.read(schema)).isEqualTo(contents("t").schema());
        colom("export", store(), "t", "--from", "x").refused(2, "--from has 'x'");
    }
}
