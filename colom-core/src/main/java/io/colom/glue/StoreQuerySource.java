package io.colom.glue;

import io.colom.engine.base.QueryQuota;
import io.colom.query.memory.MemoryQuota;
import io.colom.query.source.BatchSource;
import io.colom.query.source.QuerySource;

/** A table of a store, in the query layer's terms. */
public record StoreQuerySource(TableAccess table) implements QuerySource {
    @Override
    public BatchSource open() {
        return new ScanBatchSource(table.scan(), table.store().handles());
    }

    @Override
    public void checkOpen() {
        table.store().checkOpen();
    }

    @Override
    public int maxHelpers() {
        return table.store().settings().queryThreads() - 1;
    }

    @Override
    public void runHelper(Runnable helper) {
        table.store().settings().resources().threads().runQueryHelper(helper, maxHelpers());
    }

    @Override
    public MemoryQuota memory() {
        return new Memory(table.store().settings().resources().queryQuota());
    }

    @Override
    public RuntimeException translate(Throwable thrown) {
        return table.translate(thrown);
    }

    private record Memory(QueryQuota quota) implements MemoryQuota {
        @Override
        public long limitBytes() {
            return quota.limitBytes();
        }

        @Override
        public boolean tryReserve(long bytes) {
            return quota.tryReserve(bytes);
        }

        @Override
        public void release(long bytes) {
            quota.release(bytes);
        }
    }
}
