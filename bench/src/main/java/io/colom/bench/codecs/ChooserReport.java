package io.colom.bench.codecs;

import io.colom.bench.Report;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The learned chooser beside an exhaustive search.
 *
 * @param trainedOn how many made-up columns of numbers the models were trained on now, or zero if they were not
 * @param builtIn whether the models are those that the library has
 */
public record ChooserReport(int trainedOn, boolean builtIn, List<Result> results) implements Report {
    /** One file under one aim. Of its sections' columns, {@code right} came out within 1% of the best. */
    public record Result(
            String file, String aim, int batches, int right, long bytes, long bestBytes, long nanos, long bestNanos) {
        private Result plus(Result other) {
            return new Result(
                    "all",
                    aim,
                    batches + other.batches,
                    right + other.right,
                    bytes + other.bytes,
                    bestBytes + other.bestBytes,
                    nanos + other.nanos,
                    bestNanos + other.bestNanos);
        }

        private List<String> cells() {
            return List.of(
                    file,
                    aim.toLowerCase(Locale.ROOT),
                    Units.whole(100.0 * right / batches) + "%",
                    Units.whole((double) bytes),
                    String.format(Locale.ROOT, "%+.1f%%", 100.0 * bytes / bestBytes - 100),
                    Units.whole(nanos / 1e6),
                    Units.ratio((double) nanos, (double) bestNanos));
        }
    }

    @Override
    public List<String> lines() {
        TextTable table = new TextTable(
                2, List.of("file", "aim", "within 1% of best", "bytes", "over exhaustive", "ms", "of exhaustive"));
        for (String aim : results.stream().map(Result::aim).distinct().toList()) {
            List<Result> some =
                    results.stream().filter(result -> result.aim.equals(aim)).toList();
            some.forEach(result -> table.add(result.cells()));
            if (some.size() > 1) {
                table.add(some.stream().reduce(Result::plus).orElseThrow().cells());
            }
        }
        List<String> lines = new ArrayList<>(table.lines());
        lines.add("");
        lines.add(
                trainedOn == 0
                        ? "These are the built-in models, which have seen only made-up columns."
                        : "The models were trained on made-up columns only, and " + (builtIn ? "equal" : "differ from")
                                + " the built-in ones.");
        return lines;
    }
}
