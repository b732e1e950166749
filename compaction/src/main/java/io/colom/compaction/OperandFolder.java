package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import io.colom.run.MergeFunction;
import io.colom.run.OperandPile;
import io.colom.run.Value;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Folds the merge operands of one key in one {@linkplain KeepPolicy stripe}, which come newest first, into as few
 * versions as give every reader the same answer. For one thread.
 *
 * <p>Only neighbours that expire at the same time are folded, since each version expires by itself. The folder holds no
 * more than {@link OperandPile#foldBytes}: a key with more keeps several operands, and reads put them together.
 */
final class OperandFolder {
    private final MergeFunction operator;
    private final Consumer<RuntimeException> failures;
    private final long foldBytes;
    private final Output output;
    private final OperandPile operands = new OperandPile();

    /** The sequence numbers of the operands held, newest first. A combined operand has that of its newest part. */
    private long[] sequences = new long[1];

    // What the operands held have in common.
    private byte[] key = Keys.START;
    private long time;
    private long expiry;

    /** Takes the versions of the current key, newest first. */
    interface Output {
        void write(EntryKind kind, long sequence, long expiry, byte[] value) throws IOException;
    }

    OperandFolder(MergeFunction operator, Consumer<RuntimeException> failures, long foldBytes, Output output) {
        this.operator = operator;
        this.failures = failures;
        this.foldBytes = foldBytes;
        this.output = output;
    }

    /**
     * Takes the next older operand. If that is too large to hold, writes the operands held and gives false; the caller
     * must then write it.
     */
    boolean tryAdd(Entry operand, long valueTime, Value value) throws IOException {
        if (!canJoin(valueTime, value)) {
            writeOperands();
            if (value.valueLength() > foldBytes) {
                return false;
            }
            key = operand.copyKey();
            time = valueTime;
            expiry = operand.expiry;
        }
        if (operands.size() == sequences.length) {
            sequences = Arrays.copyOf(sequences, 2 * sequences.length);
        }
        sequences[operands.size()] = operand.sequence;
        operands.addOlder(value.value());
        try {
            operands.shrink(key, operator);
        } catch (RuntimeException e) {
            failures.accept(e);
        }
        return true;
    }

    /**
     * Writes the operands held, folded into the put beneath them if possible. Gives true if they were; otherwise the
     * caller must write the put.
     */
    boolean tryFoldInto(long timeOfPut, Value put) throws IOException {
        boolean folded = canJoin(timeOfPut, put) && tryApply(put.value());
        writeOperands();
        return folded;
    }

    /**
     * Writes the operands held, which have no value beneath them. Gives true if they became a put, which hides all that
     * is older.
     */
    boolean tryFoldIntoNothing() throws IOException {
        boolean folded = operands.size() > 0 && tryApply(null);
        writeOperands();
        return folded;
    }

    /** Writes the operands held: as one if the operator can combine them, and otherwise as they are. */
    void writeOperands() throws IOException {
        if (operands.size() < 2 || !tryWrite(EntryKind.MERGE, () -> operator.combine(key, operands.oldestFirst()))) {
            List<byte[]> newestFirst = operands.oldestFirst().reversed();
            for (int i = 0; i < newestFirst.size(); i++) {
                output.write(EntryKind.MERGE, sequences[i], expiry, newestFirst.get(i));
            }
            operands.clear();
        }
    }

    private boolean canJoin(long valueTime, Value value) {
        return operands.size() > 0 && valueTime == time && operands.heapBytes() + value.valueLength() <= foldBytes;
    }

    private boolean tryApply(byte @Nullable [] value) throws IOException {
        return tryWrite(EntryKind.PUT, () -> operator.apply(key, value, operands.oldestFirst()));
    }

    /**
     * Writes one version in place of the operands held. Gives false if the operator throws, or gives none that can be
     * stored.
     */
    private boolean tryWrite(EntryKind kind, Supplier<byte @Nullable []> folding) throws IOException {
        byte[] folded;
        try {
            folded = folding.get();
        } catch (RuntimeException e) {
            failures.accept(e);
            return false;
        }
        if (folded == null || folded.length > Entry.MAX_VALUE_BYTES) {
            return false;
        }
        operands.clear();
        output.write(kind, sequences[0], expiry, folded);
        return true;
    }
}
