package io.colom.engine.write;

import io.colom.engine.base.Stalls;
import io.colom.engine.log.Batch;
import io.colom.engine.log.BatchReader;
import io.colom.engine.state.DiskSpace;

/**
 * Refuses a write, before it is logged, if the {@link DiskSpace} has no room for it. Guarded by the write lock.
 *
 * <p>Asking the disk is a system call, so each answer grants a credit of bytes that later writes use up.
 */
final class DiskAdmission {
    /** What a write costs besides its bytes: a log record's header, and its node and version in the memtable. */
    private static final int BYTES_PER_WRITE = 64;

    private static final long MAX_CREDIT_BYTES = 4 << 20;
    private static final long MIN_CREDIT_BYTES = 32 << 10;

    /** With this much free space, the reserve is not worth working out. */
    private static final long PLENTY_BYTES = 4L << 30;

    /** The write-ahead log and the memtable grow in steps, each no larger than this or than what they hold already. */
    private static final long MAX_STEP_BYTES = 5 << 20;

    private static final long MIN_STEP_BYTES = 128 << 10;

    private final DiskSpace disk;
    private final WriteParts parts;
    private final FlushScheduler flushes;
    private final BudgetAdmission budgets;
    private final BatchReader reader = new BatchReader();

    private long creditBytes;

    /** Whether the credit comes out of the reserve, and so is good for deletions only. */
    private boolean onReserve;

    DiskAdmission(WriteParts parts, FlushScheduler flushes, DiskSpace disk) {
        this.parts = parts;
        this.flushes = flushes;
        this.disk = disk;
        budgets = new BudgetAdmission(parts, flushes);
    }

    /**
     * Returns the batch once the disk, and its tables' budgets, have room for it. If need be, the writer stalls while a
     * flush and compactions free space. A batch that only deletes may use the reserve.
     *
     * @throws DiskSpace.Full if no room can be freed
     */
    Batch admit(Batch batch) {
        budgets.admit(batch);
        if (batch.count() > 0 && !tryOnCredit(batch) && !tryAboveReserve(batch)) {
            freeSpaceFor(batch);
            if (!tryAboveReserve(batch) && !(onlyDeletes(batch) && grant(spareAfter(batch), true))) {
                throw disk.refusal("this write");
            }
        }
        return batch;
    }

    private void freeSpaceFor(Batch batch) {
        parts.changes().trim();
        parts.stalls().during(Stalls.Cause.FLUSH, flushes::flush);
        parts.stalls().during(Stalls.Cause.MERGES, () -> parts.compactor().freeDiskSpace(() -> tryAboveReserve(batch)));
    }

    /** Takes a batch's bytes from the credit, or gives false if the disk must be asked first. */
    private boolean tryOnCredit(Batch batch) {
        long cost = cost(batch);
        if (cost > creditBytes || (onReserve && !onlyDeletes(batch))) {
            return false;
        }
        creditBytes -= cost;
        return true;
    }

    /** Admits a batch if it leaves the reserve whole. */
    private boolean tryAboveReserve(Batch batch) {
        long left = spareAfter(batch);
        return grant(left < PLENTY_BYTES ? left - disk.reserveBytes() : left, false);
    }

    private long spareAfter(Batch batch) {
        long step = Math.clamp(parts.versions().current().active.sizeBytes(), MIN_STEP_BYTES, MAX_STEP_BYTES);
        return disk.spareBytes() - 2 * step - cost(batch);
    }

    /**
     * Grants a new credit out of {@code roomBytes}, or returns false if that is too little. The credit takes only part
     * of the room, since compactions and other stores draw on it too.
     */
    private boolean grant(long roomBytes, boolean fromReserve) {
        if (roomBytes < (fromReserve ? 0 : 4 * MIN_CREDIT_BYTES)) {
            return false;
        }
        creditBytes = Math.min(roomBytes / 4, MAX_CREDIT_BYTES);
        onReserve = fromReserve;
        return true;
    }

    /** The disk space that a batch needs. A write takes space twice: in the log now, and in a run later. */
    private static long cost(Batch batch) {
        return 2 * (batch.sizeBytes() + (long) BYTES_PER_WRITE * batch.count());
    }

    private boolean onlyDeletes(Batch batch) {
        boolean only = true;
        for (reader.over(batch.array(), 0, batch.sizeBytes()); reader.next(); ) {
            only &= !reader.kind().hasValue();
        }
        return only;
    }
}
