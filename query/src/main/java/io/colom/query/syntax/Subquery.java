package io.colom.query.syntax;

/**
 * A query within an expression.
 *
 * @param comparison for {@link Op#ANY}, how the operand is compared with the rows
 */
public record Subquery(Query query, Op comparison, Place place) {
    @Override
    public String toString() {
        return comparison == Op.EQUAL ? "IN" : comparison.sign() + " ANY";
    }
}
