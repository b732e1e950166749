package io.colom.testkit.store;

import io.colom.table.Query;
import io.colom.table.Result;
import io.colom.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads results whole. */
public final class Results {
    private Results() {}

    public static List<Row> of(Query query) {
        return of(query.run());
    }

    /** Closes it. */
    public static List<Row> of(Result result) {
        try (result) {
            List<Row> rows = new ArrayList<>();
            result.forEach(rows::add);
            return rows;
        }
    }

    public static List<Object> values(Row row) {
        return IntStream.range(0, row.size()).mapToObj(row::get).toList();
    }

    /** The first value of each row. */
    public static List<Object> column(Query query) {
        return of(query).stream().map(row -> row.get(0)).toList();
    }
}
