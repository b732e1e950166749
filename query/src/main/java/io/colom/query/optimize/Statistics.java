package io.colom.query.optimize;

import io.colom.query.expr.ColumnRef;
import io.colom.query.logical.Plan;

/** What the stored data says about a table. All figures are estimates. */
public interface Statistics {
    /** The rows of the table, whatever the scan's filters. */
    double allRows(Plan.Scan scan);

    /** The rows that pass the scan's filters. */
    double rows(Plan.Scan scan);

    /** The different values of one of the scan's columns, whatever its filters. */
    double distinct(Plan.Scan scan, ColumnRef column);
}
