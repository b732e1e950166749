package io.colom.cli.transfer;

import static io.colom.testkit.command.Outcome.colomReading;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Type;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, saved in the many ways that people and programs save it. */
class SavedFilesTest extends TransferFixture {
    private static final String CLEAN = """
            id,name,price,day
            1,Zoë,1234.5,2024-01-02
            2,café €,-0.25,2024-03-15
            """;
    private static final String SEMICOLONS = CLEAN.replace(',', ';');
    private static final String JSON = """
            {"id": 1, "name": "Zo\\u00eb", "price": 1234.5, "day": "2024-01-02"}
            {"day": "2024-03-15", "price": -2.5e-1, "name": "café €", "id": 2}
            """;
    private static final Contents TABLE = new Contents(
            Schema.builder()
                    .key("id", Type.LONG)
                    .column("name", Type.STRING)
                    .column("price", Type.DOUBLE)
                    .column("day", Type.DATE)
                    .build(),
            List.of(
                    Row.of(1L, "Zoë", 1234.5, LocalDate.of(2024, 1, 2)),
                    Row.of(2L, "café €", -0.25, LocalDate.of(2024, 3, 15))));

    static Stream<Arguments> files() throws IOException {
        return Stream.of(
                saved("clean", CLEAN),
                argumentSet("gzip", (Object) gzip(CLEAN)),
                encoded("\ufeff", "UTF-8"),
                encoded("\ufeff", "UTF-16LE"),
                encoded("\ufeff", "UTF-16BE"),
                encoded("\ufeff", "UTF-32LE"),
                encoded("", "UTF-16LE"),
                encoded("", "windows-1252"),
                saved("CRLF", CLEAN.replace("\n", "\r\n")),
                saved("CR", CLEAN.replace("\n", "\r")),
                saved("no final newline", CLEAN.strip()),
                saved("tabs", CLEAN.replace(',', '\t')),
                saved("bars", CLEAN.replace(',', '|')),
                saved("semicolons", SEMICOLONS),
                saved("decimal commas", SEMICOLONS.replace('.', ',')),
                saved("thousands points", SEMICOLONS.replace('.', ',').replace("1234", "1.234")),
                saved("thousands spaces", SEMICOLONS.replace('.', ',').replace("1234", "1\u00a0234")),
                saved("thousands commas", CLEAN.replace("1234.5", "\"1,234.5\"")),
                saved("delimiter line", "sep=;\n" + SEMICOLONS),
                saved("title", "Sales, by day\n\n" + CLEAN),
                saved("padded title", "Sales,,,\n,,,\n" + CLEAN),
                saved("comments", "# Made: today\n# By: a, b, c, d\n" + CLEAN),
                saved("two header rows", "Who,,What,\n" + CLEAN),
                saved("underlined header", CLEAN.replaceFirst("\n", "\n--,----,-----,---\n")),
                saved("blank rows", "\n" + CLEAN.replace("\n", "\n  \n") + ",,,\n\n"),
                saved("padded cells", CLEAN.replace(",", " ,\u00a0 ")),
                saved("all quoted", CLEAN.replaceAll("[^,\n]+", " \"$0\"")),
                saved("trailing delimiters", CLEAN.replace("\n", ",\n")),
                saved("day first", CLEAN.replaceAll("2024-(..)-(..)", "$2/$1/2024")),
                saved("month first", CLEAN.replaceAll("2024-0(.)-0?(..?)", "$1/$2/2024")),
                saved("dotted dates", CLEAN.replaceAll("2024-(..)-(..)", "$2.$1.2024")),
                saved("files joined", CLEAN.replace("2,café", "\ufeffid,name,price,day\n2,café")),
                saved("annotations", "#type,string,double,date\n#group,false,false,true\n" + CLEAN),
                saved("details above", "Source,Shop,\n\nUpdated,2024-06-28,\n\n" + CLEAN),
                saved("JSON rows as arrays", """
                        [["id", "name", "price", "day"],
                         [1, "Zoë", 1234.5, "2024-01-02"], [2, "café €", -0.25, "2024-03-15"]]"""),
                saved("JSON Lines", JSON),
                saved("JSON array", "[\n" + JSON.replaceFirst("\n", ",\n") + "]"));
    }

    private static Arguments saved(String how, String text) {
        return argumentSet(how, (Object) text.getBytes(UTF_8));
    }

    private static Arguments encoded(String mark, String charset) {
        String how = charset + (mark.isEmpty() ? "" : " with a mark");
        return argumentSet(how, (Object) (mark + CLEAN).getBytes(Charset.forName(charset)));
    }

    @ParameterizedTest
    @MethodSource("files")
    void givesTheSameTable(byte[] bytes) {
        succeeded(importFile("t", file("input", bytes), "--key", "id"));

        assertThat(contents("t")).isEqualTo(TABLE);
    }

    @Test
    void standardInputMayBeGzipToo() throws IOException {
        succeeded(colomReading(new ByteArrayInputStream(gzip(JSON)), "import", store(), "t", "-", "--key", "id"));

        assertThat(contents("t")).isEqualTo(TABLE);
    }

    @Test
    void whatIsLeftOutIsReported() {
        assertThat(imports("Sales\n\n" + CLEAN).err()).contains("the table starts on line 3", "'Sales'", "--skip");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "windows-1252"})
    void theEncodingMayShowOnlyFarIntoTheFile(String charset) {
        String text = "n,name\n" + "1,plain\n".repeat(20_000) + "2,Größe\n";
        succeeded(importFile("t", file("input", text.getBytes(Charset.forName(charset))), "--key=n"));

        assertThat(column("name")).containsExactly("plain", "Größe");
    }

    static Stream<Arguments> shapes() {
        return Stream.of(
                arguments("v,f,v,V\n1,a,2,3\n", "v,f,v_2,V_3\n1,a,2,3\n"),
                arguments("{\"t\":1.5}\n{\"T\":7}\n", "t,T_2\n1.5,\n,7\n"),
                arguments("id,a,b\n1,x,y\n2,z\n3\n4,u,v\n", "id,a,b\n1,x,y\n2,z,\n3,,\n4,u,v\n"),
                arguments("x\ty\nann\t1\t2\nbob\t3\t5\n", "c1,x,y\nann,1,2\nbob,3,5\n"),
                arguments("\"x\" \"y\"\n\"1\" 1.5 \"a b\"\n\"2\" 2.5 \"c\"\n", "c1,x,y\n1,1.5,a b\n2,2.5,c\n"),
                arguments("name,n\nann,1\nbob,\n", "name,n\nann,1\nbob,\n"),
                arguments("a,400.5,410.2\nb,380.1,455.5\n", "c1,c2,c3\na,400.5,410.2\nb,380.1,455.5\n"),
                arguments("1,900\n2,5\n3,6\n", "c1,c2\n1,900\n2,5\n3,6\n"),
                arguments("a,0,0\nb,51,72\nc,52,71\n", "c1,c2,c3\na,0,0\nb,51,72\nc,52,71\n"),
                arguments("#a1,4\n#a2,5,8\n#a3,3,9\n", "c1,c2,c3\n#a1,4,\n#a2,5,8\n#a3,3,9\n"),
                arguments("Staff\n\nname,age\nann,5\n", "name,age\nann,5\n"),
                arguments("Staff,,\nname,age,pay\nann,5,7\n", "name,age,pay\nann,5,7\n"),
                arguments("item,202311,202312\nnut,3,9\n", "item,202311,202312\nnut,3,9\n"),
                arguments("land,1/30/2024,1/31/2024\nx,3,9\n", "land,\"1/30/2024\",\"1/31/2024\"\nx,3,9\n"));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void aClearShapeNeedsNoOption(String text, String table) {
        imports(text);

        assertThat(exported()).isEqualTo(table);
    }

    @Test
    void aCommentMarkBeforeTheNamesIsNoColumn() {
        imports("# made by our own tool\n# x y\n1 5\n2 7\n", "--delimiter=spaces");

        assertThat(exported()).isEqualTo("x,y\n1,5\n2,7\n");
    }

    @Test
    void eachOfSeveralHeadersPlacesItsOwnRows() {
        imports("a,b\n1,2\nb,m,a\n4,9,3\na,b\n5,6\n", "--ragged");

        assertThat(exported()).isEqualTo("a,b,m\n1,2,\n3,4,9\n5,6,\n");
    }

    @Test
    void rowsAfterAPageOfDetailsAreAdvised() {
        String text = "[{\"page\":1},[{\"v\":5},{\"v\":7}]]";
        refused(tryImport(text), "not an array", "--records /1");
        imports(text, "--records=/1");

        assertThat(column("v")).containsExactly(5L, 7L);
    }

    @Test
    void aStatedDecimalCommaIsNoDelimiter() {
        imports("1,5\n2,25\n", "--decimal=comma");

        assertThat(column("c1")).containsExactly(1.5, 2.25);
    }

    @Test
    void aFileWithoutAHeaderLosesNoRow() {
        imports("1,,x\n2,5,y\n");

        assertThat(column("c1")).containsExactly(1L, 2L);
        assertThat(column("c2")).containsExactly(null, 5L);
    }

    @Test
    void decimalCommasNeedNoHeaderToBeSeen() {
        imports("1,5;2,5\n3,5;4,5\n");

        assertThat(rows()).containsExactly(Row.of(1L, 1.5, 2.5), Row.of(2L, 3.5, 4.5));
    }

    @Test
    void aStrayDelimiterMakesNoColumn() {
        imports("name\nab\nc;d\nef\n");

        assertThat(column("name")).containsExactly("ab", "c;d", "ef");
    }

    @Test
    void aColumnWithoutANameIsNamedByItsPosition() {
        imports(",name\n0,a\n1,b\n");

        assertThat(column("c1")).containsExactly(0L, 1L);
    }
}
