package io.colom.engine.read;

import io.colom.compaction.Tree;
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
 * The operands that a read of one key has met so far, newest first. It uses the key's {@link OperandSummary}, if there
 * is one, and makes the next. Reusable, by one thread.
 */
@SuppressWarnings("NullAway.Init") // Nothing but isEmpty may be called before begin.
final class Operands {
    /** A read that has met so many operands leaves its result behind, for the next. */
    static final int WORTH_SPARING = 16;

    /** Operands with more expiries than this are combined without regard to them, and get no summary. */
    private static final int MAX_PARTS = 1 << 14;

    /** The live operands that are newer than those in the pile, and expire at other times. */
    private final ArrayList<Part> parts = new ArrayList<>();

    /** The oldest live operands so far. Unless there are too many parts, they share an expiry. */
    private final OperandPile pile = new OperandPile();

    private long pileExpiry;
    private KeyspaceConfig config;
    private byte[] key = Keys.START;
    private @Nullable Tree tree;
    private long keyHash;
    private @Nullable OperandSummary summary;

    /** The sequence number of the operand from which on the summary stands in, or zero. */
    private long covered;

    // Sequence numbers: of the first and last operands met, and of the first expired one since the last live one.
    private long newest;
    private long oldest;
    private long expiredBeneath;

    private int count;

    boolean isEmpty() {
        return tree == null;
    }

    /** How many have been met, live or not, before any that the summary stands in for. */
    int count() {
        return count;
    }

    /** Turns to a key whose newest operand has this sequence number. */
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
        if (expiry != pileExpiry && parts.size() < MAX_PARTS) {
            movePileToParts();
        }
        pileExpiry = expiry;
        pile.addOlder(operand.value());
        pile.shrink(key, config.operator());
    }

    private void movePileToParts() {
        List<byte[]> operands = pile.oldestFirst();
        byte[] combined =
                operands.size() < WORTH_SPARING ? null : config.operator().combine(key, operands);
        if (combined != null) {
            parts.add(new Part(combined, pileExpiry));
        } else {
            for (int i = operands.size() - 1; i >= 0; i--) {
                parts.add(new Part(operands.get(i), pileExpiry));
            }
        }
        pile.clear();
    }

    /** Leaves a summary of all that was met in the cache, if that is worth it. The put is the live one beneath. */
    void summarize(@Nullable Part put, long nowMillis) {
        if (tree == null || parts.size() >= MAX_PARTS || (summary != null && summary.sequence() > newest)) {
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

    /** The key's value, given that of the live put beneath the operands; or null if nothing of it is live. */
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
        // An operator may give back one of its arguments, which a summary may keep.
        return result != null && (result == value || oldestFirst.contains(result)) ? result.clone() : result;
    }

    void clear() {
        boolean wasLong = parts.size() > 4 * WORTH_SPARING;
        parts.clear();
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
