package io.colom;

import io.colom.engine.base.MergeOperators;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives {@link Keyspace#merge} its meaning: how operands change a key's value. It is called by reads and by background
 * merges, on any thread and any number of times, so it must be thread-safe, give the same result for the same
 * arguments, and not use the store. If it throws, nothing is lost: the operands stay, and the read throws.
 *
 * @see Options.Builder#mergeOperator
 */
public interface MergeOperator {
    /** Adds 64-bit integers, each as 8 bytes with the lowest first. It starts from zero, and wraps around. */
    static MergeOperator add() {
        return new BuiltInOperator(MergeOperators.ADD);
    }

    /** Keeps the greatest of the value and the operands, compared as keys are: as unsigned bytes, from the first. */
    static MergeOperator max() {
        return new BuiltInOperator(MergeOperators.MAX);
    }

    /** Flips the value's bits that are set in an operand. The shorter of the two is padded with zeros at its end. */
    static MergeOperator xor() {
        return new BuiltInOperator(MergeOperators.XOR);
    }

    /** Keeps the newest operand, so that a merge acts as a put. */
    static MergeOperator replace() {
        return new BuiltInOperator(MergeOperators.REPLACE);
    }

    /** Appends each operand to the value. */
    static MergeOperator append() {
        return append(new byte[0]);
    }

    /** Appends each operand to the value, after a delimiter of up to 64 bytes if there is a value. */
    static MergeOperator append(byte[] delimiter) {
        if (Objects.requireNonNull(delimiter, "the delimiter is null").length > BuiltInOperator.MAX_DELIMITER_BYTES) {
            throw new IllegalArgumentException("a delimiter may have at most 64 bytes, not " + delimiter.length);
        }
        return new BuiltInOperator(MergeOperators.nameOfAppend(delimiter));
    }

    /**
     * What the store knows it by: 1 to 255 characters that do not begin with "colom.". A keyspace refuses any operator
     * but one with the name that it was first given.
     */
    String name();

    /**
     * The value that some operands make of a key's value.
     *
     * @param value null if the key has none
     * @param operands at least one, oldest first
     */
    byte[] apply(byte[] key, byte @Nullable [] value, List<byte[]> operands);

    /**
     * One operand that does what several do, or null if there is none. It lets merges shorten a key's operands before
     * they reach its value.
     *
     * @param operands at least two, oldest first
     */
    default byte @Nullable [] combine(byte[] key, List<byte[]> operands) {
        return null;
    }
}
