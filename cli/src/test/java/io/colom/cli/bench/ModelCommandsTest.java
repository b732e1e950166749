package io.colom.cli.bench;

import static io.colom.testkit.command.Outcome.colom;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.colom.Colom;
import io.colom.Internals;
import io.colom.Options;
import io.colom.cost.Figures;
import io.colom.cost.Profile;
import io.colom.cost.ProfileText;
import io.colom.testkit.command.Outcome;
import io.colom.testkit.store.EvenStopwatch;
import io.colom.testkit.store.Profiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that ask the cost model. */
class ModelCommandsTest {
    @TempDir
    Path files;

    private JsonNode simulate(String arguments, Object... more) throws IOException {
        Path json = files.resolve("simulation.json");
        Outcome outcome = colom(Stream.of(("simulate " + arguments).split(" "), more, new Object[] {"--json", json})
                .flatMap(Stream::of)
                .toArray());
        assertThat(outcome.status()).as(outcome.err()).isZero();
        return new ObjectMapper().readTree(json.toFile());
    }

    private static String initials(JsonNode priced) {
        return priced.required("assignment")
                .valueStream()
                .map(format -> format.asText().substring(0, 1))
                .collect(Collectors.joining());
    }

    private Path profile(String machine) throws IOException {
        return Files.writeString(
                files.resolve("profile"),
                ProfileText.format(new Profile(machine, Profiles.tradeOff(1).kinds())));
    }

    @Test
    void papersProfileGivesThePapersAnswerAndOwnsUpToItsGaps() throws IOException {
        JsonNode json = simulate("--profile paper --mix point=0.5,update=0.5");

        assertThat(json.required("assignment"))
                .extracting(JsonNode::asText)
                .hasSize(7)
                .containsOnly("VEST");
        assertThat(json.at("/cost/chosen").asDouble())
                .isEqualTo(json.at("/cost/vest").asDouble())
                .isCloseTo(1251.22, within(0.01));
        assertThat(json.at("/cost/sstable").asDouble()).isCloseTo(1747.78, within(0.01));
        assertThat(colom("simulate", "--profile", "paper").out())
                .containsPattern("VEST from 3 +1,427 +1.14x")
                .contains("assumed: r is", "negative cost: at level 0 in VEST, a merge takes -123 ns an entry");
    }

    @Test
    void slowerVestLosesItsLevels() throws IOException {
        JsonNode experiments = simulate("--profile paper").required("experiments");

        assertThat(experiments.at("/1/cases"))
                .extracting(ModelCommandsTest::initials)
                .containsSubsequence("VVVVVVV", "SSVVVVV", "SSSSSSS");
        assertThat(experiments.at("/2/cases"))
                .extracting(ModelCommandsTest::initials)
                .containsSubsequence("VVVVVVV", "VVSSSSS");
        assertThat(colom("simulate", "--profile", "paper", "--slow-down").out())
                .containsPattern("1.5x +SSTABLE at every level");
    }

    @Test
    void everyParameterOfThePapersTreeCanBeOverridden() throws IOException {
        JsonNode json =
                simulate("--profile paper --mix point=1 --levels 2 --ratio 4 --tiered-levels 1 --first-entries 1e5"
                        + " --false-positives 0.1");

        double expected = 4 * 0.1 * (34.98 * Math.log(1e5) - 251.67) + 0.1 * (34.98 * Math.log(4e5) - 251.67);
        assertThat(json.at("/cost/vest").asDouble()).isCloseTo(expected, within(1e-9));
        assertThat(json.required("assignment")).hasSize(2);
    }

    @Test
    void sweepGoesFromRowsToColumns() throws IOException {
        JsonNode cases = simulate("--columns 8 --space-weight 0 --profile", profile("here"))
                .at("/experiments/0/cases");

        assertThat(cases)
                .extracting(ModelCommandsTest::initials)
                .startsWith("SSSSSSS")
                .contains("SSSSSSV")
                .endsWith("VVVVVVV");
    }

    @Test
    void theLastLevelOfATableIsColumnsByDefault() throws IOException {
        JsonNode cases = simulate("--columns 8 --profile", profile("here")).at("/experiments/0/cases");

        assertThat(cases).extracting(ModelCommandsTest::initials).startsWith("SSSSSSV");
    }

    @Test
    void mixComesFromAYcsbLetterOrFile() throws IOException {
        Path file = Files.writeString(files.resolve("workload"), """
                \uFEFFreadproportion=0.2\r
                updateproportion=0\r
                scanproportion=0.4\r
                readmodifywriteproportion=0.2\r
                maxscanlength=9\r
                recordcount=123456\r
                """);

        JsonNode json = simulate("-P", file);

        assertThat(json.required("setup").toString())
                .contains("mix: 40% point, 40% range, 20% update\"", "a range reads 5 entries", "with 123,456 entries");
        assertThat(simulate("--ycsb E").at("/setup/0").asText())
                .isEqualTo("mix: 95% range, 5% update, on Zipfian keys");
    }

    @Test
    void reportIsOneFileInWhichAProfilesTextStaysText() throws IOException {
        Path html = files.resolve("report.html");
        Path csv = files.resolve("report.csv");

        JsonNode json = simulate("--profile", profile("</script><b>mine"), "--html", html, "--csv", csv);

        assertThat(html)
                .content(UTF_8)
                .contains("&lt;/script&gt;&lt;b&gt;mine", "\"heatmap\"", "R²")
                .doesNotContain("<b>mine", "<script src", "<link");
        assertThat(Files.readAllLines(csv))
                .hasSize(2 + 3 * 11)
                .element(1)
                .asString()
                .startsWith("mix,\"50% point, 50% update\",")
                .endsWith("," + Figures.plain(json.at("/cost/sstable").asDouble()));
    }

    @Test
    void planGivesEachLevelsCostsAndAReason() throws IOException {
        Outcome outcome = colom("plan", "--columns", 8, "--mix", "update=99,scan=1", "--profile", profile("here"));

        assertThat(outcome.out())
                .containsPattern("\n0 +SSTABLE +1.5 +[\\d,]+ +[\\d,]+ +[\\d,]+ +"
                        + "It saves [\\d,]+ ns on merges,"
                        + " and loses [\\d.]+ ns on long scans and [\\d.]+ ns on space.\n")
                .containsPattern("\n6 +VEST +1 +100,000,000 .* "
                        + "It saves [\\d,]+ ns on long scans and [\\d,]+ ns on space,"
                        + " and loses [\\d,]+ ns on merges.\n")
                .contains("follows the level below", "The best number of tiered levels is");
    }

    @Test
    void planAndStatsShowTheMixThatAStoreHasSeen() {
        Path store = files.resolve("store");
        try (Colom db = Colom.open(store)) {
            IntStream.range(0, 61).forEach(i -> db.put(new byte[] {(byte) i}, new byte[100]));
            db.getAll(Collections.nCopies(183, new byte[] {0}));
            db.keyspace("idle").put(new byte[1], new byte[1]);
        }

        assertThat(colom("stats", store).out())
                .contains("default: 75% point, 25% update; SSTABLE at levels 0-1, VEST at 2-6\n  Too little");
        assertThat(colom("plan", store).out())
                .startsWith("default, now written as")
                .contains("mix: 75% point, 25% update", "with 61 entries")
                .doesNotContain("idle");
        assertThat(colom("plan", store, "--name", "idle", "--ycsb", "c").out())
                .contains("mix: 100% point", "with 1 entries");
        colom("plan", store, "--name", "idle").refused(1, "no operations have been seen there yet");
        colom("plan", store, "--name", "absent").refused(1, "there is no table or keyspace 'absent'");
    }

    @Test
    void planTakesWhatAStoreHasMeasuredUnderTheSameProfile() throws IOException {
        Path store = files.resolve("store");
        Profile profile = Profiles.tradeOff(100);
        Path file = Files.writeString(files.resolve("profile"), ProfileText.format(profile));
        Options options = Options.builder()
                .memtableBytes(128 << 10)
                .largeValueBytes(500)
                .costProfile(Internals.costProfile(profile, new EvenStopwatch(1_000_000, 1000)))
                .build();
        try (Colom db = Colom.open(store, options)) {
            for (int i = 0; i < 3000; i++) {
                db.put(new byte[] {(byte) i, (byte) (i >> 8)}, new byte[998]);
                if (i % 100 == 99) {
                    db.flush();
                    db.awaitMerges();
                }
            }
        }

        assertThat(colom("plan", store, "--profile", file).out())
                .contains("entries of 1000 bytes, with their values in value files", "corrected by the store: merges");
        assertThat(colom("plan", store).out()).contains("entries of 1000 bytes").doesNotContain("corrected");
    }

    @Test
    void diskAndLargeValuesArePriced() throws IOException {
        String lookups = "--mix point=1 --columns 32 --space-weight 0";

        assertThat(initials(simulate(lookups + " --page-cache 10g"))).isEqualTo("VVVVVVV");
        assertThat(initials(simulate(lookups + " --page-cache 1g"))).isEqualTo("SSSSSSS");
        assertThat(colom("plan", "--page-cache", "1g", "--disk-micros", 8000).out())
                .contains(
                        "disk: 8,000,000 ns for a page, behind a page cache of 1,024 MiB", "the rest is the weight on");
        assertThat(colom("plan", "--entry-bytes", 10_000).out()).contains("with their values in value files");
        assertThat(colom("plan", "--entry-bytes", 10_000, "--large-value-bytes", 20_000)
                        .out())
                .doesNotContain("value files");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            plan --disk-micros 50                   | --disk-micros does not go with data that fits in memory
            plan --page-cache 1g --disk-micros 0    | --disk-micros must be from 0.001
            plan --profile paper --page-cache 1g    | --page-cache does not go with the paper's tree
            simulate --mix point=-1,update=2        | the weight of point must be from 0
            simulate --mix point=0                  | the mix has no operations
            plan --mix gets=1                       | unknown operation 'gets'
            plan --ycsb g                           | unknown workload 'g'
            plan --ycsb a --mix point=1             | --ycsb does not go with --mix
            plan --hit-rate 2                       | the hit rate must be from 0 to 1, not 2
            plan --column-share NaN                 | the share of columns must be from 0 to 1, not NaN
            plan --column-share 0.5                 | --column-share does not go with a keyspace
            calibrate --budget 8m --memtable 5m     | do not fit --budget
            plan --space-weight -1                  | the weight on space must be
            plan --tiered-levels 8                  | the number of tiered levels must be from 0 to 7
            plan --entries 0                        | the number of entries must be
            plan --ratio 4                          | --ratio does not go with CoLoM's tree
            plan --profile paper --columns 3        | --columns does not go with the paper's profile
            plan --profile paper --levels 99        | the number of levels must be from 1 to 32
            calibrate --value-bytes -1              | the bytes of a value must be
            calibrate --name t                      | --name does not go with generated data
            calibrate --store s --columns 3         | --columns does not go with --store
            bench model --workload b                | unknown workload 'b'
            bench paper --keys 10                   | 1,000 to 10,000,000 keys
            """)
    void wrongUsageIsRefusedByName(String arguments, String message) {
        colom((Object[]) arguments.split(" ")).refused(2, message);
    }

    @Test
    void badFilesAreRefused() throws IOException {
        Path profile = profile("here");
        Files.writeString(profile, Files.readString(profile).replaceFirst("vest.miss=.*", "vest.miss=fast"));

        colom("plan", "--profile", profile)
                .refused(1, "is not a sound profile: the field keyspace100.vest.miss is 'fast'");
        colom("plan", "--profile", files.resolve("absent")).refused(1, "no such file");
        colom("plan", "-P", profile).refused(2, "the workload file has none of readproportion");
        colom("simulate", "--html", files).refused(1, "cannot write");
        colom("calibrate", "--output", files).refused(1, "cannot write");
    }
}
