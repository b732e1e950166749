package io.colom.bench.cliffs;

import static io.colom.bench.cliffs.Site.key;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Snapshot;
import io.colom.Transaction;
import io.colom.View;
import io.colom.bench.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes entries from the ends of queues, past all that have been deleted there. */
final class QueueCliffs {
    private static final byte[] VALUE = new byte[16];
    private static final int MANY_QUEUES = 20;

    private final Site site;
    private final int deleted;
    private final int taken;

    QueueCliffs(Site site) {
        this.site = site;
        deleted = site.sized(100_000);
        taken = site.sized(40_000);
    }

    List<Cliff> measure() throws InterruptedException {
        String easyCase = "the head of one";
        take(1, true, false);
        Double easy = take(1, true, false);
        List<Cliff> cliffs = new ArrayList<>();
        for (boolean snapshot : new boolean[] {false, true}) {
            String open = snapshot ? ", snapshot open" : "";
            cliffs.add(Cliff.of("heads of 2 queues" + open, easyCase, "us", take(2, true, snapshot), easy));
            cliffs.add(Cliff.of(
                    "heads of " + MANY_QUEUES + " queues" + open,
                    easyCase,
                    "us",
                    take(MANY_QUEUES, true, snapshot),
                    easy));
            cliffs.add(Cliff.of("tail of a queue" + open, easyCase, "us", take(1, false, snapshot), easy));
        }
        int count = site.sized(4000);
        cliffs.add(Cliff.of(
                Units.whole(count) + " takes in one transaction",
                "outside a transaction",
                "us",
                site.median((db, _) -> takeInTransaction(db, count)),
                site.median((db, _) -> {
                    fill(db, 1, count);
                    return Site.microsEach(count, i -> take(db, db::delete, 0, i, true));
                })));
        return cliffs;
    }

    /** The microseconds of a take from each queue in turn. The snapshot, if any, is older than all deletions. */
    private @Nullable Double take(int queues, boolean head, boolean snapshot) throws InterruptedException {
        int length = Math.ceilDiv(deleted + taken, queues);
        return site.median((db, _) -> {
            fill(db, queues, length);
            try (Snapshot _ = snapshot ? db.snapshot() : null) {
                for (int i = 0; i < deleted; i++) {
                    db.delete(key(i % queues, head ? i / queues : length - 1 - i / queues));
                }
                return Site.microsEach(taken, step -> {
                    int i = deleted + step;
                    take(db, db::delete, i % queues, head ? i / queues : length - 1 - i / queues, head);
                });
            }
        });
    }

    private static double takeInTransaction(Colom db, int count) {
        fill(db, 1, count);
        try (Transaction transaction = db.begin()) {
            double micros = Site.microsEach(count, i -> take(transaction, transaction::delete, 0, i, true));
            long start = System.nanoTime();
            transaction.commit();
            return micros + Units.secondsSince(start) * 1e6 / count;
        }
    }

    private static void fill(Colom db, int queues, int length) {
        for (int i = 0; i < queues * length; i++) {
            db.put(key(i % queues, i / queues), VALUE);
        }
    }

    private static void take(View view, Consumer<byte[]> delete, int queue, int position, boolean head) {
        byte[] expected = key(queue, position);
        try (Cursor cursor = view.cursor(KeyRange.of(key(queue, 0), key(queue + 1L, 0)))) {
            Site.check(
                    (head ? cursor.first() : cursor.last()) && Arrays.equals(cursor.key(), expected),
                    "a queue ends with the wrong key");
        }
        delete.accept(expected);
    }
}
