package io.colom.sql;

import io.colom.query.syntax.Node;
import org.jspecify.annotations.Nullable;

/** An expression that needs no computing: a parameter, or a literal. Immutable. */
final class Operand {
    private final int parameter;
    private final @Nullable Object literal;

    private Operand(int parameter, @Nullable Object literal) {
        this.parameter = parameter;
        this.literal = literal;
    }

    /** Gives null for any other expression. */
    static @Nullable Operand of(Node node) {
        return switch (node.op()) {
            case PARAMETER -> new Operand(node.detail(Integer.class), null);
            case LITERAL -> new Operand(-1, node.value());
            default -> null;
        };
    }

    @Nullable
    Object valueIn(@Nullable Object[] parameters) {
        return parameter < 0 ? literal : parameters[parameter];
    }
}
