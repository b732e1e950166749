package io.colom.cli.bench;

import static io.colom.cli.bench.ToyRuns.measure;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.ObjectArrays;
import io.colom.testkit.command.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchTablesTest {
    private static final String TOY = "--scale 0.001 --rounds 1 --millis 1 ";

    @TempDir
    Path work;

    @AfterEach
    void nothingIsLeftBehind() {
        assertThat(work).isEmptyDirectory();
    }

    @Test
    void everyPartIsMeasuredAndAllEnginesAgree(@TempDir Path files) throws IOException {
        Path json = files.resolve("results.json");
        Outcome outcome = run(TOY + "--threads 3 --json", json);

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out()
                        .replaceAll("(?<= )[\\d,.]+x?( ±[\\d,]+%)?(?=  |\n)", "#")
                        .replaceAll(" +", " "))
                .contains(
                        "lineitem colom ratio duckdb rocksdb ratio\n",
                        "Q6, ms # # # # #\nQ1, ms # # # # #\nselective filter, ms # # #\ntime windows, ms # # #\n",
                        "top 10, ms # # #\nstring filter, ms # # #\n",
                        "1% overwritten in the memtable ratio at level # ratio beside a writer ratio compacted\n",
                        "the first Q6, ms # #\nQ6, ms # # # # # # #\n",
                        "get, ns # # #\n",
                        "disk, MiB # # #\n",
                        "3-bit, ns # # # # # # #\nBUFF, ns # # # # # # #\n",
                        "12-bit filter, GB/s # # # # #\n",
                        "table, s # # # # #\ntable, MiB # # #\nkeyspace, s # # # # #\nkeyspace, MiB # # #\n",
                        "TPC-H duckdb colom ratio no flag ratio 1% overwritten ratio heap of 256 MiB ratio\n",
                        "Q22, ms # # # # # # # # #\ngeometric mean, ms # # # # # # # # #\n",
                        "the first run, ms # # # # #\n",
                        "with its customer and items, ms # # #\n",
                        "retention, ms # # #\n",
                        "the import and the queries ran in a heap of 2");
        assertThat(new ObjectMapper().readTree(json.toFile()).required("results"))
                .hasSize(69 + 25 * 5 + 2 * 3 + 2 + 33 * 2)
                .allSatisfy(result ->
                        assertThat(result.required("median").asDouble()).isPositive());
    }

    @Test
    void onePartRunsAloneOnOneEngine() {
        Outcome outcome = run(TOY + "--only size --engine colom");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out()).containsPattern("colom\ndisk, MiB +[\\d.]+\n\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --scale 0                    | the scale must be from
            --scale NaN                  | the scale must be from
            --scale 100                  | the scale must be from
            --threads 1000               | at most 256 threads
            --only joins                 | --only
            --engine colom,sqlite        | unknown engine 'sqlite'
            --engine rocksdb --only load | none of these engines
            -p colom.formats=vest        | Unknown options: '-p'
            """)
    void wrongUsageIsRefusedBeforeAnythingRuns(String options, String message) {
        run(options).refused(2, message);
    }

    private Outcome run(String options, Object... more) {
        return measure("bench tables " + options, ObjectArrays.concat(more, "--dir=" + work));
    }
}
