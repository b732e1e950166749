package io.colom.tests.transfer;

import static io.colom.tests.cli.Outcome.colom;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.colom.table.Row;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that cannot be read without a guess, or at all. */
class RefusalTest extends TransferFixture {
    static Stream<Arguments> ambiguities() {
        LocalDate february = LocalDate.of(2024, 2, 1);
        return Stream.of(
                arguments("d\n01/02/2024\n", "line 2, column 'd'", "--dates=dmy", Row.of(1L, february)),
                arguments("d\n2/1/24\n", "line 2, column 'd'", "--dates=mdy", Row.of(1L, february)),
                arguments("a;b\nx;1.200\n", "line 2, column 'b'", "--decimal=comma", Row.of(1L, "x", 1200L)),
                arguments("a,b\nx,\"1,200\"\n", "line 2, column 'b'", "--decimal=point", Row.of(1L, "x", 1200L)),
                arguments("a,b\nx,\"1,5\"\n", "line 2, column 'b'", "--type=b=string", Row.of(1L, "x", "1,5")),
                arguments("land,2019\nx,5\n", "line 1, column 2", "--header", Row.of(1L, "x", 5L)),
                arguments("a,x\nb,x\n", "line 1, column 2", "--no-header", Row.of(1L, "a", "x")),
                arguments("Staff\nname,town\nx,y\n", "line 1, column 1", "--skip=1", Row.of(1L, "x", "y")),
                arguments("From,me\n\na,b\n1,2\n", "line 1, column 1", "--skip=2", Row.of(1L, 1L, 2L)),
                arguments("price\n1,5\n2,5\n", "line 1, column 1", "--delimiter=;", Row.of(1L, 1.5)),
                arguments("a,b;c\nd,e;f\n", "line 1", "--delimiter=;", Row.of(1L, "d,e", "f")),
                arguments("a,b\n1,2\nTotal,2\n", "line 3", "--footer=1", Row.of(1L, 1L, 2L)),
                arguments("a,b\n1,2\nTotal,2\n", "line 3", "--footer=0", Row.of(1L, "1", 2L)),
                arguments("a,b\n1,2\n(1 row)\n", "line 3", "--footer=1", Row.of(1L, 1L, 2L)),
                arguments("a\tb\n1\t\"x\" y\n", "line 2, column 2", "--no-quotes", Row.of(1L, 1L, "\"x\" y")));
    }

    @ParameterizedTest
    @MethodSource("ambiguities")
    void theMessageNamesTheOptionThatSettlesIt(String text, String place, String option, Row first) {
        refused(tryImport(text), place, option.split("=")[0]);

        imports(text, option);
        assertThat(rows()).startsWith(first);
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                arguments("", "is empty"),
                arguments("a,b\n1,2\n3\n4,5\n", "line 3 has 1 field, but line 1 has 2"),
                arguments("a,b\n1,\"x\ny\"\n3,4,5\n", "line 4 has 3 fields"),
                arguments("a,b\n1,2\n3,\"x\n4,5\n", "line 3, column 2: a quote is never closed"),
                arguments("a,b\n1,2\nx,y,z\n3,4,5\n6,7,8\n", "line 1, column 1: 'a' may be a title"),
                arguments("a,A\n1,2\n", "columns 1 and 2 are both named 'A'"),
                arguments("{\"a\":1}\n{\"a\":}\n", "line 2, character 6: bad JSON"),
                arguments("{\"a\":1}\n{\"a\":", "line 2"),
                arguments("{\"a\":1}\n7\n", "line 2: a row must be a JSON object"),
                arguments("{\"a\":1,\"A\":2}\n", "line 1: the object has two fields named 'A'"),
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

        refused(importFile("t", mixed), "line 3 is not UTF-8", "--encoding");
        refused(importFile("t", russian), "line 2 is not UTF-8", "--encoding");
        succeeded(importFile("t", russian, "--encoding", "windows-1251"));
        assertThat(column("name")).containsExactly("Москва");
    }

    @Test
    void aGzipFileMustBeWhole() throws IOException {
        byte[] whole = gzip("a,b\n1,2\n");

        refused(importFile("t", file("cut", Arrays.copyOf(whole, whole.length - 3))), "cut short");
        refused(importFile("t", file("cut", Arrays.copyOf(whole, 4))), "cut short");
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
                "--dates=ydm"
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
