package io.colom.cli.bench;

import io.colom.bench.chart.ChartedReport;
import io.colom.cli.command.Output;
import java.io.IOException;
import picocli.CommandLine.Mixin;

/** A benchmark whose report can also be saved for spreadsheets and browsers. */
abstract class ChartedCommand extends BenchmarkCommand {
    @Mixin
    ReportFiles files;

    @Override
    final void checkWritable() {
        super.checkWritable();
        files.checkWritable();
    }

    final void publishWithCharts(ChartedReport report, Output out) throws IOException {
        try {
            publish(report, out);
        } finally {
            files.write(report);
        }
    }
}
