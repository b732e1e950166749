package io.colom.engine.txn;

import io.colom.engine.base.MergeOperators;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.read.PointReader;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.run.Aging;
import io.colom.run.EntryKind;
import io.colom.run.MergeFunction;
import io.colom.run.OperandPile;
import io.colom.run.Value;
import org.jspecify.annotations.Nullable;

/**
 * Measures one key by visiting its put and merge operands. With the append operator, the size is the length of its
 * value. With an application's operator it is what a read must hold: the put, and the operands as far as they combine.
 */
final class KeySize implements PointReader.Visitor {
    private final byte[] key;
    private final int delimiterBytes;
    private final int overheadBytes;
    private final OperandPile pile = new OperandPile();

    /**
     * The operator that combines the operands. Null if they are only counted: for appending, or if the operator is not
     * at hand or has thrown.
     */
    private @Nullable MergeFunction combiner;

    private long putBytes;
    private long operandBytes;
    private long countedBytes;
    private boolean hasPut;
    private boolean expires;

    KeySize(KeyspaceConfig config, byte[] key) {
        this.key = key;
        delimiterBytes = MergeOperators.delimiterBytes(config.operatorIfAtHand());
        overheadBytes = overheadBytes(config);
        combiner = delimiterBytes < 0 ? config.operatorIfAtHand() : null;
    }

    /** What each operand adds to a key's size besides its own bytes. */
    static int overheadBytes(KeyspaceConfig config) {
        int delimiterBytes = MergeOperators.delimiterBytes(config.operatorIfAtHand());
        return delimiterBytes < 0 ? OperandPile.OVERHEAD_BYTES : delimiterBytes;
    }

    @Override
    public boolean visit(EntryKind kind, long expiry, Value value) {
        expires |= expiry != Aging.FOREVER;
        if (kind == EntryKind.PUT) {
            hasPut = true;
            putBytes = value.valueLength();
            return true;
        }
        operandBytes += value.valueLength() + overheadBytes;
        if (combiner == null) {
            countedBytes += value.valueLength() + overheadBytes;
        } else {
            pile.addOlder(value.value());
            try {
                pile.shrink(key, combiner);
            } catch (StoreFailure e) {
                combiner = null; // Reads will report the operator's failure.
            }
        }
        return false;
    }

    /** The key's size, to which further operands add. An operand that is appended to nothing has no delimiter. */
    long bytes() {
        return putBytes + uncombinedBytes() - (hasPut ? 0 : Math.max(0, delimiterBytes));
    }

    /** The bytes of all the operands before combining, with their overhead. */
    long operandBytes() {
        return operandBytes;
    }

    /** The bytes of the operands that are left after combining. */
    long uncombinedBytes() {
        return countedBytes + pile.heapBytes();
    }

    /** Whether a put of the key's value could take the place of its parts, and would spare reads their operands. */
    boolean isFoldable() {
        return combiner != null && !expires;
    }
}
