package io.colom.sql;

import io.colom.query.source.QueryHost;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Relation;
import io.colom.query.syntax.Select;
import io.colom.query.syntax.Star;
import io.colom.query.value.DataType;
import io.colom.table.Result;
import io.colom.table.internal.Queries;
import io.colom.table.internal.RowSource;
import io.colom.table.internal.RowTransaction;
import io.colom.table.internal.TableRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A SELECT of columns of the rows that a {@link Lookup} finds. Immutable. */
final class LookupQuery {
    private final QueryHost host;
    private final Lookup lookup;
    private final int limit;

    /** The positions of the selected columns, or null for all in their order. */
    private final int @Nullable [] positions;

    private final Function<RowSource, Result> results;

    private LookupQuery(
            QueryHost host, TableRows table, Lookup lookup, List<Integer> selected, List<String> names, int limit) {
        this.host = host;
        this.lookup = lookup;
        this.limit = limit;
        positions =
                selected.equals(IntStream.range(0, table.columns.size()).boxed().toList())
                        ? null
                        : selected.stream().mapToInt(Integer::intValue).toArray();
        results = Queries.resultsWith(
                names,
                selected.stream()
                        .map(position -> DataType.of(table.columns.get(position)))
                        .toList());
    }

    /** Gives null for any other query, and for one that is wrong. */
    static @Nullable LookupQuery of(Run run, Query query) {
        Object limit = query.limit() == null
                ? Integer.valueOf(Integer.MAX_VALUE)
                : query.limit().op() == Op.LITERAL ? query.limit().value() : null;
        if (!(query.body() instanceof Select select)
                || !select.equals(Select.of(select.items(), select.from(), select.where()))
                || !query.with().isEmpty()
                || !query.orderBy().isEmpty()
                || query.offset() != null
                || !(limit instanceof Integer most && most >= 0)) {
            return null;
        }
        Relation from = select.from() instanceof Relation.Aliased aliased
                        && aliased.columns().isEmpty()
                ? aliased.relation()
                : select.from();
        if (!(from instanceof Relation.Table(Name name)) || run.catalog().findView(name) != null) {
            return null;
        }
        TableRows table = run.database.rowsOf(run.catalog().table(name));
        Name alias = select.from() instanceof Relation.Aliased aliased ? aliased.alias() : name;
        Lookup lookup = Lookup.of(table, alias, select.where());
        List<Integer> selected = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (Select.Item item : select.items()) {
            for (int position : positionsOf(item.node(), table, alias)) {
                if (position < 0) {
                    return null;
                }
                selected.add(position);
                names.add(Objects.requireNonNullElse(
                        item.name(), table.columns.get(position).name()));
            }
        }
        return lookup == null ? null : new LookupQuery(run.database.host(), table, lookup, selected, names, most);
    }

    private static int[] positionsOf(Node item, TableRows table, Name alias) {
        return item.value() instanceof Star star
                        && star.excluded().isEmpty()
                        && star.replaced().isEmpty()
                        && (star.table() == null || star.table().text().equalsIgnoreCase(alias.text()))
                ? Columns.visible(table)
                : new int[] {Columns.positionOf(table, alias, item)};
    }

    /** The result, or null if only a planned query can give it. */
    @Nullable
    Result run(@Nullable RowTransaction transaction, @Nullable Object[] parameters) {
        List<@Nullable Object[]> rows = lookup.find(transaction, parameters);
        if (rows == null) {
            return null;
        }
        for (int i = 0; positions != null && i < rows.size(); i++) {
            @Nullable Object[] whole = rows.get(i);
            @Nullable Object[] row = new @Nullable Object[positions.length];
            for (int column = 0; column < row.length; column++) {
                row[column] = whole[positions[column]];
            }
            rows.set(i, row);
        }
        return results.apply(new ListedRows(host, rows.size() > limit ? rows.subList(0, limit) : rows));
    }
}
