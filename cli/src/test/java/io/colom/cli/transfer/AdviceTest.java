package io.colom.cli.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.bench.Folders;
import io.colom.cli.input.Doubt;
import io.colom.testkit.command.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each doubt stops the import at its line, and every option that its message advises gets the file in. */
class AdviceTest extends TransferFixture {
    private static final Pattern ARGUMENT = Pattern.compile("(?:'[^']*'|\\\\.|[^ '\\\\])+");
    private static final Pattern QUOTING = Pattern.compile("'([^']*)'|\\\\(.)");

    /**
     * A file and what becomes of it. In all texts, a tilde ends a line.
     *
     * @param stored what the table was made from, with the key "id"; or nothing
     * @param tables what the table holds after each advised option, in the message's order
     */
    record Case(Doubt doubt, int line, String stored, List<String> options, String text, List<String> tables) {
        Case into(String earlierFile) {
            return new Case(doubt, line, earlierFile, options, text, tables);
        }

        Case with(String option) {
            return new Case(doubt, line, stored, List.of(option), text, tables);
        }
    }

    private static Case asks(Doubt doubt, int line, String text, String... tables) {
        return new Case(doubt, line, "", List.of(), text, List.of(tables));
    }

    static Stream<Case> splitting() {
        return Stream.of(
                asks(Doubt.ENCODING, 2, "n,a~1,Ìîñêâà~", "n,a~1,Москва~"),
                asks(Doubt.DELIMITER, 1, "a,b;c~d,e;f~", "a,\"b;c\"~d,\"e;f\"~", "\"a,b\",c~\"d,e\",f~"),
                asks(Doubt.DELIMITER, 1, "a b~ 1  2.5~", "a,b~1,2.5~", "a b~1  2.5~"),
                asks(Doubt.DELIMITER, 1, "a^b~1^2~", "a,b~1,2~", "\"a^b\"~1^2~"),
                asks(Doubt.QUOTE, 2, "a\tb~1\t\"x\" y~", "a,b~1,\"\"\"x\"\" y\"~"),
                asks(Doubt.QUOTE, 3, "a,b~1,y~3,\"x~4,z~", "a,b~1,y~3,\"\"\"x\"~4,z~"),
                asks(Doubt.QUOTE, 2, "a,b~1,\"x \\\"y\\\", z\"~", "a,b~1,\"x \"\"y\"\", z\"~"),
                asks(Doubt.QUOTE, 2, "a\tb~1\t\"x \\\"y\\\"\"~", "a,b~1,\"x \"\"y\"\"\"~"),
                asks(
                        Doubt.QUOTE_OVER_ROWS,
                        2,
                        "a\tb~1\t\"x~2\t7\"~",
                        "a,b~1,\"\"\"x\"~2,\"7\"\"\"~",
                        "a,b~1,\"x~2\t7\"~"),
                asks(Doubt.BACKSLASHES, 2, "a\tb~1\tx\\\\y~2\t\\N~", "a,b~1,x\\y~2,~", "a,b~1,x\\\\y~2,\\N~"));
    }

    static Stream<Case> layouts() {
        return Stream.of(
                asks(
                        Doubt.RECORDS,
                        1,
                        "{\"a\":{\"b\":[{\"v\":1},{\"v\":2}]}}",
                        "v~1~2~",
                        "a~\"{\"\"b\"\":[{\"\"v\"\":1},{\"\"v\"\":2}]}\"~"),
                asks(Doubt.RECORDS, 1, "{\"n\":1,\"a\":{\"v\":[5]}}", "n,a~1,\"{\"\"v\"\":[5]}\"~"),
                asks(Doubt.TITLE, 1, "Staff~a;b;c~x;y;z~", "a,b,c~x,y,z~", "Staff,c2,c3~a,b,c~x,y,z~"),
                asks(Doubt.TITLE, 1, "From,me~~a,b~1,2~", "a,b~1,2~"),
                asks(Doubt.TITLE, 1, "price~1,5~2,5~", "c1,c2~1,5~2,5~", "price~1.5~2.5~", "price,c2~1,5~2,5~"),
                asks(
                        Doubt.TITLE,
                        1,
                        "a,b~1,5,8~2,4,3~",
                        "c1,c2,c3~1,5,8~2,4,3~",
                        "c1,a,b~1,5,8~2,4,3~",
                        "a,b,c3~1,5,8~2,4,3~"),
                asks(Doubt.HEADER, 1, "land,2019~x,5~", "land,2019~x,5~", "c1,c2~land,2019~x,5~"),
                asks(Doubt.HEADER, 1, "a,x~b,x~", "a,x~b,x~", "c1,c2~a,x~b,x~"),
                asks(Doubt.HEADER, 1, "n,1,2,3~7,5,9,4~", "n,1,2,3~7,5,9,4~", "c1,c2,c3,c4~n,1,2,3~7,5,9,4~"),
                asks(Doubt.HEADER, 1, "id,b~y,z~", "id,a,b~w,x,~y,,z~", "id,a~id,b~w,x~y,z~")
                        .into("id,a~w,x~"),
                asks(
                        Doubt.UNITS,
                        2,
                        "a,w~s,kg~x,5~y,6~",
                        "a,w~x,5~y,6~",
                        "s,kg~x,5~y,6~",
                        "a,w~s,~x,5~y,6~",
                        "a,w~s,kg~x,5~y,6~"),
                asks(Doubt.UNITS, 2, "v,w~$,-~1,5~", "v,w~1,5~", "\"$\",\"-\"~1,5~", "v,w~$,-~1,5~"),
                asks(
                        Doubt.UNITS,
                        3,
                        "y,v~Made,2024-01-31~Unit,~7,5~",
                        "y,v~7,5~",
                        "Unit,c2~7,5~",
                        "y,v~Made,2024-01-31~Unit,~7,5~"),
                asks(Doubt.UNITS, 3, "p,v~Name,X~Day,~7,5~", "p,v~7,5~", "Day,c2~7,5~", "p,v~Name,X~Day,~7,5~"),
                asks(Doubt.HEADER, 1, ",0~0,5~1,7~", "c1,0~0,5~1,7~", "c1,c2~,0~0,5~1,7~"),
                asks(Doubt.HEADER, 1, "a,0-4,5-9~x,5,2~", "a,0-4,5-9~x,5,2~", "c1,c2,c3~a,0-4,5-9~x,5,2~"),
                asks(
                        Doubt.HEADER,
                        1,
                        "s,1,2,4,8,9,12~x,5,2,7,1,1,3~",
                        "s,1,2,4,8,9,12~x,5,2,7,1,1,3~",
                        "c1,c2,c3,c4,c5,c6,c7~s,1,2,4,8,9,12~x,5,2,7,1,1,3~"),
                asks(Doubt.HEADER, 1, "[[\"p\",\"x\"],[\"q\",\"y\"]]", "p,x~q,y~", "c1,c2~p,x~q,y~"));
    }

    static Stream<Case> firstRows() {
        return Stream.of(
                namesOrData("sample,400.5,410.2~a,0.1,0.2~", "c1,c2,c3~"),
                namesOrData("sample,400.5,410.2~a,95.1,96.2~b,94.5,97.5~", "c1,c2,c3~"),
                namesOrData("400.5,410.2~0.1,0.2~0.3,0.1~", "c1,c2~"),
                asks(
                        Doubt.HEADER,
                        1,
                        "s,2,5~a,1.5,4.5~b,2.5,6.5~c,0.5,3.5~",
                        "s,2,5~a,1.5,4.5~b,2.5,6.5~c,0.5,3.5~",
                        "c1,c2,c3~s,2.0,5.0~a,1.5,4.5~b,2.5,6.5~c,0.5,3.5~"),
                asks(Doubt.SPARSE_ROW, 1, "a,,~b,x,none~c,y,5~", "b,x,none~c,y,5~", "c1,c2,c3~a,,~b,x,none~c,y,5~"),
                asks(Doubt.SPARSE_ROW, 1, ",,7~b,x,none~c,y,5~", "b,x,none~c,y,5~", "c1,c2,c3~,,7~b,x,none~c,y,5~"),
                asks(Doubt.SPARSE_ROW, 1, "a,,~b,?,?~c,4,5~", "b,\"?\",\"?_2\"~c,4,5~", "c1,c2,c3~a,,~b,?,?~c,4,5~"),
                asks(Doubt.SPARSE_ROW, 1, "a,,~,,~b,x,u~c,y,v~", "b,x,u~c,y,v~", "c1,c2,c3~a,,~b,x,u~c,y,v~"),
                asks(Doubt.SPARSE_ROW, 1, "a~b,none~c,5~", "b,none~c,5~", "c1,c2~a,~b,none~c,5~"));
    }

    private static Case namesOrData(String text, String positions) {
        return asks(Doubt.HEADER, 1, text, text, positions + text);
    }

    static Stream<Case> dates() {
        return Stream.of(
                asks(Doubt.SHORT_YEAR, 2, "d~24-01-31~", "d~2031-01-24~", "d~2024-01-31~", "d~24-01-31~"),
                asks(Doubt.SHORT_YEAR, 2, "d~99/12/31~00/1/1~", "d~1999-12-31~2000-01-01~", "d~99/12/31~00/1/1~"),
                asks(Doubt.SHORT_YEAR, 2, "d~99-Jan-31~", "d~1999-01-31~", "d~99-Jan-31~"),
                asks(
                                Doubt.CLOCK_CHANGE,
                                2,
                                "d~2024-03-31 02:30 CET~",
                                "d~2024-03-31T01:30:00Z~",
                                "d~2024-03-31T00:30:00Z~",
                                "d~2024-03-31 02:30 CET~")
                        .with("--zone=CET=Europe/Paris"),
                asks(
                        Doubt.CLOCK_CHANGE,
                        2,
                        "d~10/27/2024 02:30 Europe/Paris~",
                        "d~2024-10-27T00:30:00Z~",
                        "d~2024-10-27T01:30:00Z~",
                        "d~10/27/2024 02:30 Europe/Paris~"));
    }

    static Stream<Case> oddRows() {
        return Stream.of(
                asks(Doubt.SECOND_HEADER, 3, "a,b~1,2~b,a~4,3~", "a,b~1,2~3,4~", "b,a~4,3~"),
                asks(Doubt.SECOND_HEADER, 3, "a,b~1,2~a,m,b~3,9,4~", "a,b,m~1,2,~3,4,9~", "a,m,b~3,9,4~"),
                asks(Doubt.SECOND_HEADER, 3, "t,a,b~1,2,5~t,b~3,7~", "t,a,b~1,2,5~3,,7~", "t,b~3,7~"),
                asks(Doubt.LONG_ROW, 3, "a~x~y, z~w~", "a~x~\"y, z\"~w~", "a,c2~x,~y,z~w,~"),
                asks(Doubt.REMARK, 3, "a,b~x,2~Source: us,~Draft,~", "a,b~x,2~", "a,b~x,2~Source: us,~Draft,~"),
                asks(
                        Doubt.REMARK,
                        5,
                        "a,b~x,2~Total,2~,~Draft,~",
                        "a,b~x,2~",
                        "a,b~x,2~Total,2~",
                        "a,b~x,2~Total,2~Draft,~"),
                asks(
                        Doubt.SECOND_HEADER,
                        3,
                        "a,b~x,2~a,b,c~y,4,5~z,7,9~",
                        "a,b,c~x,2,~y,4,5~z,7,9~",
                        "a,b,c~y,4,5~z,7,9~"),
                asks(Doubt.LONG_ROW, 2, "a,b~1,5,8~", "c1,a,b~1,5,8~", "a,b,c3~1,5,8~", "a,b~"),
                asks(Doubt.RECORDS, 1, "{\"n\":0,\"a\":[]}", "n,a~0,[]~"),
                asks(Doubt.SECOND_HEADER, 3, "a,b~p,q~b,a~s,r~", "a,b~p,q~r,s~", "b,a~s,r~", "c1,c2~p,q~b,a~s,r~"),
                asks(Doubt.LONG_ROW, 3, "a,b~1,2~3,4,5~6,8~", "a,b,c3~1,2,~3,4,5~6,8,~"),
                asks(Doubt.LONG_ROW, 1, "[[\"a\"],[1],[2,3]]", "a,c2~1,~2,3~"),
                asks(Doubt.SHORT_ROW, 3, "a,b~1,2~(1 row)~end~", "a,b~1,2~", "a,b~1,2~(1 row),~end,~"),
                asks(Doubt.SHORT_ROW, 3, "a,b,c~1,2,4~3,4", "a,b,c~1,2,4~", "a,b,c~1,2,4~3,4,~"),
                asks(Doubt.TOTALS, 3, "a,b~1,2~Total,2~", "a,b~1,2~", "a,b~1,2~Total,2~"));
    }

    static Stream<Case> values() {
        return Stream.of(
                asks(Doubt.STRAY, 3, "n,v~1,.5~2,***~", "n,v~1,0.5~2,~", "n,v~1,.5~2,***~"),
                asks(
                        Doubt.STRAY,
                        3,
                        "n,v~1,5~2,--~3,-~4,it's~5,6~6,7~",
                        "n,v~1,5~2,~3,~4,~5,6~6,7~",
                        "n,v~1,5~2,--~3,-~4,it's~5,6~6,7~"),
                asks(Doubt.STRAY, 3, "d~2024-01-31~2024-02-30~", "d~2024-01-31~~", "d~2024-01-31~2024-02-30~"),
                asks(Doubt.STRAY, 2, "d~13/01/2024~01/13/2024~", "d~13/01/2024~01/13/2024~"),
                asks(Doubt.STRAY, 3, "v~5.5~#REF!~#NUM!~#REF!~", "v~5.5~~~~", "v~5.5~#REF!~#NUM!~#REF!~"),
                asks(Doubt.STRAY, 3, "v~5~<1~<2~3 e~", "v~5~~~~", "v~5~<1~<2~3 e~"),
                asks(Doubt.PADDING, 2, "n,v~1,\" 1 \"~2,2~", "n,v~1,1~2,2~", "n,v~1,\" 1 \"~2,2~"),
                asks(Doubt.CODE, 3, "v~1.5~05~", "v~1.5~5.0~", "v~1.5~05~"),
                asks(Doubt.CODE, 2, "{\"v\":5}~{\"v\":\"007\"}~", "v~5~7~", "v~5~007~"),
                asks(Doubt.TRAILING_ZERO, 3, "a;b~x;1,10~y;1,100~", "a,b~x,1.1~y,1.1~", "a,b~x,\"1,10\"~y,\"1,100\"~"),
                asks(Doubt.AMOUNT, 2, "n,v~1,\"1,23,456\"~", "n,v~1,123456~", "n,v~1,\"1,23,456\"~"),
                asks(Doubt.AMOUNT, 2, "n,v~1,$5.50~2,(3)~", "n,v~1,5.5~2,-3.0~", "n,v~1,$5.50~2,(3)~"),
                asks(Doubt.QUOTED_VALUE, 2, "{\"v\":5}~{\"v\":\"9\"}~", "v~5~9~", "v~5~9~"),
                asks(Doubt.DECIMAL_MARK, 2, "a;b~x;1.200~", "a,b~x,1.2~", "a,b~x,1200~", "a,b~x,1.200~"),
                asks(Doubt.DECIMAL_MARK, 2, "a,b~x,\"1,5\"~", "a,b~x,1.5~", "a,b~x,\"1,5\"~"),
                asks(Doubt.LIST, 2, "a,b~\"100,200\",0.5~", "a,b~100200,0.5~", "a,b~\"100,200\",0.5~"),
                asks(Doubt.EXPONENT, 2, "a~7E2~12~", "a~700.0~12.0~", "a~7E2~12~"),
                asks(Doubt.TRAILING_ZERO, 3, "a~1.1~1.10~", "a~1.1~1.1~", "a~1.1~1.10~"),
                asks(Doubt.DIGITS, 2, "a~0.1000000000000000001~", "a~0.1~", "a~0.1000000000000000001~"),
                asks(Doubt.DATE_ORDER, 2, "d~01/02/2024~", "d~2024-02-01~", "d~2024-01-02~", "d~01/02/2024~"),
                asks(Doubt.SHORT_YEAR, 2, "d~31.01.24~", "d~2024-01-31~", "d~2031-01-24~", "d~31.01.24~"),
                asks(Doubt.SERIAL_DATE, 2, "day~45322~", "day~2024-01-31~", "day~45322~"),
                asks(
                        Doubt.SERIAL_DATE,
                        2,
                        "date~45322.4166666667~",
                        "date~2024-01-31T10:00:00Z~",
                        "date~45322.4166666667~"),
                asks(Doubt.QUOTED_VALUE, 1, "{\"v\":\"9.50\"}~", "v~9.5~", "v~9.50~"),
                asks(Doubt.ZONE, 2, "d~2024-07-01 10:00 PST~", "d~2024-07-01T18:00:00Z~", "d~2024-07-01 10:00 PST~"));
    }

    static Stream<Case> tables() {
        return Stream.of(
                asks(Doubt.DOUBLE_KEY, 2, "a~1.25~", "a~1.25~", "a~1.25~").with("--key=a"),
                asks(Doubt.MISFIT, 2, "a~1.5~", "a~1.5~", "a~1.5~").with("--type=a=long"),
                asks(Doubt.NEW_COLUMN, 1, "id,v,w~2,6,x~", "id,v,w~1,5,~2,6,x~").into("id,v~1,5~"),
                asks(Doubt.UNTYPED_COLUMN, 2, "id,v~2,9.50~", "id,v~1,~2,9.5~", "id,v~1,NA~2,9.50~")
                        .into("id,v~1,NA~"),
                asks(Doubt.MISFIT, 2, "id,v~2,5.5~", "id,v~1,5.0~2,5.5~", "id,v~1,5~2,5.5~")
                        .into("id,v~1,5~"),
                asks(Doubt.MISFIT, 2, "id,v~2,?~", "id,v~1,5~2,~", "id,v~1,5~2,?~")
                        .into("id,v~1,5~"),
                asks(Doubt.UNTYPED_COLUMN, 2, "id,v~2,9~", "id,v~1,~2,9~", "id,v~1,-~2,9~")
                        .into("id,v~1,-~"),
                asks(Doubt.CODE, 2, "id,v~2,01067~", "id,v~1,10115~2,1067~", "id,v~1,10115~2,01067~")
                        .into("id,v~1,10115~"),
                asks(Doubt.BLANKING, 2, "id,b~1,z~", "id,a,b~1,x,z~", "id,a,b~1,,z~")
                        .into("id,a,b~1,x,y~"));
    }

    static Stream<Case> cases() {
        return Stream.of(splitting(), layouts(), firstRows(), oddRows(), values(), dates(), tables())
                .flatMap(cases -> cases);
    }

    @Test
    void everyDoubtHasACase() {
        assertThat(cases().map(Case::doubt)).contains(Doubt.values());
    }

    @ParameterizedTest
    @MethodSource("cases")
    void everyAdvisedOptionGetsTheFileIn(Case sample) throws IOException {
        Path file = file("sample", sample.text.replace('~', '\n').getBytes(ISO_8859_1));
        reset(sample);
        String before = sample.stored.isEmpty() ? "" : exported();
        Outcome refusal = importFile("t", file, sample.options.toArray());
        refusal.refused(1, sample.doubt.cause());
        assertThat(refusal.err()).containsPattern("line " + sample.line + "\\b");
        if (before.isEmpty()) {
            assertThat(store()).doesNotExist();
        } else {
            assertThat(exported()).isEqualTo(before);
        }

        List<String> advice =
                refusal.err().lines().filter(line -> line.startsWith("  --")).toList();
        assertThat(advice).hasSameSizeAs(sample.tables);
        for (int i = 0; i < advice.size(); i++) {
            reset(sample);
            succeeded(importFile(
                    "t",
                    file,
                    Stream.concat(sample.options.stream(), arguments(advice.get(i)))
                            .toArray()));
            assertThat(exported().replace('\n', '~')).as(advice.get(i)).isEqualTo(sample.tables.get(i));
        }
    }

    private void reset(Case sample) throws IOException {
        Folders.delete(store());
        if (!sample.stored.isEmpty()) {
            imports(sample.stored.replace('~', '\n'), "--key=id");
        }
    }

    /** Splits a line of advice as a shell would. Only the name of an encoding is left for the user to fill in. */
    private static Stream<String> arguments(String line) {
        return ARGUMENT.matcher(line.substring(0, line.indexOf("  # ")).replace("NAME", "windows-1251"))
                .results()
                .map(word -> QUOTING.matcher(word.group()).replaceAll("$1$2"));
    }
}
