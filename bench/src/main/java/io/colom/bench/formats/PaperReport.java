package io.colom.bench.formats;

import io.colom.bench.TextTable;
import io.colom.bench.Units;
import io.colom.bench.chart.Chart;
import io.colom.bench.chart.ChartedReport;
import io.colom.bench.chart.Page;
import io.colom.cost.Figures;
import io.colom.engine.base.Formats;
import io.colom.run.RunFormat;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paper's figures, from CoLoM's two formats. A ratio is the SSTable's figure over VEST's. */
public record PaperReport(String setup, List<Point> results) implements ChartedReport {
    /** One format's value, in the figure's unit, at one place on its x axis. */
    public record Point(PaperFigure figure, String x, String format, double value) {}

    private record Pair(String x, double sstable, double vest) {}

    private List<Pair> pairs(PaperFigure figure) {
        List<Point> rows = points(figure, Formats.SSTABLE);
        List<Point> columns = points(figure, Formats.VEST);
        return IntStream.range(0, rows.size())
                .mapToObj(i -> new Pair(rows.get(i).x, rows.get(i).value, columns.get(i).value))
                .toList();
    }

    private List<Point> points(PaperFigure figure, RunFormat format) {
        return results.stream()
                .filter(point -> point.figure == figure && point.format.equals(format.name()))
                .toList();
    }

    @Override
    public List<String> lines() {
        TextTable table = new TextTable(2, List.of("figure", "", "", "SSTABLE", "VEST", "ratio", "the paper's"));
        for (PaperFigure figure : PaperFigure.values()) {
            table.add(List.of(
                    figure.number, figure.title + ", " + figure.unit, figure.axis, "", "", "", figure.paperRatio));
            for (Pair pair : pairs(figure)) {
                table.add(List.of(
                        "",
                        "",
                        pair.x,
                        Figures.figure(pair.sstable),
                        Figures.figure(pair.vest),
                        Units.ratio(pair.sstable, pair.vest)));
            }
        }
        List<String> lines = new ArrayList<>(table.lines());
        lines.addAll(List.of("", setup));
        return lines;
    }

    @Override
    public List<List<String>> csv() {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("figure", "measure", "unit", "axis", "x", "sstable", "vest", "ratio", "paper's ratio"));
        for (PaperFigure figure : PaperFigure.values()) {
            for (Pair pair : pairs(figure)) {
                rows.add(List.of(
                        figure.number,
                        figure.title,
                        figure.unit,
                        figure.axis,
                        pair.x,
                        Figures.plain(pair.sstable),
                        Figures.plain(pair.vest),
                        pair.vest == 0 ? "" : Figures.plain(pair.sstable / pair.vest),
                        figure.paperRatio));
            }
        }
        return rows;
    }

    @Override
    public Page page() {
        Page page = new Page("CoLoM: the paper's figures, measured again");
        Stream.of(PaperFigure.values())
                .collect(Collectors.groupingBy(figure -> figure.number, TreeMap::new, Collectors.toList()))
                .forEach((number, panels) -> page.section(
                        "Figure " + number,
                        "SSTable over VEST: here " + span(panels) + "; in the paper " + panels.getFirst().paperRatio
                                + ".",
                        panels.stream().map(this::chart).toList()));
        return page.lines(lines());
    }

    private String span(List<PaperFigure> panels) {
        DoubleSummaryStatistics ratios = panels.stream()
                .flatMap(figure -> pairs(figure).stream())
                .mapToDouble(pair -> pair.sstable / pair.vest)
                .summaryStatistics();
        String least = Units.ratio(ratios.getMin(), 1);
        String most = Units.ratio(ratios.getMax(), 1);
        return least.equals(most) ? least : least + " to " + most;
    }

    private Chart chart(PaperFigure figure) {
        List<Pair> pairs = pairs(figure);
        List<Double> rows = pairs.stream().map(Pair::sstable).toList();
        List<Double> columns = pairs.stream().map(Pair::vest).toList();
        return new Chart(figure.title, figure.axis, figure.unit)
                .over(pairs.stream().map(Pair::x).toList())
                .bars(Formats.SSTABLE.name(), Chart.SSTABLE, rows)
                .bars(Formats.VEST.name(), Chart.VEST, columns);
    }
}
