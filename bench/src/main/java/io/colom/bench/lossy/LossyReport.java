package io.colom.bench.lossy;

import io.colom.bench.CpuClock;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import io.colom.bench.chart.Chart;
import io.colom.bench.chart.ChartedReport;
import io.colom.bench.chart.Page;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The outcome of a benchmark of lossy columns in which every value was within its bound. */
public record LossyReport(List<Point> points, List<Ingest> ingests) implements ChartedReport {
    static final String GENERATED = "generated";
    static final String BANDIT = "bandit";
    static final List<String> CODECS = List.of("BUFF", "LINEAR", "MEANS", "FOURIER", "SAMPLING");
    private static final List<String> COLOURS = List.of(Chart.VEST, Chart.SSTABLE, Chart.OTHER, "#CC79A7", "#56B4E9");
    private static final double WITHIN = 1.1;

    /** The error that one codec, or the bandit, left in a series under a budget of so many bits a value. */
    public record Point(String series, Goal goal, String chooser, int bits, double error) {}

    /** One round of puts: their number a second, the most that the table took, and the errors at the end. */
    public record Ingest(
            boolean hasBudget, int values, double rate, long peakBytes, double maxError, double rmsError) {}

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        if (!points.isEmpty()) {
            TextTable table = new TextTable(
                    2,
                    Stream.concat(
                                    Stream.of("data", "target", "cases", "within a tenth", "worst", BANDIT),
                                    CODECS.stream())
                            .toList());
            for (Goal goal : Goal.values()) {
                addErrors(table, GENERATED, goal, point -> point.series.equals(GENERATED));
                addErrors(table, "files", goal, point -> !point.series.equals(GENERATED));
            }
            lines.addAll(table.lines());
            lines.add("A case is a series under a budget. Errors are geometric means, over its best codec's.");
        }
        if (!ingests.isEmpty()) {
            TextTable table = new TextTable(1, List.of("", "no budget", "a byte a value", "ratio"));
            addIngest(table, "puts a second", Ingest::rate);
            addIngest(table, "most bytes on disk", ingest -> (double) ingest.peakBytes);
            lines.addAll(points.isEmpty() ? List.of() : List.of(""));
            lines.addAll(table.lines());
            Ingest last = ingests.getLast();
            lines.add(String.format(
                    Locale.ROOT,
                    "%s doubles, median of %d. Errors under the budget: %.3g at most, %.3g root mean square.",
                    Units.whole(last.values),
                    ingests.size() / 2,
                    last.maxError,
                    last.rmsError));
        }
        return lines;
    }

    private void addErrors(TextTable table, String data, Goal goal, Predicate<Point> isOfData) {
        Map<List<Object>, List<Point>> cases = points.stream()
                .filter(point -> point.goal == goal && isOfData.test(point))
                .collect(Collectors.groupingBy(
                        point -> List.of(point.series, point.bits), LinkedHashMap::new, Collectors.toList()));
        double[] own = ratios(cases, BANDIT);
        if (own.length > 0) {
            List<String> row = new ArrayList<>(List.of(
                    data,
                    goal.name().toLowerCase(Locale.ROOT),
                    Integer.toString(own.length),
                    Long.toString(
                            Arrays.stream(own).filter(ratio -> ratio <= WITHIN).count()),
                    Units.ratio(Arrays.stream(own).max().orElseThrow(), 1)));
            for (String chooser :
                    Stream.concat(Stream.of(BANDIT), CODECS.stream()).toList()) {
                double[] ratios = ratios(cases, chooser);
                row.add(
                        ratios.length == 0
                                ? "-"
                                : Units.ratio(
                                        Math.exp(Arrays.stream(ratios)
                                                        .map(Math::log)
                                                        .sum()
                                                / ratios.length),
                                        1));
            }
            table.add(row);
        }
    }

    /** A chooser's error over the best codec's, in each case where both kept the budget and that lost something. */
    private static double[] ratios(Map<List<Object>, List<Point>> cases, String chooser) {
        return cases.values().stream()
                .flatMapToDouble(all -> {
                    double best = all.stream()
                            .filter(point -> !point.chooser.equals(BANDIT))
                            .mapToDouble(Point::error)
                            .min()
                            .orElse(0);
                    return all.stream()
                            .filter(point -> best > 0 && point.chooser.equals(chooser))
                            .mapToDouble(point -> point.error / best);
                })
                .toArray();
    }

    private void addIngest(TextTable table, String label, ToDoubleFunction<Ingest> figure) {
        double without = CpuClock.median(
                ingests.stream().filter(ingest -> !ingest.hasBudget).mapToDouble(figure));
        double with = CpuClock.median(ingests.stream().filter(Ingest::hasBudget).mapToDouble(figure));
        table.add(List.of(label, Units.whole(without), Units.whole(with), Units.ratio(with, without)));
    }

    @Override
    public List<List<String>> csv() {
        List<String> series = points.stream().map(Point::series).distinct().toList();
        List<List<String>> rows = new ArrayList<>(List.of(List.of("series", "target", "chooser", "bits", "error")));
        // A series goes by its number, since its name comes from the user's file.
        points.forEach(point -> rows.add(List.of(
                Integer.toString(series.indexOf(point.series)),
                point.goal.name(),
                point.chooser,
                Integer.toString(point.bits),
                Double.toString(point.error))));
        return rows;
    }

    @Override
    public Page page() {
        Page page = new Page("Lossy columns: error against space").lines(lines());
        List<String> all = points.stream().map(Point::series).distinct().toList();
        for (String series : all) {
            page.section(
                    all.indexOf(series) + ". " + series,
                    "Each codec alone, and the bandit that was given the chart's target.",
                    Stream.of(Goal.values()).map(goal -> chart(series, goal)).toList());
        }
        return page;
    }

    private Chart chart(String series, Goal goal) {
        Chart chart = new Chart(goal.measure, "budget, bits a value", "error").logY();
        for (String codec : CODECS) {
            chart.line(codec, COLOURS.get(CODECS.indexOf(codec)), curve(series, goal, codec));
        }
        return chart.dashes(BANDIT, Chart.CHOSEN, curve(series, goal, BANDIT));
    }

    private List<List<Number>> curve(String series, Goal goal, String chooser) {
        return points.stream()
                .filter(point -> point.series.equals(series) && point.goal == goal && point.chooser.equals(chooser))
                .filter(point -> point.error > 0)
                .map(point -> List.<Number>of(point.bits, point.error))
                .toList();
    }
}
