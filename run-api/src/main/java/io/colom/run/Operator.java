package io.colom.run;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives {@linkplain EntryKind#MERGE operands} their meaning. Thread-safe. It changes no argument, and may throw. */
public interface Operator {
    /** The value that some operands, oldest first, make of a value or of none. */
    byte[] apply(byte[] key, byte @Nullable [] value, List<byte[]> operands);

    /** One operand with the effect of several, oldest first; or null if there is none. */
    byte @Nullable [] combine(byte[] key, List<byte[]> operands);

    /** Throws {@link IllegalArgumentException} if an operand of this length could never be applied. */
    default void checkOperand(int length) {}
}
