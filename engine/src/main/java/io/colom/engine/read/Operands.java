package io.colom.engine.read;

import io.colom.compaction.Tree;
import io.colom.engine.base.SizeLimits;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.OperandSummary;
import io.colom.engine.state.OperandSummary.Part;
import io.colom.records.Keys;
import io.colom.run.Entry;
import io.colom.run.OperandPile;
import io.colom.run.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The merge operands that a read of one key has met so far, newest first. It uses the key's {@link OperandSummary}, if
 * there is one, and makes the next. Reusable, by one thread.
 */
@SuppressWarnings("NullAway.Init") // Nothing but isEmpty may be called before begin.
final class Operands {
    /** A read that has met this many operands saves its result, to spare the next read the work. */
    static final int WORTH_SPARING = 16;

    /**
     * Once there are this many parts, further operands are combined without regard to their expiries, and the key gets
     * no summary.
     */
    private static final int MAX_PARTS = 1 << 14;

    /** Parts that take this much of the heap count as too many as well. */
    private static final long MAX_PART_BYTES = SizeLimits.VALUE_BYTES / 4;

    /** The live operands that are newer than those in the pile, and expire at other times. */
    private final ArrayList<Part> parts = new ArrayList<>();

    /** The oldest live operands so far. Unless there are too many parts, they share an expiry. */
    private final OperandPile pile = new OperandPile();

    private long partBytes;
    private long pileExpiry;
    private KeyspaceConfig config;
    private byte[] key = Keys.START;
    private @Nullable Tree tree;
    private long keyHash;
    private @Nullable OperandSummary summary;

    /** The sequence number of the newest operand that the summary stands in for in this read, or zero if none. */
    private long covered;

    // Sequence numbers: of the first and last operands met, and of the first expired one since the last live one.
    private long newest;
    private long oldest;
    private long expiredBeneath;

    private int count;

    boolean isEmpty() {
        return tree == null;
    }

    /** How many operands the read has met, live or not, before any that the summary stands in for. */
    int count() {
        return count;
    }

    /** Begins collecting the operands of a key, whose newest operand has this sequence number. */
    void begin(KeyspaceConfig itsConfig, Tree itsTree, byte[] itsKey, long hash, long sequence) {
        config = itsConfig;
        key = itsKey;
        newest = sequence;
        tree = itsTree;
        keyHash = hash;
        summary = config.summaries.get(hash) instanceof OperandSummary found && found.isOf(config.id, itsTree, key)
                ? found
                : null;
    }

    boolean hasSummary() {
        return summary != null;
    }

    /** Whether the summary stands in for an operand and all that is older, so that the read has gone far enough. */
    boolean tryToCover(Entry operand, long nowMillis) {
        covered = summary != null && summary.covers(operand.sequence, nowMillis) ? operand.sequence : 0;
        return covered != 0;
    }

    void addExpired(long sequence) {
        count++;
        oldest = sequence;
        expiredBeneath = Math.max(expiredBeneath, sequence);
    }

    void addLive(long sequence, Value operand, long expiry) {
        count++;
        oldest = sequence;
        expiredBeneath = 0;
        if (expiry != pileExpiry && !hasTooManyParts()) {
            movePileToParts();
        }
        pileExpiry = expiry;
        pile.addOlder(operand.value());
        pile.shrink(key, config.operator());
    }

    private boolean hasTooManyParts() {
        return parts.size() >= MAX_PARTS || partBytes >= MAX_PART_BYTES;
    }

    private void movePileToParts() {
        List<byte[]> operands = pile.oldestFirst();
        byte[] combined =
                operands.size() < WORTH_SPARING ? null : config.operator().combine(key, operands);
        partBytes += combined == null ? pile.heapBytes() : combined.length;
        if (combined != null) {
            parts.add(new Part(combined, pileExpiry));
        } else {
            for (int i = operands.size() - 1; i >= 0; i--) {
                parts.add(new Part(operands.get(i), pileExpiry));
            }
        }
        pile.clear();
    }

    /**
     * Caches a summary of the operands met, if that is worth it. The {@code put} is the live put beneath them, if any.
     */
    void summarize(@Nullable Part put, long nowMillis) {
        if (tree == null || hasTooManyParts() || (summary != null && summary.sequence() > newest)) {
            return;
        }
        movePileToParts();
        long bytes = put == null ? 0 : put.heapBytes();
        for (Part part : parts) {
            bytes += part.heapBytes();
        }
        if (config.summaries.wants(bytes)) {
            OperandSummary old =
                    summary != null && covered != 0 ? summary : OperandSummary.of(config, tree, key, oldest, put);
            OperandSummary next = old.with(covered, parts, expiredBeneath, newest, nowMillis, config);
            if (next != null) {
                config.summaries.offer(keyHash, next);
            }
        }
    }

    /**
     * Applies the operands to the value of the live put beneath them, if any. Returns the key's value, or null if no
     * part of it is live.
     */
    @SuppressWarnings("ReferenceEquality")
    byte @Nullable [] applyTo(byte @Nullable [] put, long nowMillis) {
        byte[] value = summary != null && covered != 0 ? summary.addTo(pile, covered, nowMillis) : put;
        List<byte[]> oldestFirst = pile.oldestFirst();
        if (!parts.isEmpty()) {
            oldestFirst = new ArrayList<>(oldestFirst);
            for (int i = parts.size() - 1; i >= 0; i--) {
                oldestFirst.add(parts.get(i).bytes());
            }
        }
        byte[] result = oldestFirst.isEmpty() ? value : config.operator().apply(key, value, oldestFirst);
        // An operator may return one of its arguments, which a summary may keep, so the caller gets a copy.
        return result != null && (result == value || oldestFirst.contains(result)) ? result.clone() : result;
    }

    void clear() {
        boolean wasLong = parts.size() > 4 * WORTH_SPARING;
        parts.clear();
        partBytes = 0;
        if (wasLong) {
            parts.trimToSize();
        }
        pile.clear();
        key = Keys.START;
        tree = null;
        expiredBeneath = 0;
        summary = null;
        covered = 0;
        count = 0;
    }
}
