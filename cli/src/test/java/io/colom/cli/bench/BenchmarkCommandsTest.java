package io.colom.cli.bench;

import static io.colom.cli.bench.ToyRuns.measure;
import static io.colom.testkit.command.Outcome.colom;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.colom.testkit.command.Outcome;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchmarkCommandsTest {
    @TempDir
    Path work;

    @TempDir
    Path files;

    @BeforeEach
    void leaveAFileInTheWorkingFolder() throws IOException {
        Files.writeString(work.resolve("colom"), "the user's");
    }

    @AfterEach
    void theWorkingFolderIsAsItWas() {
        assertThat(work.toFile().list()).containsExactly("colom");
        assertThat(work.resolve("colom")).hasContent("the user's");
    }

    @Test
    void ycsbRunsEveryWorkloadOnEveryEngine() throws IOException {
        Outcome outcome = run("ycsb --records 2000 --operations 500 --threads 2 --formats vest"
                + " -p dataintegrity=true -p colom.memtablebytes=256k");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.err()).contains("rocksdb: f: 500 operations").doesNotContain("WARNING");
        assertThat(outcome.out())
                .containsPattern("workload +colom +rocksdb +noop +colom/rocksdb")
                .containsPattern("\nf +ops/s( +[\\d,]+){3} +[\\d.]+x\n")
                .containsPattern("colom levels: L\\d VEST")
                .contains("p99", "disk");
        assertThat(results()).hasSize(3 * 7).allSatisfy(result -> {
            boolean load = result.required("workload").asText().equals("load");
            assertThat(result.required("engine").asText()).isIn("colom", "rocksdb", "noop");
            assertThat(result.required("operations").asLong()).isEqualTo(load ? 2000 : 500);
            assertThat(result.required("failed").asLong()).isZero();
            assertThat(result.required("opsPerSecond").asDouble()).isPositive();
            assertThat(result.required("p99Micros").asDouble()).isPositive();
        });
    }

    @ParameterizedTest
    @CsvSource({"ISO-8859-1, false", "UTF-8, true", "UTF-16LE, true"})
    void theFirstLineOfAWorkloadFileIsReadHoweverItWasSaved(Charset charset, boolean marked) throws IOException {
        Path file = Files.writeString(files.resolve("mix"), (marked ? "\uFEFF" : "") + "recordcount=-7\n", charset);

        run("ycsb -P", file).refused(2, "recordcount=-7: expected a whole number");
    }

    @Test
    void ycsbRunsTheMixOfAWorkloadFileUnderTheCommandLinesSizes() throws IOException {
        Path file = Files.writeString(files.resolve("mix"), """
                recordcount=1000
                operationcount=1
                readproportion=0.5
                updateproportion=0
                insertproportion=0.5
                """);
        Outcome outcome = run("ycsb --engine colom -p operationcount=2 --operations 10000 -P", file);

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(results())
                .map(result -> result.get("workload").asText() + " " + result.get("operations"))
                .containsExactly("load 1000", "custom 10000");
    }

    @Test
    void aFailedOperationFailsTheRun() throws IOException {
        // The padding makes every key longer than the store allows.
        Outcome outcome = run("ycsb --engine colom --records 10 --operations 1 -p zeropadding=70000");

        assertThat(outcome.status()).isOne();
        assertThat(outcome.err())
                .contains("insert failed", "1 of 1 operations failed on colom in workload load")
                .doesNotContain("\tat ");
        assertThat(results()).map(result -> result.get("failed").asLong()).containsExactly(1L);
    }

    @Test
    void whatAFailingJvmSaysIsShown() {
        Outcome outcome = run("ycsb --engine colom --jvm-option=-XX:+NoSuchOption");

        outcome.refused(1, "Unrecognized VM option 'NoSuchOption'");
    }

    @Test
    void keysComparesWithRocksDb() throws IOException {
        Outcome outcome = run("bench keys --keys 4000 --rounds 1 --shape random --engine colom,rocksdb,lmdb"
                + " -p colom.memtablebytes=128k");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out())
                .containsPattern("\ngets/s +[\\d,]+ +[\\d.]+x +[\\d,]+ +[\\d,]+ +[\\d.]+x\n")
                .contains("entries backwards/s", "SYNC puts/s", "p99.9 of put", "bytes a row", "10x the keys");
        assertThat(results())
                .filteredOn(result -> result.get("measure").asText().equals("absent gets/s"))
                .map(result -> result.get("column").asText())
                .containsExactly("colom", "rocksdb", "lmdb");
    }

    @Test
    void ycsbIsRepeatedForItsSpread() throws IOException {
        Outcome outcome = run("bench ycsb -p recordcount=100 --operations 100 --threads 3 --rounds 2");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out())
                .contains("load, operations/s", "f, operations/s", "geometric mean", "100 records, 3 threads");
        assertThat(results())
                .hasSize(18)
                .allSatisfy(result -> assertThat(result.get("samples")).hasSize(2));
    }

    @Test
    void formatsComparesVestWithSstable() throws IOException {
        Outcome outcome = run("bench formats --keys 1000 --rounds 1 --millis 1");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out()).containsPattern("point lookup, ns +[\\d,.]+ +[\\d,.]+ +[\\d.]+x\n");
        assertThat(results()).map(result -> result.get("format").asText()).containsExactly("SSTABLE", "VEST");
    }

    @Test
    void memoryReadsEverythingBack() {
        Outcome outcome = run("bench memory --keys 50000 --shape sequential --heap 32m --budget 8m");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out()).containsPattern("entries read back +50,000").contains("heap 32 MiB, budget 8 MiB");
    }

    @Test
    void updatesChecksEveryCounterOfBothEngines() {
        Outcome outcome = run("bench updates --operations 4000 --stores 5 --rounds 1");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out()).containsPattern("transactions .* [0-9.]+x").contains("5 stores of 800 entries");
    }

    @Test
    void feedChecksTheReplicaAndTheFollowerOfBothEngines() {
        Outcome outcome = run("bench feed --puts 2000 --rounds 1");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out())
                .containsPattern("microseconds to refresh .* [0-9.]+x")
                .contains("2,000 puts");
    }

    @Test
    void jdbcChecksTheAnswersOfAllThreeEngines() {
        Outcome outcome = run("bench jdbc --rows 1000 --rounds 1");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out())
                .containsPattern("lookups by index( +[0-9,.]+){3} +[0-9.]+x")
                .contains("1,000 rows");
    }

    @Test
    void enduranceChecksItsAnswersAndReportsAllItsParts() throws IOException {
        Outcome outcome = run("bench endurance --keys 2000 --heap 32m --budget 1m");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out())
                .contains("2,000 entries, replaced ten times", "period 10", "100 range deletions", "heads of 2 queues");
        assertThat(new ObjectMapper()
                        .readTree(files.resolve("results.json").toFile())
                        .at("/churn/liveBytes")
                        .asLong())
                .isEqualTo(2000 * 144);
    }

    @Test
    void enduranceMeasuresTheCliffsByThemselves() throws IOException {
        Outcome outcome = run("bench endurance --cliffs --keys 2000");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out())
                .contains("a drop beside a merge", "tail of a queue, snapshot open", "get under -XX:UseAVX=0")
                .doesNotContain("replaced ten times");
        assertThat(new ObjectMapper()
                        .readTree(files.resolve("results.json").toFile())
                        .get("cliffs"))
                .hasSize(19)
                .allMatch(cliff ->
                        cliff.get("hard").asDouble() > 0 && cliff.get("easy").asDouble() > 0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ycsb --workload a,g                    | unknown workload 'g'
            ycsb --workload a,A                    | named twice
            ycsb --engine leveldb                  | unknown engine 'leveldb'
            ycsb --formats rows                    | expected one of adaptive, hybrid, sstable, vest
            bench formats --keys 5                 | 100 to 10,000,000 keys
            ycsb --records 0                       | not a whole number
            ycsb --threads many                    | not a whole number
            ycsb -p recordcount=-1                 | recordcount=-1
            ycsb -p readproportion=half            | readproportion=half
            ycsb --workload c -p readproportion=0  | has no operations
            ycsb -p requestdistribution=odd        | Unknown request distribution
            ycsb -p target=100                     | stock YCSB client
            ycsb -p colom.dir=x                    | use --dir
            ycsb -p colom.memtablebytes=big        | colom.memtablebytes=big
            ycsb -p rocksdb.cache=1                | no such property
            ycsb -p dataintegrity=true -p fieldlengthdistribution=uniform | needs fieldlengthdistribution=constant
            bench keys --engine noop               | unknown engine 'noop'
            bench keys --shape round               | --shape
            bench keys --keys 5                    | from 1000 to
            bench keys --engine lmdb --only puts   | none of these engines
            bench --rounds 1 keys                  | options go after 'keys'
            bench keys -p colom.formats=vest       | choose the formats
            bench -p colom.durability=sync         | Unknown options: '-p'
            bench memory --heap huge               | expected a size
            bench endurance --keys 5               | at least 1000 keys
            bench endurance -p colom.formats=vest  | Unknown options: '-p'
            """)
    void wrongUsageIsRefusedBeforeAnythingRuns(String command, String message) {
        run(command).refused(2, message);
    }

    @Test
    void unusableFilesAreRefusedBeforeAnythingRuns() {
        run("ycsb -P", files.resolve("absent")).refused(1, "absent: no such file");
        colom("ycsb", "--dir", work, "--json", files.resolve("absent/out.json")).refused(1, "cannot write");
        colom("ycsb", "--dir", work.resolve("colom")).refused(1, "a file is in the way");
    }

    private Outcome run(String words, Object... more) {
        List<Object> arguments = new ArrayList<>(List.of(more));
        arguments.addAll(List.of("--dir", work, "--json", files.resolve("results.json")));
        return measure(words, arguments.toArray());
    }

    private JsonNode results() throws IOException {
        return new ObjectMapper()
                .readTree(files.resolve("results.json").toFile())
                .required("results");
    }
}
