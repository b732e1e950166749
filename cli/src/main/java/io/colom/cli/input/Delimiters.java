package io.colom.cli.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Finds the delimiter that makes the best table of a file. */
final class Delimiters {
    private static final String CANDIDATES = "\t,;|";
    private static final Comparator<Sample> BEST_FIRST = Comparator.comparingDouble(Sample::regularity)
            .thenComparingDouble(Sample::figureShare)
            .reversed();

    private Delimiters() {}

    static Sample bestSample(Text text, boolean quotes, int skipLines, Expectation expected) throws IOException {
        List<Sample> tables = new ArrayList<>();
        for (int i = 0; i < CANDIDATES.length(); i++) {
            Sample sample = new Sample(text, new Dialect(CANDIDATES.charAt(i), quotes), skipLines);
            if (sample.width > 1) {
                if (expected.isHeader(sample.rows.getFirst())
                        && sample.rows.getFirst().width() > 1) {
                    return sample;
                }
                tables.add(sample);
            }
        }
        if (tables.isEmpty()) {
            return new Sample(text, new Dialect(',', quotes), skipLines);
        }
        tables.sort(BEST_FIRST);
        Sample best = tables.getFirst();
        // Text has commas and semicolons of its own, but hardly a tab in every row.
        if (tables.size() > 1 && best.dialect.delimiter() != '\t' && BEST_FIRST.compare(best, tables.get(1)) == 0) {
            throw new InputException("line " + best.rows.getFirst().line() + ": either " + best.dialect.delimiterName()
                    + " or " + tables.get(1).dialect.delimiterName()
                    + " may separate the fields; say which with --delimiter");
        }
        return best;
    }
}
