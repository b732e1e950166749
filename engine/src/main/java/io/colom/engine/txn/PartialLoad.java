package io.colom.engine.txn;

import io.colom.codecs.bytes.ByteSink;
import io.colom.engine.base.Lifetimes;
import io.colom.engine.base.SizeLimits;
import io.colom.engine.base.StoreClock;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.write.BulkLoader;
import io.colom.engine.write.LoadedRun;
import io.colom.engine.write.WriteLock;
import io.colom.records.Intervals;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.records.RowCodec;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The commit of a load whose caller knows only a table's first columns, because others were added before the load or
 * during it. Where a loaded row has null in one of those, it takes the stored row's value. That is worked out at a
 * snapshot while writers go on; and again while they wait, if one has touched the table meanwhile. For one thread.
 */
public final class PartialLoad implements LoadedRun.Committing {
    private final WriteCoordinator writes;
    private final int table;
    private final int lastKnownPlace;

    /** Takes the {@linkplain Layout#placeOf place} of the last column that the caller knows. */
    public PartialLoad(WriteCoordinator writes, int table, int lastKnownPlace) {
        this.writes = writes;
        this.table = table;
        this.lastKnownPlace = lastKnownPlace;
    }

    @Override
    public void commit(List<LoadedRun> loads) throws IOException {
        try {
            tryCommit(loads, true);
        } catch (StoreFailure.Conflict _) {
            try (WriteLock.Hold _ = writes.excludeWriters()) {
                tryCommit(loads, false);
            }
        }
    }

    private void tryCommit(List<LoadedRun> loads, boolean isBesideWriters) throws IOException {
        long snapshot = writes.snapshots.open();
        try {
            Layout layout = layout();
            int[] added = addedPositions(layout);
            Runnable condition = () -> {
                if (isBesideWriters) {
                    checkUnchanged(layout, added.length > 0, snapshot);
                }
            };
            if (added.length == 0) {
                writes.commit(loads, condition);
                return;
            }
            try (BulkLoader completed = writes.loads.start(table)) {
                for (Run run : loads.getFirst().runs()) {
                    complete(run, layout, added, snapshot, completed);
                }
                long _ = completed.commit(runs -> writes.commit(runs, condition));
            }
        } finally {
            writes.snapshots.close(snapshot);
        }
    }

    private Layout layout() {
        return Objects.requireNonNull(writes.reads.config(table).definition.layout());
    }

    private int[] addedPositions(Layout layout) {
        int[] ids = layout.liveIds();
        return IntStream.range(0, ids.length)
                .filter(position -> layout.placeOf(ids[position]) > lastKnownPlace)
                .toArray();
    }

    private void checkUnchanged(Layout layout, boolean hasReadRows, long snapshot) {
        ReadSet read = new ReadSet();
        read.addSpan(table).cover(Keys.START, Keys.END);
        if (!layout.equals(layout()) || (hasReadRows && read.findConflict(writes.reads, snapshot) != null)) {
            throw new StoreFailure.Conflict("the table has changed during the commit of a load");
        }
    }

    private void complete(Run run, Layout layout, int[] added, long snapshot, BulkLoader out) throws IOException {
        RowCodec codec = new RowCodec(layout);
        ByteSink scratch = codec.newScratch();
        RunCursor rows = RunCursor.inPlace(run);
        for (boolean found = rows.seek(Keys.START); found; found = rows.nextKey()) {
            byte[] key = rows.entry.copyKey();
            byte[] row = Objects.requireNonNull(SpilledRuns.valueOf(rows));
            byte[] stored = writes.reads.get(snapshot, StoreClock.NOW, table, key);
            if (stored != null) {
                @Nullable Object[] values = codec.decode(key, row);
                @Nullable Object[] kept = codec.decode(key, stored);
                for (int position : added) {
                    values[position] = values[position] == null ? kept[position] : values[position];
                }
                row = Intervals.keep(layout, stored, codec.value(position -> values[position], scratch));
                SizeLimits.checkValue(row.length);
            }
            out.put(key, row, Lifetimes.OF_KEYSPACE);
        }
    }
}
