package io.colom.sql;

import io.colom.sql.Lexeme.Kind;
import io.colom.table.Expr;
import io.colom.table.Order;
import io.colom.table.Query;
import io.colom.table.TableView;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.AllColumns;
import net.sf.jsqlparser.statement.select.OrderByElement;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.SelectItem;
import org.jspecify.annotations.Nullable;

/** Translates one SELECT, clause by clause. */
final class Clauses {
    private final PlainSelect select;
    private final Reading in;
    private final TableView table;
    private final Scope scope;
    private final Expressions expressions;
    private final List<Expr> selected = new ArrayList<>();
    private final int endOfFrom;

    /** @param tables finds a table by the name that the query gives it */
    Clauses(List<Lexeme> lexemes, @Nullable Object[] parameters, Function<Lexeme, TableView> tables) {
        select = Parser.parse(lexemes);
        in = new Reading(lexemes);
        Literals literals = new Literals(in, lexemes, parameters);

        // FROM is read ahead of its turn, because it says what the names before it mean.
        moveToFrom();
        Lexeme name = in.name();
        if (in.peek().is("(") || in.peek().is(".")) {
            throw name.unsupported(
                    in.peek().is("(") ? "a function in FROM" : "a table name with a dot, unless quoted,");
        }
        Lexeme alias = alias();
        if (in.peek().is(",")) {
            throw in.peek().unsupported("a join");
        }
        endOfFrom = in.position();
        table = tables.apply(name);
        scope = new Scope((alias == null ? name : alias).text(), table.schema());
        expressions = new Expressions(in, literals, scope);
    }

    TableView table() {
        return table;
    }

    Query translate() {
        in.moveTo(0);
        Query query = selectList(table.query());
        in.expect("FROM");
        in.moveTo(endOfFrom);
        if (in.accept("WHERE")) {
            query = query.where(expressions.expression(select.getWhere()));
        }
        List<Expr> keys = List.of();
        if (in.accept("GROUP") && in.accept("BY")) {
            keys = in.each(
                    Expressions.items(select.getGroupBy().getGroupByExpressionList()),
                    node -> positionOr(node, "GROUP BY"));
            query = query.groupBy(keys.toArray(Expr[]::new));
        }
        if (in.accept("HAVING")) {
            query = query.having(expressions.having(select.getHaving(), keys));
        }
        if (in.accept("ORDER") && in.accept("BY")) {
            query = query.orderBy(
                    in.each(select.getOrderByElements(), this::order).toArray(Order[]::new));
        }
        query = in.peek().is("OFFSET") ? limit(offset(query)) : offset(limit(query));
        in.expect(Kind.END);
        return query;
    }

    private void moveToFrom() {
        for (int depth = 0; depth > 0 || !in.accept("FROM"); in.moveTo(in.position() + 1)) {
            if (in.peek().kind() == Kind.END) {
                throw in.peek().unsupported("a SELECT without FROM");
            }
            depth += in.peek().is("(") ? 1 : in.peek().is(")") ? -1 : 0;
        }
    }

    private @Nullable Lexeme alias() {
        return in.accept("AS") || in.peek().isName() ? in.name() : null;
    }

    private Query selectList(Query everything) {
        in.expect("SELECT");
        Query query = in.accept("DISTINCT") ? everything.distinct() : everything;
        // A lone star is left to the query, so that it still holds if a column is dropped just now.
        boolean loneStar = in.peek().is("*") && in.peek(1).is("FROM");
        in.each(select.getSelectItems(), this::item).forEach(selected::addAll);
        return loneStar ? query : query.select(selected.toArray(Expr[]::new));
    }

    private List<Expr> item(SelectItem<?> item) {
        if (item.getExpression() instanceof AllColumns) {
            if (in.peek().isName()) {
                scope.checkTable(in.name());
                in.expect(".");
            }
            in.expect("*");
            return scope.allColumns();
        }
        int start = in.position();
        Expr value = expressions.expression(item.getExpression());
        String text = in.textSince(start);
        Lexeme alias = alias();
        if (alias != null) {
            Expr named = value.as(alias.text());
            scope.define(alias.text(), named);
            return List.of(named);
        }
        return List.of(withoutBrackets(item.getExpression()) instanceof Column ? value : value.as(text));
    }

    private Order order(OrderByElement element) {
        Expr key = sortKey(element.getExpression());
        Order order = !in.accept("ASC") && in.accept("DESC") ? key.desc() : key.asc();
        if (!in.accept("NULLS")) {
            return order;
        }
        return in.expect(Kind.KEYWORD).is("FIRST") ? order.nullsFirst() : order.nullsLast();
    }

    /** A name by itself is first of all an alias. */
    private Expr sortKey(Expression node) {
        int brackets = 0;
        while (in.peek(brackets).is("(")) {
            brackets++;
        }
        boolean bare = withoutBrackets(node) instanceof Column
                && !in.peek(brackets + 1).is(".");
        Expr alias = bare ? scope.alias(in.peek(brackets)) : null;
        Expr otherwise = positionOr(node, "ORDER BY");
        return alias == null ? otherwise : alias;
    }

    private Expr positionOr(Expression node, String clause) {
        Lexeme first = in.peek();
        Object term = expressions.translate(node);
        if (term instanceof Expr expr) {
            return expr;
        }
        // Any other constant is surely a mistake, such as a name in single quotes or one given as a parameter.
        if (withoutBrackets(node) instanceof LongValue
                && term instanceof Integer position
                && position >= 1
                && position <= selected.size()) {
            return selected.get(position - 1);
        }
        throw first.refusal("a constant in " + clause + " must be a position from 1 to " + selected.size());
    }

    private Query limit(Query query) {
        return in.peek().is("LIMIT") ? query.limit(count(select.getLimit().getRowCount(), Long.MAX_VALUE)) : query;
    }

    private Query offset(Query query) {
        return in.peek().is("OFFSET") ? query.offset(count(select.getOffset().getOffset(), 0)) : query;
    }

    private long count(Expression node, long ifNull) {
        Lexeme clause = in.expect(Kind.KEYWORD);
        Object count = expressions.translate(node);
        return count == null ? ifNull : Literals.whole(count, 0, Long.MAX_VALUE, clause.text(), clause);
    }

    private static Expression withoutBrackets(Expression node) {
        return node instanceof ParenthesedExpressionList<?> list && list.size() == 1
                ? withoutBrackets(list.getFirst())
                : node;
    }
}
