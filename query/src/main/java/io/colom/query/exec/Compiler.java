package io.colom.query.exec;

import io.colom.query.exec.group.GroupOperator;
import io.colom.query.exec.join.JoinOperator;
import io.colom.query.exec.join.JoinShape;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.relay.FilterOperator;
import io.colom.query.exec.relay.LimitOperator;
import io.colom.query.exec.relay.SeriesOperator;
import io.colom.query.exec.relay.SharedScanOperator;
import io.colom.query.exec.relay.SharedTable;
import io.colom.query.exec.relay.UnionOperator;
import io.colom.query.exec.relay.ValuesOperator;
import io.colom.query.exec.scan.ScanOperator;
import io.colom.query.exec.sort.SortOperator;
import io.colom.query.exec.window.WindowOperator;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.logical.Projection;
import io.colom.query.logical.SharedRows;
import io.colom.query.logical.SortKey;
import io.colom.query.logical.WindowCall;
import io.colom.query.optimize.Estimator;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the operators of optimized plans. Each carries only the columns that those above it use. */
final class Compiler {
    /** A window over fewer rows than this is quicker as one sort than as many. */
    private static final int MIN_CLUSTERED_ROWS = 20_000;

    private final QueryContext context;
    private final Terms terms;
    private final Estimator estimator;
    private final Map<SharedRows, SharedTable> shared = new HashMap<>();

    /** The operators that make shared rows, by the name of those. */
    private final List<Map.Entry<String, Operator>> producers = new ArrayList<>();

    /** In the step of a recursive table: the compiler around it, and the rows that change from step to step. */
    private final @Nullable Compiler outer;

    private final @Nullable SharedRows latest;

    Compiler(QueryContext context, Terms terms, Estimator estimator) {
        this(context, terms, estimator, null, null);
    }

    private Compiler(
            QueryContext context,
            Terms terms,
            Estimator estimator,
            @Nullable Compiler outer,
            @Nullable SharedRows latest) {
        this.context = context;
        this.terms = terms;
        this.estimator = estimator;
        this.outer = outer;
        this.latest = latest;
    }

    Operator compile(Projection query) {
        return compile(query.plan(), Terms.columnsOf(query.values()));
    }

    /** Lets go of the shared rows. */
    void close() {
        producers.forEach(producer -> producer.getValue().close());
        shared.values().forEach(SharedTable::clear);
    }

    void printShared(boolean hasRun, List<String> lines) {
        for (Map.Entry<String, Operator> producer : producers) {
            lines.add("the shared " + producer.getKey() + ":");
            producer.getValue().print(1, hasRun, lines);
        }
    }

    /** Compiles a plan of whose columns only those among {@code needed} are used. */
    private Operator compile(Plan plan, BitSet needed) {
        return switch (plan) {
            case Plan.Scan scan -> new ScanOperator(context, scan, needed);
            case Plan.SharedScan scan ->
                new SharedScanOperator(
                        context, tableOf(scan.rows()), scan.rows().name, kept(scan.rows(), scan.outputs()));
            case Plan.Values values -> new ValuesOperator(context, values);
            case Plan.Filter filter ->
                new FilterOperator(
                        context, compile(filter.input(), with(needed, filter.conditions())), filter.conditions());
            case Plan.Project project -> project(project, needed);
            case Plan.Series series ->
                new SeriesOperator(
                        context,
                        compile(series.input(), with(needed, series.terms())),
                        series,
                        columnsOf(series.input(), needed));
            case Plan.Join join -> join(join, needed);
            case Plan.Group group -> group(group, needed);
            case Plan.Window window -> window(window, needed);
            case Plan.Sort sort -> sort(sort.input(), sort.order(), needed, Long.MAX_VALUE);
            case Plan.Limit limit ->
                new LimitOperator(
                        context,
                        limit.input() instanceof Plan.Sort sort
                                ? sort(sort.input(), sort.order(), needed, limit.end())
                                : compile(limit.input(), needed),
                        limit);
            case Plan.Union union -> union(union, needed);
        };
    }

    private static BitSet with(BitSet needed, List<Term> more) {
        BitSet all = Terms.columnsOf(more);
        all.or(needed);
        return all;
    }

    private List<ColumnRef> columnsOf(Plan plan, BitSet needed) {
        BitSet columns = plan.columns();
        columns.and(needed);
        return terms.pool.columns(columns);
    }

    private List<Term> canonical(List<Term> keys) {
        return Terms.map(keys, terms.casts::canonical);
    }

    private Operator project(Plan.Project project, BitSet needed) {
        List<ColumnRef> outputs = columnsOf(project, needed);
        List<Term> values = Terms.map(outputs, terms.substitution(project.outputs(), project.values()));
        Operator input = compile(project.input(), Terms.columnsOf(values));
        return values.equals(outputs) ? input : new UnionOperator(context, List.of(input), outputs, List.of(values));
    }

    private Operator union(Plan.Union union, BitSet needed) {
        List<ColumnRef> outputs = columnsOf(union, needed);
        List<Operator> inputs = new ArrayList<>();
        List<List<Term>> values = new ArrayList<>();
        for (Plan branch : union.branches()) {
            values.add(Terms.map(
                    outputs, terms.substitution(union.outputs(), union.values().get(inputs.size()))));
            inputs.add(compile(branch, Terms.columnsOf(values.getLast())));
        }
        return new UnionOperator(context, inputs, outputs, values);
    }

    private Operator join(Plan.Join join, BitSet needed) {
        double left = estimator.rows(join.left());
        double right = estimator.rows(join.right());
        boolean buildsLeft = left < right && join.kind() != Plan.JoinKind.MARK;
        JoinShape shape = new JoinShape(join, buildsLeft, needed, terms.pool);
        return new JoinOperator(
                context,
                shape,
                compile(join.left(), shape.leftNeeded),
                compile(join.right(), shape.rightNeeded),
                buildsLeft ? left : right);
    }

    private Operator group(Plan.Group whole, BitSet needed) {
        List<Aggregate> aggregates = new ArrayList<>(whole.aggregates());
        aggregates.removeIf(aggregate -> !aggregate.output().usesAny(needed));
        Plan.Group group = new Plan.Group(whole.input(), whole.keys(), whole.keyColumns(), aggregates);
        return new GroupOperator(
                context, compile(group.input(), Terms.columnsOf(group.terms())), group, canonical(group.keys()));
    }

    private Operator window(Plan.Window whole, BitSet needed) {
        List<WindowCall> calls = whole.calls().stream()
                .filter(call -> call.output().usesAny(needed))
                .toList();
        if (calls.isEmpty()) {
            return compile(whole.input(), needed);
        }
        Plan.Window window = new Plan.Window(whole.input(), whole.partition(), whole.order(), calls);
        List<SortKey> order =
                Terms.concat(window.partition().stream().map(SortKey::ascending).toList(), window.order());
        Operator input = sort(window.input(), order, with(needed, window.terms()), Long.MAX_VALUE);
        // Positions count the rows of all partitions, so they need one sequence.
        boolean isSeparable = !window.partition().isEmpty()
                && calls.stream().noneMatch(call -> call.primitive() == WindowCall.Primitive.POSITION);
        if (isSeparable && input instanceof SortOperator sort && estimator.rows(window.input()) > MIN_CLUSTERED_ROWS) {
            sort.cluster(window.partition().size());
        }
        return new WindowOperator(
                context, input, window, canonical(SortKey.termsOf(order)), columnsOf(window.input(), needed));
    }

    private Operator sort(Plan input, List<SortKey> order, BitSet needed, long rowsNeeded) {
        List<Term> keys = SortKey.termsOf(order);
        Operator unsorted = compile(input, with(needed, keys));
        return keys.isEmpty()
                ? unsorted
                : new SortOperator(context, unsorted, order, canonical(keys), columnsOf(input, needed), rowsNeeded);
    }

    /** Picks of a list, which has an item for each value of some shared rows, those for the values that are kept. */
    private <T> List<T> kept(SharedRows rows, List<T> items) {
        return rows.equals(latest)
                ? items
                : rows.used.stream().mapToObj(items::get).toList();
    }

    private SharedTable tableOf(SharedRows rows) {
        SharedTable table = shared.get(rows);
        if (table == null && outer != null && !rows.definition.plan().reads(Objects.requireNonNull(latest))) {
            return outer.tableOf(rows);
        } else if (table == null) {
            List<Term> values = kept(rows, rows.definition.values());
            SharedTable.Producer first =
                    new SharedTable.Producer(compile(new Projection(rows.definition.plan(), values)), values);
            producers.add(Map.entry(rows.name, first.operator()));
            table = new SharedTable(context, known -> known.generations() == 0 ? first : step(rows, known));
            shared.put(rows, table);
        }
        return table;
    }

    private SharedTable.@Nullable Producer step(SharedRows rows, SharedTable known) {
        if (rows.step == null || rows.latest == null) {
            return null;
        }
        Compiler inner = new Compiler(context, terms, estimator, this, rows.latest);
        inner.shared.put(rows, known.from(0));
        inner.shared.put(rows.latest, known.from(known.generations() - 1));
        return new SharedTable.Producer(inner.compile(rows.step), rows.step.values());
    }
}
