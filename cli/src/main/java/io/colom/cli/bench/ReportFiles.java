package io.colom.cli.bench;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.colom.bench.chart.ChartedReport;
import io.colom.cli.command.CommandException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that save a report for spreadsheets and browsers. */
final class ReportFiles {
    @Option(names = "--csv", paramLabel = "FILE", description = "Also write the results as CSV.")
    @Nullable
    Path csv;

    @Option(names = "--html", paramLabel = "FILE", description = "Also write one HTML file with charts.")
    @Nullable
    Path html;

    static void checkWritable(@Nullable Path file) {
        if (file != null && !canWrite(file)) {
            throw new CommandException("cannot write " + file);
        }
    }

    private static boolean canWrite(Path file) {
        if (Files.exists(file)) {
            return !Files.isDirectory(file) && Files.isWritable(file);
        }
        Path folder = file.toAbsolutePath().getParent();
        return folder != null && Files.isDirectory(folder) && Files.isWritable(folder);
    }

    void checkWritable() {
        checkWritable(csv);
        checkWritable(html);
    }

    void write(ChartedReport report) throws IOException {
        if (csv != null) {
            try (CsvWriter writer = CsvWriter.builder().build(csv)) {
                report.csv().forEach(writer::writeRecord);
            }
        }
        if (html != null) {
            Files.writeString(html, report.page().html());
        }
    }
}
