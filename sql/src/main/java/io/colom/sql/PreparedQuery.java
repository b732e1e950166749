package io.colom.sql;

import io.colom.Colom;
import io.colom.Snapshot;
import io.colom.query.exec.Execution;
import io.colom.query.exec.operator.QueryCounters;
import io.colom.query.function.Functions;
import io.colom.query.source.QueryHost;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Place;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Relation;
import io.colom.query.syntax.Select;
import io.colom.query.syntax.Statement;
import io.colom.table.Expr;
import io.colom.table.Result;
import io.colom.table.Table;
import io.colom.table.internal.Queries;
import io.colom.table.internal.TableReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A parsed query, from {@link Sql#prepare}. It is immutable and holds nothing of a store, so any threads may run it,
 * and it needs no closing. Each run is planned for its own parameters, and for the tables as they are then.
 */
public final class PreparedQuery {
    private static final Functions FUNCTIONS = new Functions(call -> call.name.startsWith("regexp_")
            ? RegexFunctions.bind(call)
            : call.name.startsWith("json_") ? JsonFunctions.bind(call) : null);

    private final Statement statement;

    PreparedQuery(Statement statement) {
        this.statement = statement;
    }

    /** How many {@code ?} the query has. */
    public int parameterCount() {
        return statement.parameters();
    }

    /** Runs it as {@link Sql#query(Colom, String, Object...)} does. */
    public Result query(Colom db, @Nullable Object... parameters) {
        try (Snapshot now = Objects.requireNonNull(db, "the store is null").snapshot()) {
            return query(db, now, parameters);
        }
    }

    /** Runs it as {@link Sql#query(Colom, Snapshot, String, Object...)} does. */
    public Result query(Colom db, Snapshot snapshot, @Nullable Object... parameters) {
        QueryHost host = Queries.hostOf(Objects.requireNonNull(db, "the store is null"));
        Objects.requireNonNull(snapshot, "the snapshot is null");
        Execution execution = Execution.start(
                host,
                statement,
                literals(parameters),
                FUNCTIONS,
                name -> TableReader.of(snapshot.of(table(db, name))).pin());
        if (statement.mode() == Statement.Mode.RUN) {
            return Queries.resultOf(execution);
        }
        try (execution) {
            return statement.mode() == Statement.Mode.EXPLAIN
                    ? constants(
                            host,
                            List.of("plan"),
                            execution.explain().stream().map(List::<Object>of).toList())
                    : analyze(host, execution);
        }
    }

    private List<Node> literals(@Nullable Object[] parameters) {
        Objects.requireNonNull(parameters, "the parameters are null; pass one null parameter as (Object) null");
        if (parameters.length != statement.parameters()) {
            throw new IllegalArgumentException("the query has " + statement.parameters() + " ? for parameters, but "
                    + parameters.length + " were given");
        }
        List<Node> literals = new ArrayList<>();
        for (Object parameter : parameters) {
            if (parameter instanceof Expr) {
                throw new IllegalArgumentException("a parameter must be a value, not an Expr");
            }
            literals.add(Node.literal(parameter));
        }
        return literals;
    }

    /** The table of exactly this name, or else the only one that has it in another case. */
    private static Table table(Colom db, Name name) {
        List<String> tables = db.tables();
        List<String> found = tables.contains(name.text())
                ? List.of(name.text())
                : tables.stream().filter(name.text()::equalsIgnoreCase).toList();
        if (found.isEmpty()) {
            throw name.place()
                    .refusal("there is no table '" + name + "'; the store has "
                            + (tables.isEmpty() ? "none" : String.join(", ", tables)));
        } else if (found.size() > 1) {
            throw name.place().refusal("'" + name + "' could be any of the tables " + String.join(", ", found));
        }
        return db.table(found.getFirst());
    }

    private static Result analyze(QueryHost host, Execution execution) {
        long rows = execution.runToEnd();
        QueryCounters counters = execution.counters();
        return constants(
                host,
                List.of(
                        "key_ranges",
                        "sections_skipped",
                        "sections_encoded",
                        "sections_decoded",
                        "row_batches",
                        "rows",
                        "threads",
                        "plan"),
                List.of(List.of(
                        counters.keyRanges.sum(),
                        counters.sectionsSkipped.sum(),
                        counters.sectionsEncoded.sum(),
                        counters.sectionsDecoded.sum(),
                        counters.rowBatches.sum(),
                        rows,
                        execution.mostThreads(),
                        String.join("\n", execution.profile()))));
    }

    private static Result constants(QueryHost host, List<String> names, List<List<Object>> rows) {
        Query values = Query.of(new Query.Values(
                rows.stream()
                        .map(row -> row.stream().map(Node::literal).toList())
                        .toList(),
                Place.NOWHERE));
        Relation named = new Relation.Aliased(
                new Relation.Derived(values),
                Name.of("result"),
                names.stream().map(Name::of).toList());
        return Queries.resultOf(Execution.start(
                host,
                new Statement(Query.of(Select.allOf(named)), Statement.Mode.RUN, 0, Map.of()),
                List.of(),
                FUNCTIONS,
                name -> {
                    throw new IllegalStateException("constants have no table " + name);
                }));
    }
}
