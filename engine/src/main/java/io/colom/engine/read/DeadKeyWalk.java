package io.colom.engine.read;

import io.colom.memtable.DeadKeys;
import io.colom.records.Keys;
import io.colom.run.Entry;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Tracks a cursor's walk over dead keys (deleted or expired) to the next live one. Tells the cursor where
 * {@link DeadKeys} lets it jump, and records a long walk there for later cursors. For one thread.
 */
public final class DeadKeyWalk {
    /** A walk looks for a jump, and notes how far it has come, once in this many steps. */
    private static final int STEPS_PER_LOOK = 8;

    /** A walk that began at a seek, or that has jumped, is remembered if it took this many steps. */
    private static final int WORTH_REMEMBERING = 16;

    /**
     * Any other walk is remembered only after this many steps, since a long scan passes many stretches that nobody will
     * come back to.
     */
    private static final int WORTH_REMEMBERING_IN_A_SCAN = 256;

    private final DeadKeys known;
    private final DeadKeys.Reader reader;
    private final Consumer<LongConsumer> betweenWrites;
    private final LongAdder totalSteps;

    private byte @Nullable [] from;
    private byte @Nullable [] reached;
    private long steps;
    private int enoughSteps = WORTH_REMEMBERING_IN_A_SCAN;

    /**
     * Makes the walk for one cursor.
     *
     * @param betweenWrites runs an action with the last sequence number while no write is under way, or not at all
     */
    public DeadKeyWalk(
            DeadKeys known, DeadKeys.Reader reader, Consumer<LongConsumer> betweenWrites, LongAdder totalSteps) {
        this.totalSteps = totalSteps;
        this.known = known;
        this.reader = reader;
        this.betweenWrites = betweenWrites;
    }

    /** Begins a walk at a seek's bound. Returns the bound to seek: the same, or one past keys known to be dead. */
    public byte[] beginAt(byte[] bound, boolean forwards) {
        from = bound;
        steps = 0;
        enoughSteps = WORTH_REMEMBERING;
        byte[] skipped = known.skip(reader, bound, forwards);
        return skipped == null ? bound : skipped;
    }

    /** Counts a dead key. Returns the bound to seek if the cursor can jump from there, and otherwise null. */
    public byte @Nullable [] pass(Entry dead, boolean forwards) {
        if (++steps % STEPS_PER_LOOK != 0) {
            return null;
        }
        byte[] passed = forwards ? Keys.successor(dead.key, dead.keyLength) : dead.copyKey();
        byte[] skipped = known.skip(reader, passed, forwards);
        from = from == null ? passed : from;
        reached = skipped == null ? passed : skipped;
        enoughSteps = skipped == null ? enoughSteps : WORTH_REMEMBERING;
        return skipped;
    }

    /**
     * Ends the walk, if one is under way. What is remembered stops at a dead key and not at the end of the range, so
     * that puts at the tail of an empty queue need not cut it.
     */
    public void end() {
        if (from == null && steps == 0) {
            return;
        }
        if (steps > 0) {
            totalSteps.add(steps);
        }
        if (steps >= enoughSteps && from != null && reached != null) {
            byte[] origin = Keys.isEnd(from) ? Keys.END : from.clone(); // The seek's caller owns the array.
            byte[] start = Keys.min(origin, reached);
            byte[] end = Keys.max(origin, reached);
            betweenWrites.accept(now -> known.remember(reader, start, end, steps, now));
        }
        from = null;
        steps = 0;
        enoughSteps = WORTH_REMEMBERING_IN_A_SCAN;
    }
}
