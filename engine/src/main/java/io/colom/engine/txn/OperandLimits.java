package io.colom.engine.txn;

import io.colom.engine.base.SizeLimits;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.records.Keys;
import io.colom.run.DamagedFileException;
import io.colom.run.OperandPile;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Keeps merge operands from making a key too large to read, without reading the key for every operand. Thread-safe.
 *
 * <p>A small table has a running tally for some keys. A key is {@linkplain KeySize measured}, and gets a slot, if its
 * slot is empty, and otherwise by chance, about once in 64 KiB of its operands. So a key that grows large has a tally
 * long before it nears the limit. A tally only counts up, so an operand is refused only after the key is measured anew.
 */
final class OperandLimits {
    /** An operand or a put of this size is always noticed. */
    static final int NOTICED_BYTES = 64 << 10;

    private static final int SLOTS = 1 << 10;

    private final ReadPath reads;
    private final long foldAtBytes;
    private final AtomicReferenceArray<@Nullable Tally> tallies = new AtomicReferenceArray<>(SLOTS);

    /** A key's size, and the size at which it is to be measured again. */
    private record Tally(long hash, AtomicLong bytes, long measureAtBytes) {}

    /** Operands have been refused because they would make their key too large. */
    static final class TooLarge extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        private TooLarge(String message) {
            super(message);
        }
    }

    OperandLimits(ReadPath reads, StoreSettings settings) {
        this.reads = reads;
        foldAtBytes = OperandPile.foldBytes(settings.writeOptions()) / 2;
    }

    /**
     * Counts operands that are about to be written to a key, with their {@linkplain KeySize#overheadBytes overhead}.
     *
     * @return whether the writer should then fold the key, because it has more operands than a compaction can fold
     * @throws IllegalArgumentException if they would make the key too large
     */
    boolean admit(KeyspaceConfig config, byte[] key, long addedBytes) {
        long hash = Keys.hash(key, 0, key.length) + config.id;
        Tally tally = tallies.get(slotOf(hash));
        boolean isDue;
        if (tally != null && tally.hash == hash) {
            isDue = tally.bytes.addAndGet(addedBytes) > tally.measureAtBytes;
        } else {
            isDue = tally == null || isNoticed(addedBytes);
        }
        return isDue && measure(config, key, hash, addedBytes);
    }

    /** Returns true by chance, about once for every {@link #NOTICED_BYTES} that it is given. */
    static boolean isNoticed(long bytes) {
        return ThreadLocalRandom.current().nextInt(NOTICED_BYTES) < bytes;
    }

    private boolean measure(KeyspaceConfig config, byte[] key, long hash, long addedBytes) {
        KeySize size = new KeySize(config, key);
        try {
            reads.visit(ReadPath.PRESENT, config.id, key, size);
        } catch (DamagedFileException e) {
            return false; // A write does not depend on what is stored. Reads report the damage.
        }
        long bytes = size.bytes() + addedBytes;

        boolean folds = size.isFoldable() && size.uncombinedBytes() + addedBytes > foldAtBytes;
        // Measuring takes time in proportion to the operands, so the gap to the next grows with them.
        long gapBytes = folds ? foldAtBytes : Math.max(foldAtBytes, size.operandBytes());
        long measureAtBytes = bytes + Math.min(gapBytes, (SizeLimits.VALUE_BYTES - bytes) / 2);
        Tally other = tallies.get(slotOf(hash));
        if (other == null || other.hash == hash || !isNearLimit(other.bytes.get()) || isNearLimit(bytes)) {
            tallies.set(slotOf(hash), new Tally(hash, new AtomicLong(bytes), measureAtBytes));
        }
        check(key, bytes);
        return folds;
    }

    private static boolean isNearLimit(long bytes) {
        return bytes > SizeLimits.VALUE_BYTES / 2;
    }

    /** Throws {@link IllegalArgumentException} if a key may not have this size. */
    static void check(byte[] key, long bytes) {
        if (bytes > SizeLimits.VALUE_BYTES) {
            throw new TooLarge("a value with its operands may have at most 256 MiB, and an eighth of the"
                    + " heap: that is " + SizeLimits.VALUE_BYTES + " bytes here, and this merge would give key "
                    + Keys.show(key) + " " + bytes
                    + "; overwrite or delete the key, or spread it over several");
        }
    }

    /** Drops the tally of a key that has been given a large value, so that its next operand has it measured. */
    void forget(KeyspaceConfig config, byte[] key) {
        tallies.set(slotOf(Keys.hash(key, 0, key.length) + config.id), null);
    }

    void forgetAll() {
        for (int slot = 0; slot < SLOTS; slot++) {
            tallies.set(slot, null);
        }
    }

    private static int slotOf(long hash) {
        return Math.floorMod(hash, SLOTS);
    }
}
