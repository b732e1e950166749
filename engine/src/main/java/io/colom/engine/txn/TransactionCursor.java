package io.colom.engine.txn;

import io.colom.engine.read.CursorState;
import io.colom.engine.read.DeadKeyWalk;
import io.colom.engine.read.KeyCursor;
import io.colom.engine.read.RangeCursor;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.Version;
import io.colom.records.Keys;
import io.colom.run.ArrayValue;
import io.colom.run.Entry;
import io.colom.run.Fragment;
import io.colom.run.Value;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's cursor: its pending writes over a cursor at its snapshot. Records the range that it has looked at in
 * the transaction's {@link ReadSet}.
 */
final class TransactionCursor implements KeyCursor {
    private final RangeCursor below;
    private final PendingWrites pending;
    private final int asOf;
    private final KeyspaceConfig config;
    private final long nowMillis;
    private final byte[] start;
    private final byte[] end;
    private final ReadSet.Span seen;
    private final DeadKeyWalk walk;
    private final Entry entry = new Entry();
    private CursorState state = CursorState.NEW;

    /** The key that the snapshot's cursor stands on, which is the current key or beyond it; null if it has run out. */
    private byte @Nullable [] belowKey;

    TransactionCursor(
            RangeCursor below,
            PendingWrites pending,
            KeyspaceConfig config,
            long nowMillis,
            byte[] start,
            byte[] end,
            ReadSet.Span seen) {
        this.below = below;
        this.pending = pending;
        this.config = config;
        this.start = start;
        this.end = end;
        this.seen = seen;
        asOf = pending.count();
        this.nowMillis = nowMillis;
        walk = pending.deadKeyWalk(config.aging, nowMillis, below.reads.deadKeySteps);
    }

    @Override
    public boolean first() {
        return seek(start);
    }

    @Override
    public boolean last() {
        return seekBefore(end);
    }

    @Override
    public boolean seek(byte[] bound) {
        return jump(Keys.max(bound, start).clone(), true);
    }

    @Override
    public boolean seekBefore(byte[] bound) {
        return jump(Keys.min(bound, end), false);
    }

    @Override
    public boolean next() {
        return state == CursorState.FORWARDS ? step(true) : state.turn(this, true);
    }

    @Override
    public boolean previous() {
        return state == CursorState.BACKWARDS ? step(false) : state.turn(this, false);
    }

    private boolean jump(byte[] bound, boolean forwards) {
        state = CursorState.LOST;
        byte[] from = walk.beginAt(bound, forwards);
        placeBelow(from, forwards);
        return arrive(bound, from, forwards);
    }

    private boolean step(boolean forwards) {
        byte[] bound = pass(entry.key, forwards);
        return arrive(bound, bound, forwards);
    }

    private void placeBelow(byte[] bound, boolean forwards) {
        belowKey = (forwards ? below.seek(bound) : below.seekBefore(bound)) ? below.key() : null;
    }

    /** Leaves a key behind, and gives the bound to go on from. */
    private byte[] pass(byte[] key, boolean forwards) {
        state = CursorState.LOST;
        if (Arrays.equals(key, belowKey)) {
            Fragment deleted = pending.deletionAt(key, asOf);
            if (deleted == null) {
                belowKey = (forwards ? below.next() : below.previous()) ? below.key() : null;
            } else {
                placeBelow(forwards ? deleted.end : deleted.start, forwards);
            }
        }
        return forwards ? Keys.successor(key, key.length) : key;
    }

    /**
     * Goes to the first live key past a bound. There is none between that and {@code from}, where the search begins.
     */
    private boolean arrive(byte[] bound, byte[] from, boolean forwards) {
        byte[] key = nearest(from, forwards);
        while (key != null) {
            entry.key = key;
            entry.keyLength = key.length;
            if (isLive(key)) {
                break;
            }
            byte[] pastDead = walk.pass(entry, forwards);
            if (pastDead != null) {
                placeBelow(pastDead, forwards);
            }
            key = nearest(pastDead == null ? pass(key, forwards) : pastDead, forwards);
        }
        walk.end();
        if (forwards) {
            seen.cover(bound, key == null ? end : Keys.successor(key, key.length));
        } else {
            seen.cover(key == null ? start : key, bound);
        }
        state = CursorState.after(key != null, forwards);
        return key != null;
    }

    /** The nearest key from a bound, live or not, among the pending writes and the snapshot's cursor. */
    private byte @Nullable [] nearest(byte[] bound, boolean forwards) {
        byte[] own = pending.nearestKey(bound, forwards);
        if (own == null || Keys.compare(own, start) < 0 || Keys.compare(own, end) >= 0) {
            return belowKey;
        }
        if (belowKey == null) {
            return own;
        }
        return forwards ? Keys.min(own, belowKey) : Keys.max(own, belowKey);
    }

    private boolean isLive(byte[] key) {
        if (!pending.wrote(key, asOf)) {
            return Arrays.equals(key, belowKey) && pending.deletionAt(key, asOf) == null;
        }
        return pending.isLive(key, asOf)
                && (config.aging.column() == null || !config.isTooOld(key, ownValue(key), nowMillis));
    }

    private byte[] ownValue(byte[] key) {
        return Objects.requireNonNull(
                pending.get(key, asOf, config, () -> Arrays.equals(key, belowKey) ? below.value() : null));
    }

    @Override
    public Entry entry() {
        state.checkOnEntry();
        return entry;
    }

    @Override
    public Value stored() {
        return pending.wrote(entry().key, asOf) ? ArrayValue.of(ownValue(entry.key)) : below.stored();
    }

    @Override
    public Version version() {
        return below.version();
    }

    @Override
    public void close() {
        below.close();
    }
}
