package io.colom.engine.txn;

import io.colom.engine.base.MergeOperators;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.read.PointReader;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.run.Aging;
import io.colom.run.EntryKind;
import io.colom.run.OperandPile;
import io.colom.run.Operator;
import io.colom.run.Value;
import org.jspecify.annotations.Nullable;

/**
 * Measures one key by visiting its parts. For appending, that gives the length of its value. For an application's
 * operator it gives what a read must hold: the put, and the operands as far as they combine.
 */
final class KeySize implements PointReader.Visitor {
    private final byte[] key;
    private final int delimiterBytes;
    private final int overheadBytes;
    private final OperandPile pile = new OperandPile();

    /** Null if operands are only counted: for appending, or if the operator is not at hand or has thrown. */
    private @Nullable Operator combiner;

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
                combiner = null; // Reads report it.
            }
        }
        return false;
    }

    /** The size to which further operands add. The first one to be appended to nothing has no delimiter. */
    long bytes() {
        return putBytes + uncombinedBytes() - (hasPut ? 0 : Math.max(0, delimiterBytes));
    }

    /** All of the operands, as they are stored. */
    long operandBytes() {
        return operandBytes;
    }

    /** What is left of the operands after combining. */
    long uncombinedBytes() {
        return countedBytes + pile.heapBytes();
    }

    /** Whether a put of the key's value could take the place of its parts, and would spare reads their operands. */
    boolean isFoldable() {
        return combiner != null && !expires;
    }
}
