package io.colom.codecs.choose;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.EncodingPlan;
import io.colom.codecs.column.PartChooser;
import io.colom.codecs.column.SharedStrings;
import io.colom.codecs.column.StringSet;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides, batch by batch, whether one column's strings go into its shared dictionary. For one thread.
 *
 * <p>A value that has recurred is likely to again, so its entry counts as paid for. The first batch, in which none
 * has, is therefore never shared.
 */
final class DictionarySharing {
    /** Novel values whose bytes exceed the codes' size divided by this force a trial of the batch's own encoding. */
    private static final int STEADY_PARTS = 8;

    private final DictionaryPool pool;
    private final int column;
    private final PartChooser ints;
    private final Backoff rival = new Backoff();

    DictionarySharing(DictionaryPool pool, int column, IntChooser ints, Bandit bandit) {
        this.pool = pool;
        this.column = column;
        IntChooser ofCodes = ints.without(Codec.DICTIONARY);
        this.ints = (codes, size, doubles) -> ofCodes.plan(codes, size, doubles, bandit);
    }

    /**
     * Gives the cheaper of shared codes and the batch's own best plan. The result must be written, since entries may
     * have been added for it.
     */
    EncodingPlan plan(StringList values, StringSet.Numbering distinct, Supplier<EncodingPlan> alone) {
        DictionaryPool.Offer offer = distinct.count() == 1 ? null : pool.offer(column, values, distinct);
        if (offer == null) {
            return alone.get();
        }
        EncodingPlan shared = SharedStrings.plan(column, distinct, offer.codes(), ints);
        EncodingPlan own = null;
        if (rival.isDue() || offer.novelBytes() * STEADY_PARTS > shared.sizeBytes()) {
            own = alone.get();
            double novelCost = offer.novelBytes() * Math.min(1, own.cost() / offer.totalBytes());
            if (rival.record(own.cost() < shared.cost() + novelCost)) {
                return own;
            }
        }
        // Another thread may have added entries since the offer.
        int[] codes = pool.add(column, values, distinct);
        if (codes == null) {
            return own == null ? alone.get() : own;
        }
        return Arrays.equals(codes, offer.codes()) ? shared : SharedStrings.plan(column, distinct, codes, ints);
    }

    /** Plans shared codes, however badly they suit; null if the dictionary has no room. The result must be written. */
    @Nullable
    EncodingPlan pinned(StringList values, StringSet.Numbering distinct) {
        int[] codes = pool.add(column, values, distinct);
        return codes == null ? null : SharedStrings.plan(column, distinct, codes, ints);
    }
}
