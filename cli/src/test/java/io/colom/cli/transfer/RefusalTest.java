package io.colom.cli.transfer;

import static io.colom.testkit.command.Outcome.colom;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that cannot be read at all. */
class RefusalTest extends TransferFixture {
    static Stream<Arguments> faults() {
        return Stream.of(
                arguments("", "is empty"),
                arguments("a,b\n1,\"x\ny\"\n3,4,5\n", "line 4 has more fields"),
                arguments("{\"a\":1}\n{\"a\":}\n", "line 2, character 6: bad JSON"),
                arguments("{\"a\":1}\n{\"a\":", "line 2"),
                arguments("{\"a\":1}\n7\n", "line 2: a row must be a JSON object"),
                arguments("{\"a\":1,\"a\":2}\n", "line 1: the object has two fields named 'a'"),
                arguments("{\"a\":\"\\ud800\"}\n", "line 1"),
                arguments("PK\3\4", "an Excel workbook"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFaultIsNamed(String text, String message) {
        refused(tryImport(text), message);
    }

    @Test
    void limitsAreKept() {
        String half = "x".repeat(4_000_001);
        String fields =
                IntStream.range(0, 4097).mapToObj(i -> "\"k" + i + "\":1").collect(Collectors.joining(","));

        refused(tryImport("a,b\n" + half + "," + half, "--delimiter=,"), "line 2", "8000000 characters");
        refused(tryImport("{\"a\":\"" + half + "\",\"b\":[\"" + half + "\"]}"), "line 1", "8000000 characters");
        refused(tryImport("a,".repeat(4096) + "a\n"), "at most 4096 columns");
        refused(tryImport("{" + fields + "}"), "at most 4096 columns");
    }

    @Test
    void keysMustBeFitToBeKeys() {
        refused(tryImport("a,b\n1,2\n,3\n", "--key=a"), "line 3, column 'a'", "part of the key");
        refused(tryImport("a,b\n1.5,2\n", "--key=a"), "DOUBLE", "--type a=");
        refused(tryImport("a,b\n1,2\n", "--key=c"), "--key names a column 'c', but the file has 'a', 'b'");
        refused(tryImport("a,b\n1,2\n", "--type=c=int"), "--type names a column 'c'");
    }

    @Test
    void anUnknownEncodingIsNotTakenForWindows1252() {
        Path russian = file("russian", "n,name\n1,Москва\n".getBytes(Charset.forName("windows-1251")));
        Path mixed = file("mixed", "n,name\n1,Ã©\n2,é\n".getBytes(ISO_8859_1));

        refused(importFile("t", mixed), "line 2 is not text", "--encoding");
        refused(importFile("t", russian), "line 2 is not text", "--encoding");
        succeeded(importFile("t", russian, "--encoding", "windows-1251"));
        assertThat(column("name")).containsExactly("Москва");
    }

    @Test
    void aGzipFileMustBeWhole() throws IOException {
        byte[] whole = gzip("a,b\n1,2\n");

        refused(importFile("t", file("cut", Arrays.copyOf(whole, whole.length - 3))), "cut short");
        refused(importFile("t", file("cut", Arrays.copyOf(whole, 4))), "cut short");
        byte[] laterMemberCut = Bytes.concat(whole, Arrays.copyOf(gzip("3,4\n"), 6));
        refused(importFile("t", file("cut", laterMemberCut)), "cut short");

        succeeded(importFile("t", file("joined", Bytes.concat(whole, gzip("3,4\n")))));
        assertThat(column("a")).containsExactly(1L, 3L);
    }

    @Test
    void filesMustBeWhatTheyAreGivenAs() {
        refused(importFile("t", dir.resolve("absent")), "no such file");
        refused(importFile("t", dir), "is a folder");
        refused(tryImport("a\n1\n", "--schema", file("schema", "a,b".getBytes(UTF_8))), "is not a schema");
        refused(tryImport("a\n1\n", "--schema", file("schema", "{}".getBytes(UTF_8))), "no array \"key\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--type=a",
                "--type=a=float",
                "--key=a,A",
                "--delimiter=ab",
                "--encoding=none",
                "--skip=-1",
                "--footer=101",
                "--dates=ydm",
                "--units=-1",
                "--zone=PST=west"
            })
    void aBadOptionIsWrongUsage(String option) {
        tryImport("a\n1\n", option).refused(2, "colom import --help");

        assertThat(store()).doesNotExist();
    }

    @Test
    void onlyTheFoldersThatAFailedImportMadeAreRemoved() throws IOException {
        Path bad = file("bad", "a,b\n1,2\n,3\n".getBytes(UTF_8));
        Path empty = Files.createDirectory(dir.resolve("empty"));

        colom("import", empty.resolve("new/store"), "t", bad, "--key=a").refused(1, "line 3");
        colom("import", empty, "t", bad, "--key=a").refused(1, "line 3");
        colom("import", dir, "t", bad).refused(1, "not a CoLoM store");

        assertThat(empty).isEmptyDirectory();
        assertThat(bad).exists();
    }
}
