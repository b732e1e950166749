package io.colom.cli.bench;

import static io.colom.cli.bench.ToyRuns.measure;
import static io.colom.testkit.command.Outcome.colom;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.command.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CodecCommandsTest {
    @TempDir
    Path dir;

    private Path file;

    @BeforeEach
    void writeFile() throws IOException {
        Random random = new Random(8);
        file = dir.resolve("visits.csv");
        Files.writeString(
                file,
                IntStream.range(0, 600)
                        .mapToObj(i -> Instant.ofEpochSecond(60L * i) + "," + random.nextInt(9999) / 100.0 + ",10.1."
                                + random.nextInt(256) + "." + random.nextInt(256) + "\n")
                        .collect(Collectors.joining("", "time,load,peer\n", "")));
    }

    @Test
    void importTakesAnAimAndPinsAndASchemaFileKeepsThem() {
        Path store = dir.resolve("store");
        Path schema = dir.resolve("schema.json");
        assertThat(colom("import", store, "a", file, "--aim", "size", "--pin", "peer=deflate")
                        .status())
                .isZero();
        assertThat(colom("export", store, "a", "--schema", schema).status()).isZero();

        assertThat(schema).content().contains("\"aim\" : \"SIZE\"", "\"pin\" : \"DEFLATE\"");
        assertThat(colom("import", store, "a", file, "--schema", schema).status())
                .isZero();
        assertThat(colom("stats", store).out()).containsPattern("peer .*deflated");
        colom("import", store, "a", file, "--aim", "speed").refused(1, "the table's aim is SIZE");
        colom("import", store, "a", file, "--pin", "load=alp").refused(1, "does not pin column 'load' to ALP");
        colom("import", store, "b", file, "--pin", "peer=alp").refused(1, "which ALP cannot hold");
        colom("import", store, "b", file, "--aim", "tiny").refused(2, "there is no aim 'tiny'");
    }

    @Test
    void benchLossyChecksItsBoundsAndDrawsEachTarget() throws IOException {
        Path page = dir.resolve("lossy.html");
        Outcome outcome = measure("bench lossy --rows 8192 --values 100000 --rounds 1", "--html", page, "--dir", dir);

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out()).containsPattern("generated +labels +[1-5] ").containsPattern("puts a second .*x");
        assertThat(Files.readString(page)).contains("share of values whose quartile changes");
    }

    @Test
    void benchCodecsMeasuresEveryPart() {
        Outcome outcome = measure("bench codecs --millis 1", file, "--dir", dir);

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out().replaceAll("(?<= )[\\d,.]+x?(?=  |\n)", "#").replaceAll(" +", " "))
                .contains(
                        " time TIMESTAMP aim speed linear # # # # # #\n",
                        " buff BUFF # # # # # #\n",
                        " mop MOP # # # # # #\n",
                        " mop, decoded first #\n",
                        " parquet zstd V",
                        " gzip #\n",
                        "visits.csv peer STRING # # # #\n",
                        "faster than rocksdb\nvisits.csv # # # # #\n",
                        "aim size\nvisits.csv # # # # #\n");
    }

    @Test
    void benchChooserTrainsTheSameModelsEachTime() {
        for (String folder : List.of("first", "second")) {
            Outcome outcome = measure("bench chooser --columns 4", file, "--output", dir.resolve(folder), "--dir", dir);
            assertThat(outcome.out()).as(outcome.err()).contains("visits.csv   balance", "differ from the built-in");
        }

        for (String model : List.of("words.model", "strings.model")) {
            assertThat(dir.resolve("first").resolve(model))
                    .isNotEmptyFile()
                    .hasSameTextualContentAs(dir.resolve("second").resolve(model));
        }
    }

    @Test
    void benchmarkNeedsAFile() throws IOException {
        colom("bench", "codecs", Files.createDirectory(dir.resolve("empty"))).refused(2, "no file to measure");
        colom("bench", "codecs").refused(2, "Missing required parameter: 'FILE'");
    }
}
