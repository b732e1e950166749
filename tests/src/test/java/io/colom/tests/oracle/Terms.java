package io.colom.tests.oracle;

import static io.colom.tests.oracle.Term.ATOM;
import static io.colom.tests.oracle.Term.PRODUCT;
import static io.colom.tests.oracle.Term.SIGN;
import static io.colom.tests.oracle.Term.SUM;

import io.colom.tests.oracle.Term.Sort;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Makes up well-typed expressions over some leaves: columns, or the keys and aggregates of groups. */
final class Terms {
    private static final List<Sort> NUMBERS = List.of(Sort.WHOLE, Sort.DECIMAL, Sort.DOUBLE);
    private static final List<Sort> TIMES = List.of(Sort.DATE, Sort.TIMESTAMP, Sort.TIMESTAMP, Sort.TIMESTAMP_NANOS);
    private static final String UNITS = "year|quarter|month|week|day|hour|minute|second|millisecond|microsecond";

    private final Dice dice;
    private final Spelling spelling;
    private final List<Term> leaves;
    private final boolean ofGroups;
    private final Conditions conditions;
    private final List<Term> computed = new ArrayList<>();

    /**
     * @param ofGroups a group's zero may have either sign, which a quotient or a string would show; and DuckDB's CASE
     *     rounds its other branches to the scale of a sum
     */
    Terms(Dice dice, Spelling spelling, List<Term> leaves, boolean ofGroups) {
        this.dice = dice;
        this.spelling = spelling;
        this.leaves = leaves;
        this.ofGroups = ofGroups;
        conditions = new Conditions(dice, spelling, this);
    }

    Conditions conditions() {
        return conditions;
    }

    /** All that it has made, besides leaves and literals. */
    List<Term> computed() {
        return computed;
    }

    /** A leaf, or now and then something made of leaves. */
    Term any(int depth) {
        Term leaf = dice.pick(leaves);
        return depth == 0 || dice.chance(50) ? leaf : compute(dice.chance(60) ? leaf.sort() : anySort(), depth - 1);
    }

    Term number(int depth) {
        return of(dice.pick(NUMBERS), depth);
    }

    Term of(Sort sort, int depth) {
        List<Term> fitting = leaves.stream().filter(leaf -> leaf.sort() == sort).toList();
        if (depth > 0 && dice.chance(fitting.isEmpty() ? 80 : 40)) {
            return compute(sort, depth - 1);
        }
        return fitting.isEmpty() ? literal(sort) : dice.pick(fitting);
    }

    Term literal(Sort sort) {
        Object value = constant(sort);
        String text = spelling.value(value);
        // A marker may stand for a negative number.
        return new Term(text, sort, text.matches("[-\u00ab].*|.*::.*") ? SIGN : ATOM, () -> value);
    }

    Object constant(Sort sort) {
        return switch (sort) {
            case BOOLEAN -> dice.nextBoolean();
            case WHOLE -> dice.nextInt(-3, 20);
            case DECIMAL -> BigDecimal.valueOf(dice.nextInt(-300, 2000), dice.nextInt(1, 4));
            case DOUBLE -> dice.pick(List.of(0.0, 0.1, -2.5, 1e3, 20.25, Double.NaN, Double.NEGATIVE_INFINITY));
            case STRING -> dice.word("|a|ok|Zz|\u00e9|1");
            case BYTES -> Series.bytes(dice.nextInt(100));
            case DATE -> LocalDate.of(2019, 12, 1).plusDays(dice.nextInt(100));
            case TIMESTAMP -> Instant.parse("2019-12-31T00:00:00Z").plusSeconds(dice.nextInt(200_000));
            case TIMESTAMP_NANOS ->
                Instant.parse("2020-01-01T00:00:00.000000001Z").plusSeconds(dice.nextInt(9999));
        };
    }

    private Sort anySort() {
        return dice.pick(List.of(Sort.values()));
    }

    private Term compute(Sort sort, int depth) {
        Term term = dice.chance(20) && !(ofGroups && sort == Sort.DECIMAL)
                ? choice(sort, depth)
                : switch (sort) {
                    case BOOLEAN -> conditions.any(depth);
                    case WHOLE -> whole(depth);
                    case DECIMAL -> decimal(depth);
                    case DOUBLE -> real(depth);
                    case STRING -> string(depth);
                    case DATE -> date(depth);
                    case TIMESTAMP -> timestamp(depth);
                    case BYTES, TIMESTAMP_NANOS -> choice(sort, depth);
                };
        computed.add(term);
        return term;
    }

    private Term choice(Sort sort, int depth) {
        Term first = of(sort, depth);
        Term second = sort.isNumber() && dice.chance(30) ? of(Sort.WHOLE, depth) : operand(sort, depth);
        String otherwise = dice.word("| ELSE NULL| ELSE #| ELSE #").replace("#", second.text());
        Term subject = any(0);
        return first.become(
                switch (dice.nextInt(4)) {
                    case 0 -> "coalesce(" + first.text() + dice.word(", |, NULL, ") + second.text() + ")";
                    case 1 ->
                        "CASE " + subject.text() + " WHEN " + conditions.comparand(subject) + " THEN " + first.text()
                                + otherwise + " END";
                    case 2 -> "CASE" + branch(first, depth) + branch(literal(sort), depth) + otherwise + " END";
                    default -> "CASE" + branch(first, depth) + otherwise + " END";
                },
                ATOM);
    }

    private String branch(Term result, int depth) {
        return " WHEN " + conditions.any(depth).text() + " THEN " + result.text();
    }

    private Term operand(Sort sort, int depth) {
        return dice.chance(50) ? literal(sort) : of(sort, depth);
    }

    private Term whole(int depth) {
        return switch (dice.nextInt(8)) {
            case 0 -> cast(dice.chance(80) ? number(depth) : of(Sort.BOOLEAN, depth), "INT|BIGINT|BIGINT", Sort.WHOLE);
            case 1 -> cast(cast(of(Sort.WHOLE, depth), "VARCHAR", Sort.STRING), "BIGINT", Sort.WHOLE);
            case 2, 3 -> extract("year|quarter|month|week|day|dow|doy|hour|minute|second", Sort.WHOLE, depth);
            case 4 ->
                made(
                        of(Sort.DATE, depth).at(SUM) + " - "
                                + operand(Sort.DATE, depth).at(PRODUCT),
                        Sort.WHOLE,
                        SUM);
            default -> arithmetic(of(Sort.WHOLE, depth), operand(Sort.WHOLE, depth));
        };
    }

    private Term decimal(int depth) {
        return switch (dice.nextInt(5)) {
            case 0 -> cast(number(depth), "DECIMAL(18,2)|DECIMAL(18,0)|DECIMAL(12,4)|DECIMAL", Sort.DECIMAL);
            case 1 -> arithmetic(of(Sort.DECIMAL, depth), operand(Sort.WHOLE, depth));
            default -> arithmetic(of(Sort.DECIMAL, depth), operand(Sort.DECIMAL, depth));
        };
    }

    private Term real(int depth) {
        Term divisor = operand(ofGroups ? Sort.WHOLE : dice.pick(NUMBERS), depth);
        return switch (dice.nextInt(7)) {
            case 0 -> cast(number(depth), "DOUBLE", Sort.DOUBLE);
            case 1 -> extract("epoch", Sort.DOUBLE, depth);
            case 2, 3 -> made(number(depth).at(PRODUCT) + " / " + divisor.at(SIGN), Sort.DOUBLE, PRODUCT);
            default -> arithmetic(of(Sort.DOUBLE, depth), operand(dice.pick(NUMBERS), depth));
        };
    }

    private Term arithmetic(Term a, Term b) {
        return switch (dice.nextInt(9)) {
            case 0, 1 -> a.become(a.at(SUM) + " + " + b.at(PRODUCT), SUM);
            case 2 -> a.become(a.at(SUM) + " - " + b.at(PRODUCT), SUM);
            case 3 -> a.become(b.at(SUM) + " - " + a.at(PRODUCT), SUM);
            case 4, 5 -> a.become(a.at(PRODUCT) + " * " + b.at(SIGN), PRODUCT);
            case 6 -> a.become("-" + a.at(ATOM), SIGN);
            case 7 -> a.become("abs(" + a.text() + ")", ATOM);
            default -> a.become("round(" + a.text() + dice.word("|, 0|, 1|, 2|, 5|, -1|, -2") + ")", ATOM);
        };
    }

    private Term string(int depth) {
        Term text = of(Sort.STRING, depth);
        Sort source = anySort();
        if (dice.chance(60) || (source == Sort.DOUBLE && ofGroups)) {
            return text.become("lower(" + text.text() + ")", ATOM);
        }
        String cast = cast(of(source, depth), "VARCHAR|TEXT", Sort.STRING).text();
        // DuckDB shows the sign of a NaN, which depends on the processor.
        return made(
                spelling.variant("", "replace(") + cast + spelling.variant("", ", '-nan', 'nan')"), Sort.STRING, ATOM);
    }

    private Term date(int depth) {
        Term date = of(Sort.DATE, depth);
        return switch (dice.nextInt(3)) {
            case 0 -> date.become(date.at(SUM) + dice.word(" + | - ") + dice.nextInt(400), SUM);
            case 1 -> date.become("time_bucket(" + interval("day|week|month|year") + ", " + date.text() + ")", ATOM);
            default -> cast(of(dice.pick(TIMES), depth), "DATE", Sort.DATE);
        };
    }

    private Term timestamp(int depth) {
        Term time = of(dice.pick(TIMES), depth);
        return switch (dice.nextInt(6)) {
            case 0 -> cast(time, "TIMESTAMP", Sort.TIMESTAMP);
            case 1 -> moved(time, time.at(SUM) + dice.word(" + | - ") + interval(UNITS), SUM);
            case 2 -> moved(time, "INTERVAL '1 month -2 days 3 hours' + " + time.at(PRODUCT), SUM);
            default -> window(time);
        };
    }

    /** The start of the window that a time leaf lies in. */
    Term window() {
        computed.add(window(of(dice.pick(TIMES), 0)));
        return computed.getLast();
    }

    private Term window(Term time) {
        return time.sort() == Sort.DATE || dice.chance(40)
                ? moved(time, "date_trunc('" + dice.word(UNITS) + "', " + time.text() + ")", ATOM)
                : moved(time, "time_bucket(" + interval(UNITS) + ", " + time.text() + ")", ATOM);
    }

    private Term moved(Term time, String text, int binding) {
        return time.sort() == Sort.TIMESTAMP ? time.become(text, binding) : made(text, Sort.TIMESTAMP, binding);
    }

    String interval(String units) {
        return dice.word("INTERVAL # @|INTERVAL '#' @|INTERVAL '# @s'")
                .replace("#", dice.word("1|1|2|5|15|90"))
                .replace("@", dice.word(units));
    }

    private Term extract(String fields, Sort sort, int depth) {
        return made(
                "extract(" + dice.word(fields) + " FROM "
                        + of(dice.pick(TIMES), depth).text() + ")",
                sort,
                ATOM);
    }

    private Term cast(Term value, String types, Sort sort) {
        String type = dice.word(types);
        String text = dice.chance(50) ? value.at(ATOM) + "::" + type : "CAST(" + value.text() + " AS " + type + ")";
        return made(text, sort, ATOM);
    }

    private Term made(String text, Sort sort, int binding) {
        return new Term(text, sort, binding, () -> constant(sort));
    }
}
