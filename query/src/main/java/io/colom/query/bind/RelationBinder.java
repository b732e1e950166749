package io.colom.query.bind;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.function.Call;
import io.colom.query.function.TableFunctions;
import io.colom.query.logical.Plan;
import io.colom.query.logical.Projection;
import io.colom.query.source.PinnedTable;
import io.colom.query.syntax.ColumnName;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Relation;
import io.colom.query.typing.Terms;
import io.colom.records.Field;
import io.colom.records.Layout;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** Binds what FROM reads: tables, subqueries, series, hopping windows and the joins between them. */
final class RelationBinder {
    private static final List<String> WINDOW_COLUMNS = List.of("window_start", "window_end");

    private final Binding binding;
    private final Terms terms;

    RelationBinder(Binding binding) {
        this.binding = binding;
        terms = binding.terms;
    }

    Bound bind(Relation relation, Scope scope) {
        return switch (relation) {
            case Relation.Table table -> table(table.name(), scope);
            case Relation.Derived derived -> {
                binding.countOperator();
                Bound rows =
                        new QueryBinder(binding).bind(derived.query(), scope).settled(terms);
                yield rows.renamed(Name.of("unnamed_subquery"), List.of());
            }
            case Relation.Function function -> series(function, scope);
            case Relation.Hop hop -> hop(hop, scope);
            case Relation.Aliased aliased ->
                bind(aliased.relation(), scope).renamed(aliased.alias(), aliased.columns());
            case Relation.Join join -> join(join, scope);
        };
    }

    private Bound table(Name name, Scope scope) {
        binding.countOperator();
        CommonTable common = scope.commonTable(name);
        if (common != null) {
            return common.use();
        }
        PinnedTable table = binding.tables.apply(name);
        List<Scope.Column> columns = columnsOf(table.layout(), name.text(), terms);
        List<ColumnRef> outputs = Stream.concat(
                        columns.stream(), columns.stream().flatMap(column -> column.errors().stream()))
                .map(column -> (ColumnRef) column.term())
                .toList();
        return new Bound(new Plan.Scan(table, outputs, List.of()), columns);
    }

    /** Makes the columns of one use of a stored table. */
    static List<Scope.Column> columnsOf(Layout layout, String table, Terms terms) {
        List<Scope.Column> columns = new ArrayList<>();
        for (int id : layout.liveIds()) {
            Field field = layout.field(id);
            columns.add(new Scope.Column(
                    table,
                    field.name(),
                    terms.pool.newColumn(id, field),
                    false,
                    field.traits().hidden(),
                    ErrorBounds.columnsOf(id, field, table, terms.pool)));
        }
        return columns;
    }

    private Bound series(Relation.Function function, Scope scope) {
        Name name = function.name();
        if (!TableFunctions.exists(name.key())) {
            throw name.place().unsupported("the function '" + name + "' in FROM");
        }
        binding.countOperator();
        Steps steps = new Steps();
        Call call = binding.call(
                name,
                new ExpressionBinder(binding, scope.inner(List.of()), steps, "FROM").bindAll(function.arguments()));
        Projection rows = Binding.naming(
                Node.call(name, function.arguments()),
                () -> TableFunctions.bind(call, steps.applyTo(Plan.Values.UNIT)));
        return Bound.of(rows.plan(), name.key(), List.of(name.key()), rows.values());
    }

    /** Binds hopping windows. Their two columns follow the relation's, and go by the same table's name. */
    private Bound hop(Relation.Hop hop, Scope scope) {
        Bound rows = bind(hop.rows(), scope);
        binding.countOperator();
        Steps steps = new Steps();
        Call call = binding.call(
                hop.name(),
                new ExpressionBinder(binding, scope.inner(rows.columns()), steps, "FROM").bindAll(hop.arguments()));
        Projection windows = Binding.naming(
                Node.call(hop.name(), hop.arguments()), () -> TableFunctions.hop(call, steps.applyTo(rows.plan())));
        for (String name : WINDOW_COLUMNS) {
            if (rows.names().stream().anyMatch(name::equalsIgnoreCase)) {
                throw hop.name()
                        .place()
                        .refusal("hop adds the column '" + name + "', which its rows have; give theirs another name");
            }
        }
        Bound added = Bound.of(windows.plan(), rows.columns().getFirst().table(), WINDOW_COLUMNS, windows.values());
        return new Bound(added.plan(), Terms.concat(rows.columns(), added.columns()));
    }

    private Bound join(Relation.Join join, Scope scope) {
        Relation.JoinType type = join.type();
        boolean keepsRight = type == Relation.JoinType.RIGHT || type == Relation.JoinType.FULL;
        Bound left = bind(join.left(), scope);
        Bound right = bind(join.right(), keepsRight ? scope : scope.inner(left.columns()));
        left = keepsRight || join.asOf() ? computed(left) : left;
        boolean keepsLeft = type == Relation.JoinType.LEFT || type == Relation.JoinType.FULL;
        right = keepsLeft || join.asOf() ? computed(right) : right;
        List<Scope.Column> columns = Terms.concat(left.columns(), right.columns());
        List<Term> conditions = new ArrayList<>();
        Steps steps = new Steps();
        if (join.on() != null) {
            Terms.addConjuncts(
                    new ExpressionBinder(binding, scope.inner(columns), steps, "ON").condition(join.on()), conditions);
        }
        List<Name> using = join.natural() ? commonNames(left, right) : join.using();
        for (Name name : using) {
            Scope.Column first = named(name, left);
            Scope.Column second = named(name, right);
            Op op = join.asOf() && name.equals(using.getLast()) ? Op.AT_LEAST : Op.EQUAL;
            conditions.add(terms.logic.compare(op, first.term(), second.term()));
            merge(columns, first, second, type);
        }
        if (join.asOf()) {
            if (steps.size() > 0 || (type != Relation.JoinType.INNER && type != Relation.JoinType.LEFT)) {
                throw join.place().unsupported("an ASOF join that is neither inner nor left, or has a subquery,");
            }
            return new AsOfJoin(terms, join.place(), left, right, conditions)
                    .plan(type == Relation.JoinType.LEFT, columns);
        }
        Plan plan = switch (type) {
            case INNER ->
                steps.applyTo(new Plan.Join(Plan.JoinKind.INNER, left.plan(), right.plan(), List.of()))
                        .where(conditions);
            case RIGHT -> new Plan.Join(Plan.JoinKind.LEFT, right.plan(), steps.applyTo(left.plan()), conditions);
            default ->
                new Plan.Join(Plan.JoinKind.valueOf(type.name()), left.plan(), steps.applyTo(right.plan()), conditions);
        };
        return new Bound(
                plan, type == Relation.JoinType.SEMI || type == Relation.JoinType.ANTI ? left.columns() : columns);
    }

    /**
     * Makes a column of each of a relation's values. They are then null in the rows that an outer join adds, and even a
     * constant belongs to its side of an ASOF join.
     */
    private Bound computed(Bound rows) {
        BitSet own = rows.plan().columns();
        List<Term> computed = new ArrayList<>();
        List<ColumnRef> outputs = new ArrayList<>();
        List<Term> values = new ArrayList<>();
        for (Scope.Column column : rows.columns()) {
            if (column.term() instanceof ColumnRef plain && plain.usesOnly(own)) {
                values.add(plain);
            } else {
                computed.add(column.term());
                outputs.add(terms.newColumn(column.name(), column.term().type));
                values.add(outputs.getLast());
            }
        }
        return computed.isEmpty() ? rows : rows.with(new Plan.Project(rows.plan(), outputs, computed), values);
    }

    private static List<Name> commonNames(Bound left, Bound right) {
        Scope others = Scope.EMPTY.inner(right.columns());
        return left.columns().stream()
                .filter(column -> !column.needsTable() && !column.hidden())
                .map(column -> Name.of(column.name()))
                .filter(name -> others.find(new ColumnName(null, name)) != null)
                .toList();
    }

    private static Scope.Column named(Name name, Bound side) {
        Scope scope = Scope.EMPTY.inner(side.columns());
        Scope.Column column = scope.find(new ColumnName(null, name));
        if (column == null) {
            throw scope.missing(new ColumnName(null, name));
        }
        return column;
    }

    /** Puts one column in the place of two that USING joins. Each can still be named with its table. */
    private void merge(List<Scope.Column> columns, Scope.Column first, Scope.Column second, Relation.JoinType type) {
        Term merged = switch (type) {
            case RIGHT -> second.term();
            case FULL -> terms.logic.coalesce(List.of(first.term(), second.term()));
            default -> first.term();
        };
        int place = columns.indexOf(first);
        if (place >= 0) {
            columns.set(
                    columns.lastIndexOf(second), new Scope.Column(second.table(), second.name(), second.term(), true));
            columns.set(place, new Scope.Column(first.table(), first.name(), first.term(), true));
            columns.add(place, new Scope.Column("", first.name(), merged, false));
        }
    }
}
