package io.colom.bench.calibration;

import io.colom.bench.Report;
import io.colom.bench.TextTable;
import io.colom.bench.Workspace;
import io.colom.cost.Curve;
import io.colom.cost.DataCosts;
import io.colom.cost.Figures;
import io.colom.cost.FormatCosts;
import io.colom.cost.LevelFormat;
import io.colom.cost.Profile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Measures both formats on this machine, and fits the cost model's curves.
 *
 * @param bytes the size of the largest store, before compression
 * @param spellMillis for how long a read is repeated at a time
 */
public record Calibration(List<Data> kinds, long bytes, int spellMillis) {
    /** The heap is touched first, or reads would be timed growing it. */
    static final List<String> JVM_OPTIONS = List.of("-Xms1g", "-Xmx3g", "-XX:+AlwaysPreTouch");

    public Calibration {
        Figures.check("the size in bytes", (double) bytes, 1 << 16, 1 << 28);
    }

    public Result run(Workspace workspace) throws IOException, InterruptedException {
        List<DataCosts> costs = new ArrayList<>();
        for (Data data : kinds) {
            workspace.announce(data.describe());
            costs.add(workspace.run(
                    data.describe(), new CalibrationTrial(data, bytes, spellMillis), DataCosts.class, JVM_OPTIONS));
        }
        String machine = Runtime.getRuntime().availableProcessors() + " cores, " + System.getProperty("os.arch") + ", "
                + System.getProperty("os.name") + ", Java " + Runtime.version().feature();
        return new Result(new Profile(machine, costs));
    }

    /** As text, the fitted curves and the other costs of each format. */
    public record Result(Profile profile) implements Report {
        @Override
        public List<String> lines() {
            TextTable table = new TextTable(
                    2,
                    List.of(
                            "data",
                            "format",
                            "epsilon",
                            "eta",
                            "R2",
                            "mu",
                            "xi",
                            "R2",
                            "step",
                            "scan",
                            "+columns",
                            "bytes"));
            for (DataCosts kind : profile.kinds()) {
                for (LevelFormat format : LevelFormat.values()) {
                    FormatCosts costs = kind.of(format);
                    Curve p = costs.lookup();
                    Curve u = costs.merge();
                    List<String> row = new ArrayList<>(
                            List.of(format == LevelFormat.SSTABLE ? kind.describe() : "", format.name()));
                    DoubleStream.of(p.slope(), p.intercept(), p.rSquared(), u.slope(), u.intercept(), u.rSquared())
                            .forEach(figure -> row.add(Figures.figure(figure)));
                    DoubleStream.of(costs.stepNanos(), costs.scanNanos(), costs.columnsNanos(), costs.storedBytes())
                            .forEach(figure -> row.add(Figures.figure(figure)));
                    table.add(row);
                }
            }
            List<String> lines = new ArrayList<>(table.lines());
            lines.add("");
            lines.add("In a run of x entries a lookup takes epsilon ln x + eta ns, and their merge mu x + xi ns.");
            lines.add("For each entry: ns in a range, ns in a scan, what all its columns add, and bytes on disk.");
            return lines;
        }
    }
}
