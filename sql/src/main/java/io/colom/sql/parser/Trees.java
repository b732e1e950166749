package io.colom.sql.parser;

import io.colom.query.syntax.Direction;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Place;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Relation;
import io.colom.query.syntax.Select;
import io.colom.query.syntax.Star;
import io.colom.query.syntax.Subquery;
import io.colom.query.syntax.WindowShape;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import io.colom.records.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the syntax trees that take more than a line, so that the grammar has little but grammar. */
final class Trees {
    static final Node NULL = Node.literal(null);

    /** No exact number is this long, and the time to parse one grows with the square of its length. */
    private static final int MAX_EXACT_CHARACTERS = 100;

    private static final int MAX_GROUPING_SETS = 256;
    private static final int MAX_ROW_VALUES = 100;

    /** The start or the end of a window's frame. */
    record Edge(WindowShape.Edge kind, Node offset) {
        static final Edge CURRENT = new Edge(WindowShape.Edge.CURRENT_ROW, NULL);

        /** Makes an edge that is unbounded if it has no offset. */
        static Edge of(@Nullable Node offset, boolean precedes) {
            if (offset == null) {
                return new Edge(
                        precedes ? WindowShape.Edge.UNBOUNDED_PRECEDING : WindowShape.Edge.UNBOUNDED_FOLLOWING, NULL);
            }
            return new Edge(precedes ? WindowShape.Edge.PRECEDING : WindowShape.Edge.FOLLOWING, offset);
        }
    }

    private Trees() {}

    static Node window(
            @Nullable Name base,
            List<Node> partition,
            List<Node> order,
            WindowShape.@Nullable Unit unit,
            Edge start,
            Edge end,
            Place place) {
        return new Node(
                Op.WINDOW,
                List.of(row(partition), row(order), start.offset, end.offset),
                new WindowShape(base, unit, start.kind, end.kind, place));
    }

    /** Refuses a list in brackets that is too long to compare, which takes a level of nesting for each value. */
    static List<Node> limitedRow(List<Node> values) {
        if (values.size() > MAX_ROW_VALUES) {
            throw new IllegalArgumentException(
                    "a list in brackets, other than after IN, may have at most " + MAX_ROW_VALUES + " values");
        }
        return values;
    }

    static String unquote(String quoted) {
        String quote = quoted.substring(0, 1);
        return quoted.substring(1, quoted.length() - 1).replace(quote.repeat(2), quote);
    }

    /**
     * A whole number has the narrowest type that holds it, and a fraction is a decimal. An exponent makes a double, and
     * so do more digits than a decimal has.
     */
    static Node number(String text) {
        if (text.contains("e") || text.contains("E") || text.length() > MAX_EXACT_CHARACTERS) {
            return Node.literal(Double.valueOf(text));
        }
        BigDecimal exact = new BigDecimal(text);
        if (Math.max(exact.precision(), exact.scale()) > DataType.MAX_DIGITS) {
            return Node.literal(exact.doubleValue());
        } else if (text.contains(".")) {
            return Node.literal(exact);
        }
        BigInteger whole = exact.toBigInteger();
        if (whole.bitLength() < Integer.SIZE) {
            return Node.literal(whole.intValue());
        }
        return whole.bitLength() < Long.SIZE ? Node.literal(whole.longValue()) : Node.literal(whole);
    }

    static DataType type(Name name, List<Node> sizes) {
        DataType type = switch (name.key()) {
            case "boolean", "bool" -> DataType.BOOLEAN;
            case "int", "integer", "int4" -> DataType.INT;
            case "long", "bigint", "int8" -> DataType.LONG;
            case "double", "float8", "real", "float", "float4" -> DataType.DOUBLE;
            case "decimal", "numeric" -> decimal(name, sizes);
            case "string", "varchar", "text", "char" -> DataType.STRING;
            case "bytes", "blob", "bytea" -> DataType.BYTES;
            case "date" -> DataType.DATE;
            case "timestamp", "datetime" -> DataType.TIMESTAMP;
            case "timestamptz" -> DataType.TIMESTAMPTZ;
            case "timestamp_nanos", "timestamp_ns" -> DataType.TIMESTAMP_NANOS;
            case "interval" -> DataType.INTERVAL;
            default -> throw name.place().unsupported("the type '" + name + "'");
        };
        if (!sizes.isEmpty() && type.kind() != Kind.DECIMAL && type.kind() != Kind.STRING) {
            throw name.place().refusal("the type '" + name + "' takes no size");
        }
        return type;
    }

    private static DataType decimal(Name name, List<Node> sizes) {
        Object precision =
                sizes.isEmpty() ? Integer.valueOf(18) : sizes.getFirst().value();
        Object scale = sizes.size() == 2 ? sizes.getLast().value() : Integer.valueOf(sizes.isEmpty() ? 3 : 0);
        if (precision instanceof Integer digits
                && scale instanceof Integer fraction
                && digits >= 1
                && digits <= DataType.MAX_DIGITS
                && fraction <= digits) {
            return DataType.decimal(digits, fraction);
        }
        throw name.place().refusal("a decimal needs a precision of 1 to 38 and a scale of 0 up to that");
    }

    static Node cast(Node operand, DataType type) {
        return new Node(Op.CAST, List.of(operand), type);
    }

    static Node interval(Node amount, @Nullable String unit) {
        if (unit == null) {
            return cast(amount, DataType.INTERVAL);
        }
        return amount.value() instanceof String text && amount.op() == Op.LITERAL
                ? cast(Node.literal(text.concat(" ").concat(unit)), DataType.INTERVAL)
                : Node.of(Op.MULTIPLY, amount, cast(Node.literal("1 ".concat(unit)), DataType.INTERVAL));
    }

    static Node call(String function, Place place, Node... arguments) {
        return Node.call(new Name(function, false, place), List.of(arguments));
    }

    static Node row(List<Node> items) {
        return new Node(Op.ROW, items, null);
    }

    static Node notIf(boolean negated, Node condition) {
        return negated ? Node.of(Op.NOT, condition) : condition;
    }

    /** Makes {@code x IN ()}, which is false even of null. The operand stays, so that its names are checked. */
    static Node inNothing(Node operand) {
        List<Node> conditions = new ArrayList<>(List.of(Node.literal(false)));
        for (Node value : operand.op() == Op.ROW ? operand.operands() : List.of(operand)) {
            conditions.add(Node.of(Op.IS_NULL, value));
        }
        return junction(Op.AND, conditions);
    }

    static Node repeat(Op op, int times, Node operand) {
        Node node = operand;
        for (int i = 0; i < times; i++) {
            node = Node.of(op, node);
        }
        return node;
    }

    static Node junction(Op op, List<Node> conditions) {
        return conditions.size() == 1 ? conditions.getFirst() : new Node(op, conditions, null);
    }

    /** Makes a comparison with ANY row of a subquery, or with ALL: that is, with none that fails it. */
    static Node quantified(Node operand, Op comparison, boolean all, Query query, Place place) {
        return notIf(
                all,
                new Node(
                        Op.ANY,
                        List.of(operand),
                        new Subquery(query, all ? comparison.negation() : comparison, place)));
    }

    static Node like(Node text, Node pattern, boolean ignoresCase, @Nullable Node escape, Place place) {
        if (escape != null) {
            return ignoresCase
                    ? call("ilike_escape", place, text, pattern, escape)
                    : Node.of(Op.LIKE_ESCAPED, text, pattern, escape);
        }
        return ignoresCase
                ? Node.of(Op.LIKE, call("lower", place, text), call("lower", place, pattern))
                : Node.of(Op.LIKE, text, pattern);
    }

    /** Makes the key of GROUP BY or ORDER BY. A number is a position, and any other constant is surely a mistake. */
    static Node key(Node written, Place place) {
        if (written.op() != Op.LITERAL && written.op() != Op.PARAMETER) {
            return written;
        }
        return new Node(
                Op.POSITION,
                List.of(),
                new Name(
                        written.op() == Op.LITERAL && written.value() instanceof Integer number
                                ? number.toString()
                                : "",
                        false,
                        place));
    }

    /** Makes {@code percentile_cont(0.5) WITHIN GROUP (ORDER BY x)} and its kin into the call that they stand for. */
    static Node withinGroup(Name function, List<Node> arguments, List<Node> order) {
        if (order.size() != 1
                || order.getFirst().detail(Direction.class).descending()
                || !function.key().matches("mode|percentile_(cont|disc)")) {
            throw function.place()
                    .unsupported("WITHIN GROUP, other than for mode and percentiles in one ascending order,");
        }
        return Node.call(
                new Name(function.key().replace("percentile", "quantile"), false, function.place()),
                Terms.concat(order.getFirst().operands(), arguments));
    }

    static Select.Item item(Node node, String text, @Nullable Name alias) {
        return alias != null
                ? new Select.Item(node, alias.text(), true)
                : new Select.Item(node, node.op() == Op.COLUMN ? null : text, false);
    }

    /** Adds an operand to a chain of set operations. */
    static Query.SetOperation combine(
            Query.Body left, Query.SetOperator operator, boolean all, Query.Body right, Place place) {
        return left instanceof Query.SetOperation chain
                        && chain.operator() == Query.SetOperator.UNION
                        && operator == chain.operator()
                        && chain.all() == all
                ? new Query.SetOperation(operator, all, Terms.concat(chain.operands(), List.of(right)), place)
                : new Query.SetOperation(operator, all, List.of(left, right), place);
    }

    /** Gives the grouping sets of two items of GROUP BY: each of the one's with each of the other's. */
    static List<List<Node>> product(List<List<Node>> left, List<List<Node>> right) {
        checkSets((long) left.size() * right.size());
        List<List<Node>> sets = new ArrayList<>();
        for (List<Node> first : left) {
            for (List<Node> second : right) {
                sets.add(limited(Terms.concat(first, second)));
            }
        }
        return sets;
    }

    static List<List<Node>> rollUp(List<List<Node>> items) {
        checkSets(items.size() + 1L);
        List<List<Node>> sets = new ArrayList<>(List.of(List.of()));
        for (List<Node> item : items) {
            sets.addFirst(Terms.concat(sets.getFirst(), item));
        }
        return sets;
    }

    static List<List<Node>> cube(List<List<Node>> items) {
        List<List<Node>> sets = List.of(List.of());
        for (List<Node> item : items) {
            sets = product(sets, List.of(item, List.of()));
        }
        return sets;
    }

    private static void checkSets(long count) {
        if (count > MAX_GROUPING_SETS) {
            throw new IllegalArgumentException("GROUP BY may have at most " + MAX_GROUPING_SETS + " grouping sets");
        }
    }

    static <T> List<T> limited(List<T> items) {
        Select.checkItemCount(items.size());
        return items;
    }

    /** Makes the condition that some relations have a row for which another holds. */
    static Node exists(Relation from, @Nullable Node where, Place place) {
        return new Node(
                Op.EXISTS,
                List.of(),
                new Subquery(Query.of(Select.of(List.of(Select.Item.ALL), from, where)), Op.EQUAL, place));
    }

    static Command.Control control(String word) {
        return switch (word) {
            case "BEGIN", "START" -> Command.Control.BEGIN;
            case "COMMIT", "END" -> Command.Control.COMMIT;
            default -> Command.Control.ROLLBACK;
        };
    }

    static Command.SetOptions reset(List<Name> options) {
        return new Command.SetOptions(
                options.stream().map(name -> new Command.Assignment(name, NULL)).toList());
    }

    /** Makes {@code SELECT *} of a relation, as if it had been written at a place. */
    static Query allOf(Relation from, Place place) {
        Node star = new Node(Op.STAR, List.of(), new Star(null, List.of(), List.of(), place));
        return Query.of(Select.of(List.of(new Select.Item(star, null, false)), from, null));
    }
}
