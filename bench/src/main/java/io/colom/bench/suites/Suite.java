package io.colom.bench.suites;

import io.colom.table.Row;
import io.colom.table.Schema;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Some tables, and queries of them that each have one right answer. */
public enum Suite {
    TPCH("TPC-H"),
    EVENTS("web events");

    final String title;

    /** A table, and its rows in key order. */
    record Contents(String name, Schema schema, Iterable<Row> rows) {}

    Suite(String title) {
        this.title = title;
    }

    List<Contents> tables(double scale) {
        return this == TPCH ? TpchTables.all(scale) : List.of(WebEvents.table(scale));
    }

    /** The queries by their names, in order. */
    Map<String, String> queries() throws IOException {
        return this == TPCH ? TpchTables.queries() : WebEvents.queries();
    }
}
