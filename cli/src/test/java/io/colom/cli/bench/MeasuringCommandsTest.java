package io.colom.cli.bench;

import static io.colom.cli.bench.ToyRuns.measure;
import static io.colom.testkit.command.Outcome.colom;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.cost.Curve;
import io.colom.cost.ProfileText;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.command.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that measure for the cost model, at sizes that show only that they work. */
class MeasuringCommandsTest {
    @TempDir
    Path files;

    @Test
    void calibrationOnASampleGivesAProfileOfThatTable() throws IOException {
        Path store = files.resolve("store");
        Path saved = files.resolve("profile");
        try (Colom db = Colom.open(store)) {
            Table table = db.table(
                    "t",
                    Schema.builder()
                            .key("k", Type.STRING)
                            .key("n", Type.INT)
                            .column("v", Type.BYTES)
                            .build());
            IntStream.range(0, 1200)
                    .forEach(n -> table.put(Row.of("k" + n % 7, n, n % 3 == 0 ? null : new byte[n % 9])));
        }

        Outcome outcome = measure("calibrate --name t --millis 1 --store", store, "--output", saved);

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out()).containsPattern("a table of 3 columns +SSTABLE");
        assertThat(ProfileText.parse(Files.readAllBytes(saved)).kinds())
                .singleElement()
                .satisfies(kind -> {
                    assertThat(kind.vest().merge().samples())
                            .extracting(Curve.Sample::entries)
                            .endsWith(1200.0);
                    assertThat(kind.sstable().storedBytes()).isPositive();
                });
        assertThat(colom("plan", "--profile", saved, "--columns", 3).out())
                .contains("measured for a table of 3 columns");
        assertThat(colom("plan", "--profile", saved).out()).contains("costs: the built-in profile");
        colom("calibrate", "--store", store, "--name", "u").refused(1, "there is no table or keyspace 'u'");
    }

    @Test
    void validationPutsPredictionsBesideMeasurements() {
        Outcome outcome = measure(
                "bench model --workload ycsb-a --memtable 128k --rounds 1 --seconds 0 --learn-seconds 0 --millis 1");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out())
                .containsPattern("\nall VEST( +[\\d,]+){3}( +[\\d.]+x){4}\n")
                .containsPattern("\nall SSTABLE( +[\\d,]+){3}( +1.00x){4}\nadaptive ")
                .contains("From the profile VEST halved it chose", "worst ratio error", "Counting and timing take");
    }

    @Test
    void paperBenchmarkHasEveryFigure() throws IOException {
        Path csv = files.resolve("figures.csv");
        Path html = files.resolve("figures.html");

        Outcome outcome = measure("bench paper --keys 1000 --millis 1 --csv", csv, "--html", html);

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out())
                .containsPattern("6.3 +Point lookup, ns +value bytes +2-3x\n +16 +[\\d,.]+ +[\\d,.]+ +[\\d.]+x\n");
        assertThat(Files.readAllLines(csv).stream()
                        .skip(1)
                        .map(line -> line.substring(0, 3))
                        .distinct())
                .containsExactly("6.3", "6.4", "6.5", "6.6", "6.7", "6.8");
        assertThat(html).content(UTF_8).contains("<h2>Figure 6.8</h2>");
    }
}
