package io.colom.bench.tables;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** What the queries must give, as {@link TpchQuery#spell} spells it. */
record Answers(Map<TpchQuery, List<String>> lines) {
    void check(TpchQuery query, List<? extends List<?>> rows) {
        query.check(rows, Objects.requireNonNull(lines.get(query)));
    }

    /** Times an engine that must give these answers. */
    double medianMillis(Timer timer, TpchQuery query, Supplier<List<? extends List<?>>> engine) {
        return timer.medianNanos(engine, rows -> check(query, rows)) / 1e6;
    }
}
