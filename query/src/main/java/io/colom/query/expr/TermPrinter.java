package io.colom.query.expr;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.query.syntax.Node;
import io.colom.query.value.DataType;
import io.colom.query.value.Ranges;
import io.colom.query.value.Texts;
import io.colom.records.Values;
import java.util.StringJoiner;

/** Spells terms for the text of a plan. */
final class TermPrinter {
    private static final int MAX_CHARACTERS = 200;

    private final StringBuilder text = new StringBuilder();

    private TermPrinter() {}

    static String print(Term term) {
        TermPrinter printer = new TermPrinter();
        printer.add(term);
        String text = printer.text.toString().replaceAll("\\p{Cc}", " ");
        return text.length() <= MAX_CHARACTERS ? text : text.substring(0, MAX_CHARACTERS) + "...";
    }

    private void add(Term term) {
        switch (term) {
            case ColumnRef column -> text.append(column.name);
            case Constant constant -> text.append(Node.show(constant.value));
            case Parameter parameter -> text.append('$').append(parameter.number);
            case Comparison comparison -> addList("(", term, " " + comparison.op.sign() + " ", ")");
            case BinaryTerm binary -> addList("(", term, " " + binary.op.sign() + " ", ")");
            case Junction junction -> addList("(", term, junction.isOr ? " OR " : " AND ", ")");
            case Not _ -> addList("NOT ", term, "", "");
            case IsNull _ -> addList("", term, "", " IS NULL");
            case Like like -> addList("", term, "", " LIKE " + Node.show(like.pattern.toString()));
            case Membership set -> addList("", term, "", describe(set.ranges, term.operand().type));
            case ScalarCall call -> addList(call.name + "(", term, ", ", ")");
            case WordFunction call -> addList(call.name + "(", term, ", ", ")");
            case Choice _ -> addList("case(", term, ", ", ")");
            case WindowStart _ -> addList("time_bucket(", term, "", ")");
            case HopStart _ -> addList("window_start(", term, ", ", ")");
            default -> addList("", term, ", ", "");
        }
    }

    private void addList(String opening, Term term, String separator, String closing) {
        text.append(opening);
        for (int i = 0; i < term.operands.size() && text.length() <= MAX_CHARACTERS; i++) {
            text.append(i == 0 ? "" : separator);
            add(term.operands.get(i));
        }
        text.append(closing);
    }

    private static String describe(Ranges ranges, DataType type) {
        StringJoiner parts = new StringJoiner(", ", " IN (", ")");
        for (int i = 0; i < ranges.count() && parts.length() <= MAX_CHARACTERS; i++) {
            byte[] start = ranges.start(i);
            byte[] end = ranges.end(i);
            String low = start.length == 0 ? "" : show(type, start, 0);
            String high = end == null ? "" : show(type, end, -1);
            parts.add(low.equals(high) ? low : (low + " .. " + high).strip());
        }
        return parts.toString();
    }

    private static String show(DataType type, byte[] cut, int step) {
        if (type.isString()) {
            boolean isSuccessor = step < 0 && cut[cut.length - 1] == 0;
            return Node.show(new String(cut, 0, cut.length - (isSuccessor ? 1 : 0), UTF_8));
        }
        return Texts.format(Values.fromWord(type.field(), Ranges.wordAt(cut) + step));
    }
}
