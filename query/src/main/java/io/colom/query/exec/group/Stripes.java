package io.colom.query.exec.group;

import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.query.value.Dealer;
import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/**
 * Tables of groups that all threads share, as in CodecDB. The hash of a key picks its stripe, and each stripe has a
 * lock, which is taken once for a batch. So a key is stored once, which matters when keys are strings: tables of each
 * thread's own would hold the common ones many times, and copy all of them again to be merged.
 *
 * <p>When memory runs out, one stripe after another overflows: from then on it stays small, and hands over its groups
 * whenever it is full. The other stripes lose nothing by that.
 */
final class Stripes {
    private static final int MIN_STRIPES = 8;

    /** Unlike that of any partitioning, which the groups of an overflowing stripe must still be spread by. */
    private static final long SEED = -1;

    private final Stripe[] stripes;
    private final int keys;
    private final long limitBytes;
    private final AtomicLong usedBytes = new AtomicLong();

    private static final class Stripe {
        final ReentrantLock lock = new ReentrantLock();
        final Groups groups;
        boolean overflows;

        Stripe(Groups groups) {
            this.groups = groups;
        }
    }

    Stripes(int keys, int threads, long limitBytes, Supplier<Groups> newTable) {
        this.keys = keys;
        this.limitBytes = limitBytes;
        stripes = new Stripe[Math.max(MIN_STRIPES, 2 * threads)];
        Arrays.setAll(stripes, _ -> new Stripe(newTable.get()));
    }

    /** The tables that have overflowed, or those that have not and so are final. No thread may still be adding. */
    List<Groups> tables(boolean overflowed) {
        return Arrays.stream(stripes)
                .filter(stripe -> stripe.overflows == overflowed)
                .map(stripe -> stripe.groups)
                .toList();
    }

    /** One thread's way of merging rows of state into the stripes. */
    final class Writer {
        private final ObjIntConsumer<Vector[]> overflow;
        private final Dealer dealer = new Dealer(keys, stripes.length, SEED);
        private final int[] rows = new int[Selection.MAX_ROWS];
        private final int[] busy = new int[stripes.length];

        Writer(ObjIntConsumer<Vector[]> overflow) {
            this.overflow = overflow;
        }

        /** Merges in the first {@code count} rows of a batch. The frame lends vectors. */
        void add(Vector[] state, int count, Frame frame) {
            for (int key = 0; key < keys; key++) {
                state[key].hashStrings();
            }
            dealer.deal(state, count);
            int waiting = 0;
            for (int index = 0; index < stripes.length; index++) {
                if (stripes[index].lock.tryLock()) {
                    mergeAndUnlock(index, state, frame);
                } else {
                    busy[waiting++] = index;
                }
            }
            for (int i = 0; i < waiting; i++) {
                stripes[busy[i]].lock.lock();
                mergeAndUnlock(busy[i], state, frame);
            }
        }

        private void mergeAndUnlock(int index, Vector[] state, Frame frame) {
            Stripe stripe = stripes[index];
            try {
                int count = dealer.count(index);
                if (count > 0) {
                    int mark = frame.mark();
                    System.arraycopy(dealer.rows, dealer.start(index), rows, 0, count);
                    Vector[] own = new Vector[state.length];
                    for (int column = 0; column < own.length; column++) {
                        own[column] = frame.take(state[column].type, count);
                        own[column].gather(state[column], rows);
                    }
                    merge(stripe, own, count, frame);
                    frame.release(mark);
                }
            } finally {
                stripe.lock.unlock();
            }
        }

        private void merge(Stripe stripe, Vector[] state, int count, Frame frame) {
            Groups groups = stripe.groups;
            long before = groups.sizeBytes();
            groups.merge(state, count, frame);
            long total = usedBytes.addAndGet(groups.sizeBytes() - before);
            if (stripe.overflows ? groups.sizeBytes() > limitBytes / stripes.length / 2 : total > limitBytes) {
                stripe.overflows = true;
                usedBytes.addAndGet(-groups.sizeBytes());
                groups.drain(frame, overflow);
                usedBytes.addAndGet(groups.sizeBytes());
            }
        }
    }
}
