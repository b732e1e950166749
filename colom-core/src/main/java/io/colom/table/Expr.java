package io.colom.table;

import io.colom.query.syntax.ColumnName;
import io.colom.query.syntax.Direction;
import io.colom.query.syntax.FunctionName;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Select;
import java.time.Duration;
import java.time.Period;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An expression of a {@link Query}. Immutable. Wherever a method takes an {@code Object}, that is another expression or
 * a value for {@link #literal}.
 *
 * <p>Names and types are checked when the query runs. Meanings are those of SQL, as DuckDB has them: null in gives null
 * out, conditions are true, false or null, NaN is the greatest double and equals itself, −0.0 equals 0.0, strings
 * compare by their UTF-8 bytes, and times are UTC. Numbers of different types compare exactly unless one is a double,
 * and so do dates and timestamps. A string literal that is compared with another type is read as that.
 *
 * <p>Functions of the calendar, and intervals, first round a TIMESTAMP_NANOS to the nearest microsecond.
 *
 * <p>An expression may be nested 200 deep and have 2,000,000 parts. A chain of {@link #and}, of {@link #or}, or of
 * {@link #when} in the last place counts as one level.
 */
public final class Expr {
    private final Node node;
    private final @Nullable String alias;

    private Expr(Node node, @Nullable String alias) {
        this.node = node;
        this.alias = alias;
    }

    /** A column of the table, named in any case. */
    public static Expr column(String name) {
        return with(Op.COLUMN, new ColumnName(null, Name.of(Objects.requireNonNull(name, "the name is null"))));
    }

    /**
     * A DOUBLE column read to within {@code tolerance} of each stored value, which is quicker where its encoding lets
     * the last digits go unread. Any value may still come back exactly.
     */
    public static Expr approx(String column, double tolerance) {
        if (!(tolerance >= 0 && tolerance < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException("a tolerance must be finite and not negative, not " + tolerance);
        }
        return call("approx", column(column), tolerance);
    }

    /**
     * A constant: null, or a value of a class that some {@link Type} has, or any boxed or big number. A big number may
     * have 38 digits, and is taken as a double if it has more. An instant is a TIMESTAMP unless it needs nanoseconds.
     */
    public static Expr literal(@Nullable Object value) {
        return new Expr(Node.literal(value), null);
    }

    /** CASE. Only the branch that a row takes is computed for it. For more branches, nest it in {@code otherwise}. */
    public static Expr when(Expr condition, @Nullable Object then, @Nullable Object otherwise) {
        return of(Op.CASE, require(condition), then, otherwise);
    }

    /** The first of one or more operands that is not null. */
    public static Expr coalesce(@Nullable Object... operands) {
        if (Objects.requireNonNull(operands, "the operands are null").length == 0) {
            throw new IllegalArgumentException("coalesce needs at least one operand");
        }
        return call("coalesce", operands);
    }

    /** {@code count(*)}: the number of rows, as a LONG. */
    public static Expr countAll() {
        return call("count");
    }

    /**
     * The sum of two numbers; or a date or timestamp moved by a {@link Period} or {@link Duration}, which is a
     * timestamp; or a date moved by a whole number of days. Integers and decimals stay exact, and overflow is an error.
     */
    public Expr plus(@Nullable Object other) {
        return of(Op.ADD, this, other instanceof TemporalAmount amount ? interval(amount) : other);
    }

    /** The reverse of {@link #plus}. Of two dates, it is the days between them, and of two timestamps an interval. */
    public Expr minus(@Nullable Object other) {
        return of(Op.SUBTRACT, this, other instanceof TemporalAmount amount ? interval(amount) : other);
    }

    /** The product. Integers and decimals stay exact, and overflow is an error. */
    public Expr times(@Nullable Object other) {
        return of(Op.MULTIPLY, this, other);
    }

    /** The quotient, always as a DOUBLE. Division by zero gives an infinity or NaN. */
    public Expr dividedBy(@Nullable Object other) {
        return of(Op.DIVIDE, this, other);
    }

    /** The number with its sign turned. */
    public Expr negate() {
        return of(Op.NEGATE, this);
    }

    /** The number without its sign. */
    public Expr abs() {
        return call("abs", this);
    }

    /** The number rounded to so many digits after the point, or before it if negative. Halves go away from zero. */
    public Expr round(int digits) {
        return call("round", this, digits);
    }

    /** The string in lower case. */
    public Expr lower() {
        return call("lower", this);
    }

    /** The value as another type, rounded if need be. A value that does not fit is an error. */
    public Expr cast(Type type) {
        return with(Op.CAST, Objects.requireNonNull(type, "the type is null").toDataType(), this);
    }

    /**
     * A field of a date or timestamp, as a LONG: year, quarter, month, week (ISO), day, dow (Sunday is 0), doy, hour,
     * minute or second. Or epoch: the seconds since 1970, as a DOUBLE.
     */
    public Expr extract(String field) {
        return with(Op.EXTRACT, lowerCase(field), this);
    }

    /**
     * The TIMESTAMP at the start of the year, quarter, month, week (on Monday), day, hour, minute, second, millisecond
     * or microsecond that a date or timestamp lies in.
     */
    public Expr dateTrunc(String unit) {
        return call("date_trunc", lowerCase(unit), this);
    }

    /**
     * The start of the window that a date or timestamp lies in. Windows of whole months are counted from 2000-01-01,
     * and others from Monday, 2000-01-03.
     *
     * @param width a positive {@link Duration}, or a {@link Period} of either months or days
     */
    public Expr timeBucket(TemporalAmount width) {
        return call("time_bucket", interval(width), this);
    }

    /** {@code =}. */
    public Expr eq(@Nullable Object other) {
        return of(Op.EQUAL, this, other);
    }

    /** {@code <>}. */
    public Expr ne(@Nullable Object other) {
        return of(Op.NOT_EQUAL, this, other);
    }

    /** {@code <}. */
    public Expr lt(@Nullable Object other) {
        return of(Op.LESS, this, other);
    }

    /** {@code <=}. */
    public Expr le(@Nullable Object other) {
        return of(Op.AT_MOST, this, other);
    }

    /** {@code >}. */
    public Expr gt(@Nullable Object other) {
        return of(Op.GREATER, this, other);
    }

    /** {@code >=}. */
    public Expr ge(@Nullable Object other) {
        return of(Op.AT_LEAST, this, other);
    }

    /** Whether it lies between two values, both included. */
    public Expr between(@Nullable Object low, @Nullable Object high) {
        return of(Op.BETWEEN, this, low, high);
    }

    /** Whether it equals any of the candidates. With none, that is false. */
    public Expr in(@Nullable Object... candidates) {
        return in(Arrays.asList(Objects.requireNonNull(candidates, "the candidates are null")));
    }

    /** The same, for candidates in a collection. */
    public Expr in(Collection<? extends @Nullable Object> candidates) {
        List<@Nullable Object> operands = new ArrayList<>();
        operands.add(this);
        operands.addAll(Objects.requireNonNull(candidates, "the candidates are null"));
        return of(Op.IN, operands.toArray());
    }

    /** Whether the string fits a pattern, in which {@code %} is any text and {@code _} any one character. */
    public Expr like(@Nullable Object pattern) {
        return of(Op.LIKE, this, pattern);
    }

    /** The same, where the character after each {@code escape} stands for itself. */
    public Expr like(@Nullable Object pattern, char escape) {
        return of(Op.LIKE_ESCAPED, this, pattern, String.valueOf(escape));
    }

    /** Whether it is null. Never null itself. */
    public Expr isNull() {
        return of(Op.IS_NULL, this);
    }

    /** Whether it has a value. Never null itself. */
    public Expr isNotNull() {
        return of(Op.IS_NOT_NULL, this);
    }

    /** False if either is false, or else null if either is null. */
    public Expr and(Expr other) {
        return of(Op.AND, this, require(other));
    }

    /** True if either is true, or else null if either is null. */
    public Expr or(Expr other) {
        return of(Op.OR, this, require(other));
    }

    /** The opposite. That of null is null. */
    public Expr not() {
        return of(Op.NOT, this);
    }

    /** How many values are not null, as a LONG. */
    public Expr count() {
        return call("count", this);
    }

    /** How many different values there are, nulls aside, as a LONG. */
    public Expr countDistinct() {
        return with(Op.CALL, new FunctionName(Name.of("count"), true, false), this);
    }

    /**
     * How far this may be from what the written values would give. It must be a {@linkplain Schema.Builder#lossy lossy}
     * column, or the sum, mean, minimum or maximum of one.
     */
    public Expr errorBound() {
        return call("error_bound", this);
    }

    /** The sum: a DOUBLE for doubles, and otherwise an exact decimal of 38 digits. Like those below, it skips nulls. */
    public Expr sum() {
        return call("sum", this);
    }

    /** The mean, as a DOUBLE. Like the sum and those below, it is null if there are no values. */
    public Expr avg() {
        return call("avg", this);
    }

    /** The least value. */
    public Expr min() {
        return call("min", this);
    }

    /** The greatest value. */
    public Expr max() {
        return call("max", this);
    }

    /** Its value in a row where {@code by} is least, among the rows where neither is null. */
    public Expr argMin(Expr by) {
        return call("arg_min", this, require(by));
    }

    /** Its value in a row where {@code by} is greatest, among the rows where neither is null. */
    public Expr argMax(Expr by) {
        return call("arg_max", this, require(by));
    }

    /**
     * Names its column in the result. That is only a label: {@link #column} never finds it, so to group or sort by a
     * selected expression, pass the expression again.
     */
    public Expr as(String name) {
        return new Expr(node, Objects.requireNonNull(name, "the name is null"));
    }

    /** Sorts by it from least to greatest, with nulls last. */
    public Order asc() {
        return new Order(node, Direction.ASCENDING);
    }

    /** Sorts by it from greatest to least, with nulls last. */
    public Order desc() {
        return new Order(node, new Direction(true, false));
    }

    /** Its name from {@link #as}, or else the expression much as SQL would write it. It names the result's column. */
    @Override
    public String toString() {
        return alias == null ? node.toString() : alias;
    }

    Node node() {
        return node;
    }

    Select.Item item() {
        return new Select.Item(node, alias, false);
    }

    static Expr require(Expr expr) {
        return Objects.requireNonNull(expr, "the expression is null");
    }

    private static Expr call(String function, @Nullable Object... arguments) {
        return with(Op.CALL, new FunctionName(Name.of(function), false, false), arguments);
    }

    private static Expr of(Op op, @Nullable Object... operands) {
        return with(op, null, operands);
    }

    private static Expr with(Op op, @Nullable Object detail, @Nullable Object... operands) {
        List<Node> nodes = new ArrayList<>(operands.length);
        for (Object operand : operands) {
            nodes.add(operand instanceof Expr expr ? expr.node : literal(operand).node);
        }
        return new Expr(new Node(op, nodes, detail), null);
    }

    private static TemporalAmount interval(TemporalAmount amount) {
        if (Objects.requireNonNull(amount, "the interval is null") instanceof Period || amount instanceof Duration) {
            return amount;
        }
        throw new IllegalArgumentException("an interval is a Period or a Duration, not " + amount);
    }

    private static String lowerCase(String unit) {
        return Objects.requireNonNull(unit, "the unit is null").toLowerCase(Locale.ROOT);
    }
}
