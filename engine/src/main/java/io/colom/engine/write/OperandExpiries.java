package io.colom.engine.write;

import io.colom.engine.base.Lifetimes;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.records.Keys;
import io.colom.run.Aging;
import io.colom.run.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Gives merge operands that come in quick succession a common expiry, so that they can be folded. For one thread at a
 * time.
 *
 * <p>A tick is a thousandth of the time to live. Once a key has had a few operands, each within a tick of the last, the
 * expiries of those that follow are rounded up to whole ticks. So a key has about a thousand expiries however many
 * operands it takes, and at worst five times that. Keys are told apart by a hash, and those that share one count as one
 * key.
 */
final class OperandExpiries {
    private static final int TICKS_PER_LIFE = 1000;
    private static final int EXACT_IN_A_ROW = 4;
    private static final int SLOTS = 1 << 12;

    /**
     * Two longs for each slot: when it last had an operand, and how many it has had in a row. Allocated on first use.
     */
    private long @Nullable [] slots;

    /** The expiry of an operand for {@code key[from, to)} that is written now. */
    long next(KeyspaceConfig config, byte[] key, int from, int to, long nowMillis) {
        long expiry = config.expiryOf(Lifetimes.OF_KEYSPACE, nowMillis);
        long tick = config.definition.lifeMillis() / TICKS_PER_LIFE;
        if (expiry == Entry.NEVER || tick < 2 || expiry > Aging.FOREVER - tick) {
            return expiry;
        }
        if (slots == null) {
            slots = new long[2 * SLOTS];
        }
        int last = 2 * Math.floorMod(Keys.hash(key, from, to) + config.id, SLOTS);
        int inARow = last + 1;
        slots[inARow] = nowMillis - slots[last] < tick ? slots[inARow] + 1 : 1;
        slots[last] = nowMillis;
        return slots[inARow] <= EXACT_IN_A_ROW ? expiry : Math.ceilDiv(expiry, tick) * tick;
    }
}
