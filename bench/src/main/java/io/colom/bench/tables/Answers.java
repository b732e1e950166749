package io.colom.bench.tables;

import java.util.List;
import java.util.function.Supplier;

/** What the queries must give, as {@link TpchQuery#spell} spells it. */
record Answers(List<String> q6, List<String> q1) {
    static Answers of(Totals totals) {
        return new Answers(
                TpchQuery.Q6.spell(totals.answer(TpchQuery.Q6)), TpchQuery.Q1.spell(totals.answer(TpchQuery.Q1)));
    }

    void check(TpchQuery query, List<? extends List<?>> rows) {
        query.check(rows, query == TpchQuery.Q6 ? q6 : q1);
    }

    /** Times an engine that must give these answers. */
    double medianMillis(Timer timer, TpchQuery query, Supplier<List<? extends List<?>>> engine) {
        return timer.medianNanos(engine, rows -> check(query, rows)) / 1e6;
    }
}
