package io.colom.tests.table;

import static io.colom.table.Expr.column;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.table.Expr;
import io.colom.table.Order;
import io.colom.table.Query;
import io.colom.table.Row;
import io.colom.table.RowRange;
import io.colom.table.TableView;
import io.colom.testkit.store.Results;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** A random query of a {@link ModelTable}, answered by comparing its values one by one. */
final class ModelQuery {
    private static final Comparator<Object> VALUES =
            (a, b) -> ModelTable.compareLeading(List.of(canonical(a)), List.of(canonical(b)));

    private final ModelTable model;
    private final Random random;

    /** A condition, and what it is for a row: true, false or null. */
    private record Condition(Expr expr, Function<Row, Boolean> truth) {}

    private ModelQuery(ModelTable model, Random random) {
        this.model = model;
        this.random = random;
    }

    static void check(TableView view, ModelTable model, Random random) {
        ModelQuery maker = new ModelQuery(model, random);
        Condition where = maker.condition(random.nextInt(4));
        List<Row> rows = model.rows(RowRange.all()).stream()
                .filter(row -> Boolean.TRUE.equals(where.truth.apply(row)))
                .toList();
        Query query = view.query().where(where.expr);
        try {
            assertEquals(rows, Results.of(query));
            maker.checkOrder(query, rows);
            maker.checkGroups(query, rows);
            maker.checkEnds(query, rows);
        } catch (RuntimeException | AssertionError e) {
            throw new AssertionError("WHERE " + where.expr + ": " + e, e);
        }
    }

    private Condition condition(int depth) {
        if (depth == 0) {
            return comparison();
        }
        Condition a = condition(depth - 1);
        Condition b = condition(random.nextInt(depth));
        return switch (random.nextInt(6)) {
            case 0 -> new Condition(a.expr.not(), a.truth.andThen(truth -> truth == null ? null : !truth));
            case 1, 2 ->
                new Condition(a.expr.or(b.expr), row -> junction(true, a.truth.apply(row), b.truth.apply(row)));
            case 3 -> new Condition(Expr.coalesce(a.expr, null), a.truth); // No filter sees through this.
            default ->
                new Condition(a.expr.and(b.expr), row -> junction(false, a.truth.apply(row), b.truth.apply(row)));
        };
    }

    private static Boolean junction(Boolean decisive, Boolean a, Boolean b) {
        if (decisive.equals(a) || decisive.equals(b)) {
            return decisive;
        }
        return a == null || b == null ? null : Boolean.valueOf(!decisive);
    }

    private Condition comparison() {
        String name = random.nextBoolean() ? model.key.get(random.nextInt(3) * random.nextInt(2)) : anyName();
        Expr column = column(name);
        Object value = model.randomValue(name, random);
        Object other = model.randomValue(name, random);
        return switch (random.nextInt(9)) {
            case 0 -> new Condition(column.isNull(), row -> get(row, name) == null);
            case 1 -> comparison(column.ne(value), name, value, order -> order != 0);
            case 2 -> comparison(column.lt(value), name, value, order -> order < 0);
            case 3 -> comparison(Expr.literal(value).ge(column), name, value, order -> order <= 0);
            case 4 -> comparison(column.gt(value), name, value, order -> order > 0);
            case 5 -> comparison(column.ge(value), name, value, order -> order >= 0);
            case 6 ->
                new Condition(
                        column.in(value, other),
                        row -> get(row, name) == null
                                ? null
                                : Stream.of(value, other).anyMatch(v -> VALUES.compare(v, get(row, name)) == 0));
            default -> comparison(column.eq(value), name, value, order -> order == 0);
        };
    }

    private Condition comparison(Expr expr, String name, Object value, IntPredicate test) {
        return new Condition(
                expr, row -> get(row, name) == null ? null : test.test(VALUES.compare(get(row, name), value)));
    }

    /** The whole key comes last, so that nothing ties. */
    private void checkOrder(Query query, List<Row> rows) {
        List<String> names = new ArrayList<>(model.key);
        if (random.nextBoolean()) {
            names.addFirst(anyName());
        }
        List<Order> terms = new ArrayList<>();
        Comparator<Row> order = (_, _) -> 0;
        boolean descending = random.nextBoolean();
        for (String name : names) {
            descending ^= random.nextInt(8) == 0;
            boolean nullsFirst = random.nextBoolean();
            Order term = descending ? column(name).desc() : column(name).asc();
            terms.add(nullsFirst ? term.nullsFirst() : term);
            Comparator<Object> values = descending ? VALUES.reversed() : VALUES;
            order = order.thenComparing(
                    row -> get(row, name), nullsFirst ? Comparator.nullsFirst(values) : Comparator.nullsLast(values));
        }
        int offset = random.nextInt(3);
        long limit = random.nextBoolean() ? Long.MAX_VALUE : random.nextInt(8);
        assertEquals(
                rows.stream().sorted(order).skip(offset).limit(limit).toList(),
                Results.of(query.orderBy(terms.toArray(Order[]::new))
                        .offset(offset)
                        .limit(limit)),
                terms::toString);
    }

    private void checkGroups(Query query, List<Row> rows) {
        List<String> keys =
                Stream.generate(this::anyName).limit(random.nextInt(3)).toList();
        String name = anyName();
        Expr column = column(name);
        compareGroups(
                query,
                rows,
                keys,
                List.of(Expr.countAll(), column.count(), column.countDistinct(), column.min(), column.max()),
                group -> {
                    List<Object> values = valuesOf(group, name);
                    long distinct = values.stream()
                            .map(value -> Row.of(canonical(value)))
                            .distinct()
                            .count();
                    return Arrays.asList(
                            (long) group.size(),
                            (long) values.size(),
                            distinct,
                            first(values),
                            first(values.reversed()));
                });
    }

    /** Aggregates that seeks can answer. */
    private void checkEnds(Query query, List<Row> rows) {
        String name = anyName();
        Expr last = column(model.key.get(2));
        compareGroups(
                query,
                rows,
                model.key.subList(0, 2),
                List.of(last.min(), column(name).argMax(last)),
                group -> Arrays.asList(
                        get(group.getFirst(), model.key.get(2)),
                        first(group.reversed().stream()
                                .map(row -> get(row, name))
                                .filter(Objects::nonNull)
                                .toList())));
        compareGroups(query, rows, model.key.subList(0, 1), List.of(), _ -> List.of());
    }

    private void compareGroups(
            Query query,
            List<Row> rows,
            List<String> keys,
            List<Expr> aggregates,
            Function<List<Row>, List<Object>> results) {
        Comparator<Object[]> order = (a, b) -> Arrays.compare(a, b, Comparator.nullsLast(VALUES));
        Map<Object[], List<Row>> groups = new TreeMap<>(order);
        if (keys.isEmpty()) {
            groups.put(new Object[0], new ArrayList<>());
        }
        for (Row row : rows) {
            groups.computeIfAbsent(keys.stream().map(key -> get(row, key)).toArray(), _ -> new ArrayList<>())
                    .add(row);
        }
        List<Row> expected = new ArrayList<>();
        groups.forEach((key, group) -> {
            List<Object> values = new ArrayList<>();
            Collections.addAll(values, key);
            values.addAll(results.apply(group));
            expected.add(canonicalRow(values.stream()));
        });
        List<Expr> columns = keys.stream().map(Expr::column).toList();
        Query grouped = query.select(
                        Stream.concat(columns.stream(), aggregates.stream()).toArray(Expr[]::new))
                .groupBy(columns.toArray(Expr[]::new))
                .orderBy(columns.stream().map(Expr::asc).toArray(Order[]::new));
        List<Row> found = Results.of(grouped).stream()
                .map(row -> canonicalRow(Results.values(row).stream()))
                .toList();
        assertEquals(expected, found, () -> aggregates + " by " + keys);
    }

    private List<Object> valuesOf(List<Row> rows, String name) {
        return rows.stream()
                .map(row -> get(row, name))
                .filter(Objects::nonNull)
                .sorted(VALUES)
                .toList();
    }

    private static Object first(List<Object> values) {
        return values.isEmpty() ? null : values.getFirst();
    }

    private static Row canonicalRow(Stream<Object> values) {
        return Row.of(values.map(ModelQuery::canonical).toArray());
    }

    /** Adding zero turns -0.0 into 0.0. */
    private static Object canonical(Object value) {
        return value instanceof Double number ? (Object) (number + 0.0) : value;
    }

    private String anyName() {
        return model.names.get(random.nextInt(model.names.size()));
    }

    private Object get(Row row, String name) {
        return row.get(model.names.indexOf(name));
    }
}
