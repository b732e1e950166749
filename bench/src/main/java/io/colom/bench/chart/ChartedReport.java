package io.colom.bench.chart;

import io.colom.bench.Report;
import java.util.List;

/** A report that also has a form for spreadsheets and one for browsers. */
public interface ChartedReport extends Report {
    /** A header, and then rows of the report's own labels and of numbers. */
    List<List<String>> csv();

    Page page();
}
