package io.colom.tests.oracle;

import static io.colom.tests.oracle.Term.ATOM;
import static java.util.stream.Collectors.joining;

import io.colom.table.Column;
import io.colom.tests.oracle.Term.Sort;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes up one query of the table "t", and leaves it no freedom: every order and every arg_min is free of ties. */
final class RandomQuery {
    private final Dice dice;
    private final Contents contents;
    private final Spelling spelling;
    private final String from;
    private final List<Term> key;
    private final Terms rows;

    private final List<Term> items = new ArrayList<>();
    private final List<String> aliases = new ArrayList<>();
    private final List<String> inexactItems = new ArrayList<>();
    private final List<String> errors = new ArrayList<>();
    private final List<String> parts = new ArrayList<>();

    private RandomQuery(Dice dice, Contents contents) {
        this.dice = dice;
        this.contents = contents;
        boolean aliased = dice.chance(15);
        spelling = new Spelling(dice, aliased ? "u" : "t");
        from = aliased ? dice.word(" FROM t u| FROM T AS u") : " FROM t";
        key = contents.schema().keyColumns().stream().map(this::leaf).toList();
        rows = new Terms(
                dice,
                spelling,
                contents.schema().columns().stream().map(this::leaf).toList(),
                false);
    }

    static Question of(Contents contents, Dice dice) {
        RandomQuery query = new RandomQuery(dice, contents);
        return switch (dice.nextInt(11)) {
            case 0, 1, 2 -> query.plain();
            case 3 -> query.distinct();
            case 4, 5, 6 -> query.grouped(List.of(), query::aggregate);
            case 7 -> query.grouped(query.key.subList(0, dice.nextInt(query.key.size())), query::end);
            default -> query.grouped(query.groupKeys(), query::aggregate);
        };
    }

    private Term leaf(Column column) {
        int position = contents.schema().indexOf(column.name());
        return new Term(spelling.column(column.name()), Sort.of(column.type()), ATOM, () -> anyRow().get(position));
    }

    private List<Object> anyRow() {
        return dice.pick(contents.rows());
    }

    private String where() {
        if (dice.chance(15)) {
            return "";
        }
        return " WHERE "
                + switch (dice.nextInt(10)) {
                    case 0, 1 -> keyCondition().text();
                    case 2 -> rows.conditions().on(dice.pick(key)).text();
                    case 3 -> keyCondition().text() + " OR " + keyCondition().text();
                    default -> rows.conditions().any(dice.nextInt(3)).text();
                };
    }

    /** Fixes the first columns of the key and bounds the next, which can be answered by seeking. */
    private Term keyCondition() {
        List<Object> row = anyRow();
        int fixed = dice.nextInt(key.size() + 1);
        Term condition = fixed < key.size() ? rows.conditions().on(key.get(fixed)) : null;
        for (int i = 0; i < fixed; i++) {
            Object value = row.get(contents.schema()
                    .indexOf(contents.schema().keyColumns().get(i).name()));
            Term part = dice.chance(80)
                    ? rows.conditions().equal(key.get(i), value)
                    : rows.conditions().on(key.get(i));
            condition = condition == null ? part : Conditions.and(part, condition);
        }
        return dice.chance(30) ? Conditions.and(condition, rows.conditions().any(1)) : condition;
    }

    private Question plain() {
        boolean star = dice.chance(10);
        for (int i = star ? 0 : dice.nextInt(1, 5); i > 0; i--) {
            select(rows.any(2));
        }
        String text = "SELECT " + (star ? "*" : selectList()) + from + where();
        if (dice.chance(40)) {
            // Without an order CoLoM promises that of the key, and DuckDB none.
            String keyOrder = spelling.render(list(key)).theirs();
            return question(text + spelling.variant("", " ORDER BY " + keyOrder) + limit(30), true, true);
        }
        List<String> order = new ArrayList<>();
        if (dice.chance(35)) {
            String direction = dice.word("| DESC");
            key.forEach(column -> order.add(column.text() + (dice.chance(90) ? direction : direction())));
        } else if (star || dice.chance(50)) {
            order.add(variable(rows.any(1)) + direction());
            key.forEach(column -> order.add(column.text() + direction()));
        } else {
            order.addAll(everyItem());
        }
        return question(text + " ORDER BY " + String.join(", ", order) + limit(85), true, false);
    }

    private Question distinct() {
        (dice.chance(30)
                        ? keyPrefix()
                        : Stream.generate(() -> rows.any(1))
                                .limit(dice.nextInt(1, 3))
                                .toList())
                .forEach(this::select);
        return maybeSorted("SELECT DISTINCT " + selectList() + from + where(), List.of());
    }

    private List<Term> keyPrefix() {
        return key.subList(0, dice.nextInt(1, Math.max(2, key.size())));
    }

    private List<Term> groupKeys() {
        if (dice.chance(25)) {
            return keyPrefix();
        }
        return Stream.generate(() -> dice.chance(20) ? rows.window() : rows.any(dice.nextInt(3)))
                .limit(dice.pick(List.of(1, 1, 1, 2, 2, 3)))
                .toList();
    }

    private Question grouped(List<Term> keys, Function<List<Term>, Term> aggregate) {
        keys.forEach(this::select);
        String groupBy =
                IntStream.range(0, keys.size()).mapToObj(this::reference).collect(joining(", "));
        List<Term> leaves = new ArrayList<>();
        keys.stream().filter(term -> !rows.computed().contains(term)).forEach(leaves::add);
        for (int i = dice.nextInt(1, 4); i > 0; i--) {
            leaves.add(aggregate.apply(keys));
            select(leaves.getLast());
        }
        Terms groups = new Terms(dice, spelling, leaves, true);
        if (dice.chance(20)) {
            select(groups.any(2));
        }
        if (dice.chance(25)) {
            // From here on it is only compared and sorted by, which its last bit will not change.
            leaves.add(selectMean());
        }
        if (dice.chance(35)) {
            selectSumOfDoubles();
        }
        String source = from + where() + (keys.isEmpty() ? "" : " GROUP BY ");
        String having = dice.chance(keys.isEmpty() ? 3 : 25) ? " HAVING " + having(groups) : "";
        for (Term part :
                Stream.concat(leaves.stream(), groups.computed().stream()).toList()) {
            parts.add("SELECT " + part.text() + ", count(*)" + source + variables(keys));
        }
        String text = "SELECT " + selectList() + source + groupBy + having;
        return keys.isEmpty() ? question(text, true, false) : maybeSorted(text, leaves);
    }

    private String having(Terms groups) {
        int item = dice.nextInt(items.size());
        Term named = aliases.get(item) == null ? null : items.get(item).become(aliases.get(item), ATOM);
        return (named == null ? groups.conditions().any(1) : groups.conditions().on(named)).text();
    }

    private Term aggregate(List<Term> keys) {
        Term value = rows.any(dice.nextInt(3));
        return switch (dice.nextInt(10)) {
            case 0 -> count("*");
            case 1 -> count(value.text());
            case 2 -> count("DISTINCT " + value.text());
            case 3, 4 -> sum(exactNumber());
            case 5, 6, 7 -> value.become(dice.word("min(|max(") + value.text() + ")", ATOM);
            default -> {
                boolean unique = keys.containsAll(key.subList(0, key.size() - 1)) && dice.chance(80);
                Term by = unique ? key.getLast() : value;
                yield value.become(dice.word("arg_min(|arg_max(") + value.text() + ", " + by.text() + ")", ATOM);
            }
        };
    }

    /** An aggregate that the first or last row of a key prefix decides, as "the latest reading of each sensor". */
    private Term end(List<Term> prefix) {
        Term next = key.get(prefix.size());
        if (prefix.size() < key.size() - 1 || dice.chance(30)) {
            return next.become(dice.word("min(|max(") + next.text() + ")", ATOM);
        }
        Term value = rows.any(1);
        return value.become(dice.word("arg_min(|arg_max(") + value.text() + ", " + next.text() + ")", ATOM);
    }

    private static Term sum(Term of) {
        return new Term("sum(" + of.text() + ")", Sort.DECIMAL, ATOM, of.example());
    }

    private Term count(String of) {
        return new Term("count(" + of + ")", Sort.WHOLE, ATOM, () -> dice.nextLong(1L << dice.nextInt(1, 12)));
    }

    /** DuckDB rounds the mean of exact numbers twice, which now and then changes the last bit. */
    private Term selectMean() {
        String mean = "avg(" + exactNumber().text() + ")";
        selectInexact(mean, "abs(" + mean + ") * " + Math.ulp(1.0));
        return new Term(mean, Sort.DOUBLE, ATOM, () -> rows.constant(Sort.DOUBLE));
    }

    /** The error allows for any order of adding 100,000 doubles, and is infinite if their sum can overflow. */
    private void selectSumOfDoubles() {
        String function = dice.word("sum|avg");
        String value = rows.of(Sort.DOUBLE, dice.nextInt(3)).text();
        String size = function + "(abs(" + value + ")) FILTER (isfinite(" + value + "))";
        selectInexact(function + "(" + value + ")", size + " * 1e-11");
    }

    private void selectInexact(String item, String error) {
        inexactItems.add(item);
        errors.add(spelling.render(error).theirs());
    }

    private Term exactNumber() {
        return rows.of(dice.pick(List.of(Sort.WHOLE, Sort.DECIMAL)), dice.nextInt(3));
    }

    private Question maybeSorted(String text, List<Term> unselected) {
        if (dice.chance(50)) {
            return question(text, false, false);
        }
        String first = unselected.isEmpty() || dice.chance(70)
                ? ""
                : dice.pick(unselected).text() + direction() + ", ";
        return question(text + " ORDER BY " + first + String.join(", ", everyItem()) + limit(60), true, false);
    }

    private void select(Term item) {
        aliases.add(dice.chance(40) ? "item" + items.size() : null);
        items.add(item);
    }

    private String selectList() {
        Stream<String> exact = IntStream.range(0, items.size())
                .mapToObj(i -> items.get(i).text() + (aliases.get(i) == null ? "" : " AS " + aliases.get(i)));
        return Stream.concat(exact, inexactItems.stream()).collect(joining(", "))
                + spelling.variant(
                        "", errors.stream().map(error -> ", " + error).collect(joining()));
    }

    private List<String> everyItem() {
        List<String> order = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            order.add(reference(i) + direction());
        }
        Collections.shuffle(order, dice);
        return order;
    }

    /** By alias, by position, or by saying it again. */
    private String reference(int item) {
        if (aliases.get(item) != null && dice.chance(70)) {
            return aliases.get(item);
        }
        return dice.chance(50) || isLiteral(items.get(item))
                ? Integer.toString(item + 1)
                : items.get(item).text();
    }

    /** A literal would be taken for a position, or refused. */
    private String variable(Term term) {
        return isLiteral(term) ? "coalesce(" + term.text() + ", NULL)" : term.text();
    }

    private String variables(List<Term> terms) {
        return terms.stream().map(this::variable).collect(joining(", "));
    }

    private static boolean isLiteral(Term term) {
        return term.text().matches("(?s)[-(]*([0-9.eE-]+|\u00ab[0-9]+\u00bb|'([^']|'')*'|true|false)\\)*");
    }

    private String direction() {
        return dice.word("|| ASC| DESC| DESC") + dice.word("||| NULLS FIRST| NULLS LAST");
    }

    private String limit(int percent) {
        String offset = dice.chance(20) ? " OFFSET " + spelling.value(dice.pick(List.of(0, 1, 7, 4500))) : "";
        return dice.chance(percent)
                ? " LIMIT " + spelling.value(dice.pick(List.of(0, 1, 1, 5, 10, 100, 5000))) + offset
                : offset;
    }

    private static String list(List<Term> terms) {
        return terms.stream().map(Term::text).collect(joining(", "));
    }

    private Question question(String text, boolean ordered, boolean signedZeros) {
        rows.computed().forEach(part -> parts.add("SELECT " + part.text() + from));
        return new Question(
                spelling.render(text),
                ordered,
                signedZeros,
                inexactItems.size(),
                parts.stream().map(spelling::render).toList());
    }
}
