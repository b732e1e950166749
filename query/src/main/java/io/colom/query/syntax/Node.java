package io.colom.query.syntax;

import io.colom.query.value.Interval;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.TemporalAmount;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A node of an expression's syntax tree. Immutable. Its depth is bounded, so whoever walks it may recurse. Chains of
 * AND, of OR and of ELSE are built a link at a time, but are read as one node and count as one level.
 */
public final class Node {
    private static final int MAX_DEPTH = 200;
    private static final int MAX_NODES = 2_000_000;
    private static final int SHOWN_CHARACTERS = 200;

    private final Op op;
    private final List<Node> operands;
    private final @Nullable Object detail;
    private final int depth;
    private final int nodes;

    /**
     * Makes a node. {@code detail} is what the operator needs besides operands: a name, value, type, unit or interval.
     */
    public Node(Op op, List<Node> operands, @Nullable Object detail) {
        this.op = op;
        this.operands = List.copyOf(operands);
        this.detail = detail;
        int deepest = 1;
        long count = 1;
        for (int i = 0; i < operands.size(); i++) {
            Node operand = operands.get(i);
            deepest = Math.max(deepest, operand.depth + (continuesChain(i) ? 0 : 1));
            count += operand.nodes;
        }
        if (deepest > MAX_DEPTH) {
            throw new IllegalArgumentException("the expression is nested more than 200 deep");
        }
        if (count > MAX_NODES) {
            throw new IllegalArgumentException("an expression may have at most 2,000,000 parts");
        }
        depth = deepest;
        nodes = (int) count;
    }

    public static Node of(Op op, Node... operands) {
        return new Node(op, List.of(operands), null);
    }

    /** Makes a literal of any value that a query can use, and refuses others. */
    public static Node literal(@Nullable Object value) {
        Object kept = switch (value) {
            case null -> null;
            case Byte _, Short _ -> Integer.valueOf(((Number) value).intValue());
            case Float number -> Double.valueOf(number.doubleValue());
            case BigInteger number -> new BigDecimal(number);
            case byte[] bytes -> bytes.clone();
            case Boolean _, Integer _, Long _, Double _, BigDecimal _, String _ -> value;
            case LocalDate _, Instant _, Period _, Duration _ -> value;
            default ->
                throw new IllegalArgumentException(
                        "a query cannot use a " + value.getClass().getTypeName() + " as a value");
        };
        return new Node(Op.LITERAL, List.of(), kept);
    }

    public static Node call(Name function, List<Node> arguments) {
        return new Node(Op.CALL, arguments, new FunctionName(function, false, false));
    }

    /** Gives this node with a function applied to each of its {@link #operands}; itself if that changes none. */
    public Node map(UnaryOperator<Node> change) {
        List<Node> old = operands();
        List<Node> changed = new ArrayList<>(old);
        changed.replaceAll(change);
        return changed.equals(old) ? this : new Node(op, changed, detail);
    }

    /** Whether this node, or one below it but outside subqueries, passes a test. */
    public boolean contains(Predicate<Node> test) {
        if (test.test(this)) {
            return true;
        }
        for (Node operand : operands()) {
            if (operand.contains(test)) {
                return true;
            }
        }
        return false;
    }

    public Op op() {
        return op;
    }

    public @Nullable Object value() {
        return detail;
    }

    public <T> T detail(Class<T> type) {
        return type.cast(Objects.requireNonNull(detail));
    }

    public Node operand(int index) {
        return operands.get(index);
    }

    /** Gives the operands, with chains flattened. CASE has a condition and a result for each branch, then its ELSE. */
    public List<Node> operands() {
        if (op != Op.AND && op != Op.OR && op != Op.CASE) {
            return operands;
        }
        record Link(Node node, boolean opens) {}
        List<Node> flat = new ArrayList<>();
        Deque<Link> pending = new ArrayDeque<>(List.of(new Link(this, true)));
        while (!pending.isEmpty()) {
            Link link = pending.pop();
            if (!link.opens) {
                flat.add(link.node);
                continue;
            }
            for (int i = link.node.operands.size() - 1; i >= 0; i--) {
                pending.push(new Link(link.node.operands.get(i), link.node.continuesChain(i)));
            }
        }
        return flat;
    }

    private boolean continuesChain(int index) {
        return operands.get(index).op == op
                && (op == Op.AND || op == Op.OR || (op == Op.CASE && index == operands.size() - 1));
    }

    /** Gives the expression's text, cut short enough for an error message. */
    public String brief() {
        String text = toString();
        return text.length() <= SHOWN_CHARACTERS ? text : text.substring(0, SHOWN_CHARACTERS) + "...";
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        print(text);
        return text.toString();
    }

    private void print(StringBuilder text) {
        List<Node> all = operands();
        switch (op) {
            case LITERAL -> text.append(show(detail));
            case AND, OR -> printList(all, "(", " " + op + " ", text);
            case ROW -> printList(all, "(", ", ", text);
            case CALL -> {
                FunctionName function = detail(FunctionName.class);
                boolean countsRows = all.isEmpty() && function.name().key().equals("count");
                String modifier = function.distinct() ? "DISTINCT " : countsRows ? "*" : "";
                printList(all, function.name() + "(" + modifier, ", ", text);
            }
            case IN -> {
                all.getFirst().print(text.append('('));
                printList(all.subList(1, all.size()), " IN (", ", ", text);
                text.append(')');
            }
            case CASE -> {
                text.append("CASE");
                for (int i = 0; i < all.size(); i++) {
                    all.get(i).print(text.append(i == all.size() - 1 ? " ELSE " : i % 2 == 0 ? " WHEN " : " THEN "));
                }
                text.append(" END");
            }
            default -> {
                int next = 0;
                for (int at = 0; at < op.pattern.length(); at++) {
                    switch (op.pattern.charAt(at)) {
                        case '$' -> all.get(next++).print(text);
                        case '#' -> text.append(detail);
                        default -> text.append(op.pattern.charAt(at));
                    }
                }
            }
        }
    }

    private static void printList(List<Node> list, String opening, String separator, StringBuilder text) {
        text.append(opening);
        for (int i = 0; i < list.size(); i++) {
            list.get(i).print(text.append(i == 0 ? "" : separator));
        }
        text.append(')');
    }

    /** Spells a value as a literal. */
    public static String show(@Nullable Object value) {
        return switch (value) {
            case null -> "NULL";
            case String string -> "'" + string.replace("'", "''") + "'";
            case byte[] bytes -> "x'" + HexFormat.of().formatHex(bytes) + "'";
            case BigDecimal number when Math.abs((long) number.scale()) <= SHOWN_CHARACTERS -> number.toPlainString();
            case TemporalAmount _, Interval _ -> "INTERVAL '" + value + "'";
            case LocalDate date -> "DATE '" + date + "'";
            case Instant instant -> "TIMESTAMP '" + instant + "'";
            default -> value.toString();
        };
    }
}
