package io.colom.query.exec;

import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.RowStream;
import io.colom.query.exec.scan.OrderedScan;
import io.colom.query.exec.scan.Sampler;
import io.colom.query.logical.Projection;
import io.colom.query.logical.QueryPlan;
import io.colom.query.optimize.Optimizer;
import io.colom.query.typing.Terms;
import io.colom.query.value.Interval;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Plans and runs a bound query: first its subqueries that give one value, and then, knowing those, the rest. */
final class QueryRun {
    final QueryPlan plan;

    private final QueryContext context;
    private final Optimizer optimizer;
    private final Compiler compiler;
    private final List<RowStream> streams = new ArrayList<>();

    QueryRun(QueryContext context, QueryPlan bound, Terms terms) {
        this.context = context;
        optimizer = new Optimizer(terms, new Sampler(context));
        compiler = new Compiler(context, terms, optimizer.estimator);
        plan = optimizer.lower(bound);
    }

    /**
     * Gives the stream of the result. Unless {@code runs}, the subqueries are only planned, and it must not be read.
     */
    RowStream start(boolean runs) {
        for (Projection subquery : plan.subqueries()) {
            RowStream stream = open(subquery);
            List<@Nullable Object[]> rows = List.of();
            while (runs && rows.isEmpty()) {
                rows = Objects.requireNonNull(stream.next());
            }
            if (runs) {
                Object value = rows.getFirst()[0];
                optimizer.setParameter(
                        streams.size(),
                        subquery.values().getFirst().type,
                        value instanceof Duration span ? Interval.of(span) : value);
            }
            stream.close();
        }
        return open(plan.result());
    }

    private RowStream open(Projection query) {
        Projection optimized = optimizer.optimize(query);
        RowStream ordered = OrderedScan.of(context, optimized);
        streams.add(
                ordered != null
                        ? ordered
                        : new OperatorStream(context, compiler.compile(optimized), optimized.values()));
        return streams.getLast();
    }

    /** Lists the operators as a tree, a line for each. */
    List<String> print(boolean hasRun) {
        List<String> lines = new ArrayList<>();
        streams.getLast().print(hasRun, lines);
        for (int number = 1; number < streams.size(); number++) {
            lines.add("the subquery $" + number + ":");
            int first = lines.size();
            streams.get(number - 1).print(hasRun, lines);
            lines.subList(first, lines.size()).replaceAll("  "::concat);
        }
        compiler.printShared(hasRun, lines);
        return lines;
    }

    void close() {
        streams.forEach(RowStream::close);
        compiler.close();
    }
}
