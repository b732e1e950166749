package io.colom.tests.oracle;

import static io.colom.tests.oracle.Term.AND;
import static io.colom.tests.oracle.Term.COMPARISON;
import static io.colom.tests.oracle.Term.NOT;
import static io.colom.tests.oracle.Term.OR;
import static io.colom.tests.oracle.Term.SUM;
import static java.util.stream.Collectors.joining;

import io.colom.tests.oracle.Term.Sort;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;

/** Makes up conditions. Their constants are values of the data or lie just beside one, where mistakes show. */
final class Conditions {
    private static final String SIGNS = " = | = | <> | != | < | <= | > | >= ";

    private final Dice dice;
    private final Spelling spelling;
    private final Terms terms;

    Conditions(Dice dice, Spelling spelling, Terms terms) {
        this.dice = dice;
        this.spelling = spelling;
        this.terms = terms;
    }

    Term any(int depth) {
        if (depth == 0 || dice.chance(45)) {
            return on(terms.any(dice.chance(70) ? 0 : depth));
        }
        Term first = any(depth - 1);
        return switch (dice.nextInt(5)) {
            case 0 -> first.become("NOT " + first.at(NOT), NOT);
            case 1, 2 -> first.become(first.at(OR) + " OR " + any(depth - 1).at(AND), OR);
            default -> and(first, any(depth - 1));
        };
    }

    static Term and(Term first, Term second) {
        return first.become(first.at(AND) + " AND " + second.at(NOT), AND);
    }

    Term on(Term subject) {
        if (subject.sort() == Sort.BOOLEAN && dice.chance(50)) {
            return subject;
        }
        String not = dice.chance(25) ? " NOT" : "";
        if (subject.sort() == Sort.STRING && dice.chance(40)) {
            return test(subject, not + " LIKE " + pattern(subject));
        }
        if (subject.sort().isTime() && dice.chance(3)) {
            String now = spelling.variant("now()", "now()::TIMESTAMP");
            return test(subject, dice.word(" < | > ") + now + " - " + terms.interval("year|day|hour"));
        }
        return test(
                subject,
                switch (dice.nextInt(12)) {
                    case 0 -> " IS" + dice.word("| NOT") + " NULL";
                    case 1, 2 -> not + " BETWEEN " + range(subject);
                    case 3, 4 -> not + " IN " + candidates(subject);
                    case 5 ->
                        dice.word(SIGNS) + terms.of(related(subject.sort()), 0).at(SUM);
                    default -> dice.word(SIGNS) + (dice.chance(2) ? "NULL" : comparand(subject));
                });
    }

    Term equal(Term subject, Object value) {
        return test(subject, " = " + spelling.comparand(writable(value, subject)));
    }

    String comparand(Term subject) {
        Object value = example(subject);
        return spelling.comparand(dice.chance(30) ? nudge(value) : value);
    }

    private Term test(Term subject, String rest) {
        return new Term(subject.at(SUM) + rest, Sort.BOOLEAN, COMPARISON, dice::nextBoolean);
    }

    private Sort related(Sort sort) {
        return dice.pick(Stream.of(Sort.values())
                .filter(other ->
                        other == sort || (other.isNumber() && sort.isNumber()) || (other.isTime() && sort.isTime()))
                .toList());
    }

    private String range(Term subject) {
        Object a = example(subject);
        Object b = example(subject);
        boolean swap = a.getClass() == b.getClass() && Contents.compare(a, b) > 0 && dice.chance(90);
        return spelling.comparand(swap ? b : a) + " AND " + spelling.comparand(swap ? a : b);
    }

    private String candidates(Term subject) {
        return Stream.generate(
                        () -> dice.chance(4) ? terms.of(subject.sort(), 0).text() : comparand(subject))
                .limit(dice.pick(List.of(1, 2, 3, 4, 20)))
                .collect(joining(", ", "(", dice.chance(10) ? ", NULL)" : ")"));
    }

    private String pattern(Term subject) {
        if (dice.chance(5)) {
            return terms.of(Sort.STRING, 0).at(SUM);
        }
        int[] text = ((String) example(subject)).codePoints().toArray();
        int from = dice.chance(60) ? 0 : dice.nextInt(text.length + 1);
        int to = dice.chance(30) ? text.length : dice.nextInt(from, text.length + 1);
        boolean escaping = dice.chance(20);
        int wildPercent = dice.pick(List.of(0, 0, 20));
        StringBuilder pattern = new StringBuilder(from > 0 ? "%" : "");
        for (int i = from; i < to; i++) {
            String special = escaping && "%_!".indexOf(text[i]) >= 0 ? "!" : "";
            pattern.append(dice.chance(wildPercent) ? dice.word("_|%") : special + Character.toString(text[i]));
        }
        return spelling.value(pattern + (to < text.length ? "%" : "")) + (escaping ? " ESCAPE '!'" : "");
    }

    private Object example(Term subject) {
        return writable(subject.example().get(), subject);
    }

    /** The two sides write years before 1 and after 9999 differently. */
    private Object writable(Object value, Term subject) {
        int year = switch (value) {
            case null -> 0;
            case LocalDate date -> date.getYear();
            case Instant time -> time.atOffset(ZoneOffset.UTC).getYear();
            default -> 2000;
        };
        return year > 1 && year < 9999 ? value : terms.constant(subject.sort());
    }

    private Object nudge(Object value) {
        int way = dice.nextBoolean() ? 1 : -1;
        return switch (value) {
            case Integer number when dice.chance(50) -> (long) number + way;
            case Integer number -> BigDecimal.valueOf(number * 10L + 5 * way, 1);
            case Long number ->
                dice.chance(70) ? number + way : BigDecimal.valueOf(number).add(new BigDecimal("0.5"));
            case BigDecimal number -> number.add(BigDecimal.valueOf(way, number.scale() + dice.nextInt(2)));
            case Double number when dice.chance(50) -> Math.nextAfter(number, way * Double.POSITIVE_INFINITY);
            case Double number -> Math.rint(number * 10) / 10;
            case String text ->
                way > 0 || text.isEmpty() ? text + "a" : text.substring(0, text.offsetByCodePoints(0, 1));
            case LocalDate date when dice.chance(50) -> date.plusDays(way);
            case LocalDate date -> date.atTime(dice.nextInt(2), 0).toInstant(ZoneOffset.UTC);
            case Instant time when dice.chance(50) -> time.plusNanos(1000L * way);
            case Instant time -> LocalDate.ofInstant(time, ZoneOffset.UTC);
            default -> value;
        };
    }
}
