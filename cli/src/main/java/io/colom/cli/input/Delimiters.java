package io.colom.cli.input;

import io.colom.cli.spelling.CellShape;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Numeral;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the delimiter that makes the best table of a file. */
final class Delimiters {
    private static final List<String> CANDIDATES = List.of("\t", ",", ";", "|");
    private static final List<String> RARE = List.of("^", "~", "\001", "\037");
    private static final Comparator<Sample> BEST_FIRST = Comparator.comparingDouble(Sample::regularity)
            .thenComparingDouble(Sample::figureShare)
            .reversed();

    private Delimiters() {}

    static Sample bestSample(Text text, ReadOptions options, int skipLines, Expectation expected) throws IOException {
        List<Sample> samples = new ArrayList<>();
        for (String delimiter : CANDIDATES) {
            Sample sample = new Sample(text, options.dialect(delimiter), skipLines);
            if (sample.width > 1 && sample.rows.getFirst().width() > 1 && expected.isHeader(sample.rows.getFirst())) {
                return sample;
            }
            samples.add(sample);
        }
        Sample bySemicolons = samples.get(CANDIDATES.indexOf(";"));
        Sample byCommas = samples.get(CANDIDATES.indexOf(","));
        if (options.decimalMark == DecimalMark.COMMA && byCommas.width > 1 && hasOnlyDecimalCommas(bySemicolons)) {
            return bySemicolons;
        }
        List<Sample> tables = samples.stream()
                .filter(sample -> sample.width > 1)
                .sorted(BEST_FIRST)
                .toList();
        if (tables.isEmpty()) {
            boolean isKnown = !byCommas.rows.isEmpty() && expected.isHeader(byCommas.rows.getFirst());
            return isKnown ? byCommas : withoutUsualDelimiter(byCommas, text, options, skipLines);
        }
        Sample best = tables.getFirst();
        // Text has commas and semicolons of its own, but hardly a tab in every row.
        if (tables.size() > 1 && best.dialect.separator() != '\t' && BEST_FIRST.compare(best, tables.get(1)) == 0) {
            throw either(best, tables.get(1));
        }
        return best;
    }

    private static Sample withoutUsualDelimiter(Sample whole, Text text, ReadOptions options, int skipLines)
            throws IOException {
        Sample bySpaces = new Sample(text, options.dialect(Dialect.SPACES), skipLines);
        if (whole.rows.isEmpty()) {
            // Several quoted names in a line, as R writes them, can be split in no other way.
            boolean hasQuotedNames = !bySpaces.rows.isEmpty()
                    && bySpaces.rows.getFirst().cells().stream().allMatch(cell -> cell.kind() == Cell.Kind.QUOTED);
            return hasQuotedNames ? bySpaces : whole;
        }
        for (String delimiter : RARE) {
            Sample sample = new Sample(text, options.dialect(delimiter), skipLines);
            if (sample.width > 1 && sample.regularity() == 1) {
                throw either(sample, whole);
            }
        }
        if (isTable(bySpaces, whole)) {
            throw either(bySpaces, whole);
        }
        return whole;
    }

    private static boolean hasOnlyDecimalCommas(Sample sample) {
        return !sample.rows.isEmpty()
                && sample.rows.stream()
                        .flatMap(row -> row.cells().stream())
                        .map(Cell::text)
                        .allMatch(cell -> !cell.contains(",") || Numeral.parse(cell, DecimalMark.COMMA) != null);
    }

    /** Whether spaces split lines that are not dates so evenly that a column of numbers comes out. */
    private static boolean isTable(Sample bySpaces, Sample whole) {
        List<InputRow> body = bySpaces.rows.stream()
                .skip(bySpaces.rows.size() > 1 ? 1 : 0)
                .filter(row -> !row.cell(0).text().startsWith("#"))
                .toList();
        List<InputRow> even =
                body.stream().filter(row -> row.width() == bySpaces.width).toList();
        return bySpaces.width > 1
                && 2 * even.size() > body.size()
                && CellShape.of(whole.rows.getLast().cell(0).text()) != CellShape.DATE
                && IntStream.range(0, bySpaces.width)
                        .anyMatch(column -> even.stream()
                                .allMatch(row ->
                                        CellShape.of(row.cell(column).text()).isNumber()));
    }

    private static InputException either(Sample one, Sample other) {
        InputException doubt =
                Doubt.DELIMITER.about("line " + one.rows.getFirst().line());
        for (Sample sample : List.of(one, other)) {
            String effect = sample.width == 1 ? "one column" : sample.width + " columns";
            doubt.or(effect, "--delimiter", sample.dialect.delimiterName());
        }
        return doubt;
    }
}
