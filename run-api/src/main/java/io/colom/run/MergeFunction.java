package io.colom.run;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A merge operator, which gives {@linkplain EntryKind#MERGE operands} their meaning. Thread-safe. It changes no
 * argument, and may throw.
 */
public interface MergeFunction {
    /** Applies operands, oldest first, to a value or to none, and returns the new value. */
    byte[] apply(byte[] key, byte @Nullable [] value, List<byte[]> operands);

    /** Combines operands, oldest first, into one with the same effect. Returns null if there is no such operand. */
    byte @Nullable [] combine(byte[] key, List<byte[]> operands);

    /** Throws {@link IllegalArgumentException} if an operand of this length could never be applied. */
    default void checkOperand(int length) {}
}
