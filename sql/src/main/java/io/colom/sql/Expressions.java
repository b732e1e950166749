package io.colom.sql;

import io.colom.sql.Lexeme.Kind;
import io.colom.table.Expr;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.BooleanValue;
import net.sf.jsqlparser.expression.CaseExpression;
import net.sf.jsqlparser.expression.CastExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.ExtractExpression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.JdbcParameter;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.expression.NotExpression;
import net.sf.jsqlparser.expression.NullValue;
import net.sf.jsqlparser.expression.SignedExpression;
import net.sf.jsqlparser.expression.StringValue;
import net.sf.jsqlparser.expression.WhenClause;
import net.sf.jsqlparser.expression.operators.conditional.AndExpression;
import net.sf.jsqlparser.expression.operators.conditional.OrExpression;
import net.sf.jsqlparser.expression.operators.relational.Between;
import net.sf.jsqlparser.expression.operators.relational.ComparisonOperator;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.InExpression;
import net.sf.jsqlparser.expression.operators.relational.IsBooleanExpression;
import net.sf.jsqlparser.expression.operators.relational.IsNullExpression;
import net.sf.jsqlparser.expression.operators.relational.LikeExpression;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Column;
import org.jspecify.annotations.Nullable;

/**
 * Translates JSqlParser's expressions, in step with a {@link Reading}. A translation is an {@link Expr}, an {@link
 * Interval}, or the plain value of a literal or parameter, which some functions and clauses insist on.
 */
final class Expressions {
    private static final int MAX_DEPTH = 200;

    private final Reading in;
    private final Literals literals;
    private final Scope scope;
    private int depth;

    /** While aliases come before columns, the text of each expression that rows are grouped by. */
    private @Nullable Set<String> groupKeys;

    Expressions(Reading in, Literals literals, Scope scope) {
        this.in = in;
        this.literals = literals;
        this.scope = scope;
    }

    /** Refuses an interval, which is no value by itself. */
    static Expr toExpr(@Nullable Object translation, Lexeme origin) {
        if (translation instanceof Interval) {
            throw origin.refusal("an interval can only be added to or subtracted from a time, or given to time_bucket");
        }
        return translation instanceof Expr expr ? expr : Expr.literal(translation);
    }

    /** The items of a list that has no brackets of its own. A sole item in brackets comes as if it were the list. */
    static List<? extends Expression> items(@Nullable ExpressionList<?> list) {
        if (list instanceof ParenthesedExpressionList) {
            return List.of(list);
        }
        return list == null ? List.of() : list;
    }

    /** A name is a column if there is one, and otherwise an alias. */
    Expr expression(Expression node) {
        Lexeme first = in.peek();
        return toExpr(translate(node), first);
    }

    /**
     * In HAVING a name is first of all an alias, except inside an aggregate, or if it is a column that is grouped by.
     */
    Expr having(Expression node, List<Expr> groupBy) {
        groupKeys = groupBy.stream().map(Expressions::text).collect(Collectors.toSet());
        Expr condition = expression(node);
        groupKeys = null;
        return condition;
    }

    @Nullable
    Object translate(Expression node) {
        if (++depth > MAX_DEPTH) {
            throw in.peek().refusal("the expression is nested more than " + MAX_DEPTH + " deep");
        }
        Object translation = dispatch(node);
        depth--;
        return translation;
    }

    /** An alias hides the text of its expression, but not of one around that. */
    private static String text(Expr expr) {
        return expr.isNull().toString();
    }

    private @Nullable Object dispatch(Expression node) {
        return switch (node) {
            case LongValue _, StringValue _, NullValue _, BooleanValue _, JdbcParameter _ -> literals.next();
            case Column _ -> column();
            case ParenthesedExpressionList<?> list -> bracketed(list);
            case SignedExpression signed -> signed(signed.getExpression());
            case NotExpression not -> {
                in.expect("NOT");
                yield expression(not.getExpression()).not();
            }
            case AndExpression and -> chain(and, "AND");
            case OrExpression or -> chain(or, "OR");
            case ComparisonOperator comparison -> comparison(comparison);
            case Between between -> between(between);
            case InExpression among -> among(among);
            case LikeExpression like -> like(like);
            case IsNullExpression test -> isNull(test.getLeftExpression());
            case IsBooleanExpression test -> isNull(test.getLeftExpression()); // It stops at TRUE or FALSE.
            case BinaryExpression binary -> arithmetic(binary);
            case CaseExpression choice -> choice(choice);
            case CastExpression cast -> cast(cast);
            case ExtractExpression extract -> extract(extract);
            case Function call -> call(call);
            default -> throw in.stuck();
        };
    }

    private Expr column() {
        Lexeme name = in.name();
        if (in.accept(".")) {
            scope.checkTable(name);
            return scope.column(in.name());
        }
        Expr alias = scope.alias(name);
        if (alias != null && !scope.hasColumn(name)) {
            return alias;
        }
        Expr column = scope.column(name);
        return alias == null || groupKeys == null || groupKeys.contains(text(column)) ? column : alias;
    }

    private @Nullable Object bracketed(ExpressionList<?> list) {
        Lexeme bracket = in.expect("(");
        if (list.size() != 1) {
            throw bracket.unsupported("a list in brackets, other than after IN,");
        }
        Object inside = translate(list.getFirst());
        in.expect(")");
        return inside;
    }

    private Object signed(Expression operand) {
        boolean minus = in.accept("-");
        if (operand instanceof LongValue && (minus || in.accept("+"))) {
            return literals.number(minus ? "-" : "");
        }
        if (!minus) {
            throw in.stuck();
        }
        return expression(operand).negate();
    }

    /** A loop, since programs write chains of thousands. */
    private Expr chain(BinaryExpression last, String keyword) {
        Deque<Expression> later = new ArrayDeque<>();
        Expression first = last;
        while (first.getClass() == last.getClass()) {
            later.push(((BinaryExpression) first).getRightExpression());
            first = ((BinaryExpression) first).getLeftExpression();
        }
        Expr chain = expression(first);
        for (Expression operand : later) {
            in.expect(keyword);
            chain = keyword.equals("AND") ? chain.and(expression(operand)) : chain.or(expression(operand));
        }
        return chain;
    }

    private Expr arithmetic(BinaryExpression node) {
        Object left = translate(unconditional(node.getLeftExpression()));
        Lexeme sign = in.expect(Kind.KEYWORD);
        Object right = translate(unconditional(node.getRightExpression()));
        if (sign.is("+") && left instanceof Interval interval) {
            return interval.addTo(toExpr(right, sign));
        }
        Expr first = toExpr(left, sign);
        return switch (sign.text()) {
            case "+" -> right instanceof Interval span ? span.addTo(first) : first.plus(right);
            case "-" -> right instanceof Interval span ? span.subtractFrom(first) : first.minus(right);
            case "*" -> first.times(toExpr(right, sign));
            case "/" -> first.dividedBy(toExpr(right, sign));
            default -> throw sign.unexpected();
        };
    }

    private Expr comparison(ComparisonOperator node) {
        Expr left = operand(node.getLeftExpression());
        Lexeme sign = in.expect(Kind.KEYWORD);
        Expr right = operand(node.getRightExpression());
        return switch (sign.text()) {
            case "=" -> left.eq(right);
            case "<>", "!=" -> left.ne(right);
            case "<" -> left.lt(right);
            case "<=" -> left.le(right);
            case ">" -> left.gt(right);
            case ">=" -> left.ge(right);
            default -> throw sign.unexpected();
        };
    }

    private Expr between(Between node) {
        Expr value = operand(node.getLeftExpression());
        boolean not = negated("BETWEEN");
        Expr low = operand(node.getBetweenExpressionStart());
        in.expect("AND");
        Expr between = value.between(low, operand(node.getBetweenExpressionEnd()));
        return not ? between.not() : between;
    }

    private Expr among(InExpression node) {
        Expr value = operand(node.getLeftExpression());
        boolean not = negated("IN");
        if (!(node.getRightExpression() instanceof ParenthesedExpressionList<?> list) || list.isEmpty()) {
            throw in.peek().refusal("IN takes one or more values in brackets");
        }
        in.expect("(");
        Expr among = value.in(in.each(list, this::expression));
        in.expect(")");
        return not ? among.not() : among;
    }

    private Expr like(LikeExpression node) {
        Expr value = operand(node.getLeftExpression());
        boolean not = negated("LIKE");
        Expr pattern = operand(node.getRightExpression());
        Expr like = in.peek().is("ESCAPE") ? value.like(pattern, escape()) : value.like(pattern);
        return not ? like.not() : like;
    }

    private char escape() {
        Lexeme keyword = in.expect("ESCAPE");
        if (literals.next() instanceof String escape && escape.length() == 1) {
            return escape.charAt(0);
        }
        throw keyword.refusal("ESCAPE takes a string of one character");
    }

    private boolean negated(String keyword) {
        boolean not = in.accept("NOT");
        in.expect(keyword);
        return not;
    }

    private Expr isNull(Expression operand) {
        Expr value = operand(operand);
        in.expect("IS");
        boolean not = negated("NULL");
        return not ? value.isNotNull() : value.isNull();
    }

    private Expr operand(Expression node) {
        return expression(unconditional(node));
    }

    /** Dialects differ on what {@code a BETWEEN b AND c = d} means, so a condition inside another needs brackets. */
    private Expression unconditional(Expression node) {
        return switch (node) {
            case ComparisonOperator _, Between _, InExpression _, LikeExpression _, IsNullExpression _ ->
                throw needsBrackets();
            case NotExpression _, AndExpression _, OrExpression _ -> throw needsBrackets();
            default -> node;
        };
    }

    private IllegalArgumentException needsBrackets() {
        return in.peek().refusal("a condition that is an operand needs brackets");
    }

    private Expr choice(CaseExpression node) {
        in.expect("CASE");
        Expr subject = node.getSwitchExpression() == null ? null : expression(node.getSwitchExpression());
        record Branch(Expr condition, Expr value) {}
        Deque<Branch> lastFirst = new ArrayDeque<>();
        for (WhenClause clause : node.getWhenClauses()) {
            in.expect("WHEN");
            Expr test = expression(clause.getWhenExpression());
            in.expect("THEN");
            lastFirst.push(
                    new Branch(subject == null ? test : subject.eq(test), expression(clause.getThenExpression())));
        }
        Expr choice = in.accept("ELSE") ? expression(node.getElseExpression()) : Expr.literal(null);
        in.expect("END");
        for (Branch branch : lastFirst) {
            choice = Expr.when(branch.condition, branch.value, choice);
        }
        return choice;
    }

    private Expr cast(CastExpression node) {
        if (node.keyword == null) {
            Expr value = operand(node.getLeftExpression());
            in.expect("::");
            return value.cast(literals.type());
        }
        in.expect("CAST");
        in.expect("(");
        // These are the brackets that the parser was shown, and the query does not have.
        if (!(node.getLeftExpression() instanceof ParenthesedExpressionList<?> added) || added.isEmpty()) {
            throw in.stuck();
        }
        Expr value = expression(added.getFirst());
        in.expect("AS");
        Expr cast = value.cast(literals.type());
        in.expect(")");
        return cast;
    }

    private Expr extract(ExtractExpression node) {
        in.expect("EXTRACT");
        in.expect("(");
        Lexeme field = in.peek().isName() ? in.name() : in.expect(Kind.STRING);
        in.expect("FROM");
        Expr value = expression(node.getExpression());
        in.expect(")");
        return value.extract(Interval.unit(field.text()));
    }

    private Expr call(Function node) {
        Lexeme name = in.name();
        in.expect("(");
        Expr call;
        if (name.isWord("approx")) {
            call = approx(name);
        } else if (name.isWord("count") && in.accept("*")) {
            call = Expr.countAll();
        } else {
            boolean distinct = name.isWord("count") && in.accept("DISTINCT");
            Call arguments = new Call(name, arguments(node.getParameters(), Call.isAggregate(name)));
            call = distinct ? arguments.only().countDistinct() : arguments.translate(literals.now());
        }
        in.expect(")");
        return call;
    }

    private Expr approx(Lexeme name) {
        if (in.peek().isName() && in.peek(1).is(".")) {
            scope.checkTable(in.name());
            in.expect(".");
        }
        if (in.peek().isName() && in.peek(1).is(",")) {
            String column = scope.column(in.name()).toString();
            in.expect(",");
            if ((in.peek().kind() == Kind.NUMBER || in.peek().is("?")) && literals.next() instanceof Number tolerance) {
                return Expr.approx(column, tolerance.doubleValue());
            }
        }
        throw name.refusal("approx takes a column and a tolerance, such as approx(temp, 0.1)");
    }

    private List<@Nullable Object> arguments(@Nullable ExpressionList<?> nodes, boolean ofAggregate) {
        Set<String> keys = groupKeys;
        groupKeys = ofAggregate ? null : keys;
        List<@Nullable Object> arguments = in.<Expression, @Nullable Object>each(items(nodes), this::translate);
        groupKeys = keys;
        return arguments;
    }
}
