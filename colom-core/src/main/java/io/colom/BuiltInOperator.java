package io.colom;

import io.colom.engine.base.MergeOperators;
import io.colom.run.MergeFunction;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An operator that the engine knows by its name. */
final class BuiltInOperator implements MergeOperator {
    static final int MAX_DELIMITER_BYTES = 64;

    final MergeFunction operator;
    private final String name;

    BuiltInOperator(String name) {
        this.name = name;
        operator = Objects.requireNonNull(MergeOperators.named(name));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public byte[] apply(byte[] key, byte @Nullable [] value, List<byte[]> operands) {
        try {
            return operator.apply(key, value, operands);
        } catch (RuntimeException e) {
            throw Failures.translate(e);
        }
    }

    @Override
    public byte[] combine(byte[] key, List<byte[]> operands) {
        return apply(key, null, operands);
    }

    @Override
    public String toString() {
        return name;
    }
}
