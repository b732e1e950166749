package io.colom.kafka.bench;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** Gives all RocksDB stores the budget that CoLoM has, split the same way, and filters wherever a get can miss. */
public final class TunedRocks implements RocksDBConfigSetter {
    private static final Cache CACHE = new LRUCache(Engine.BUDGET_BYTES);
    private static final WriteBufferManager MEMTABLES = new WriteBufferManager(Engine.BUDGET_BYTES / 2, CACHE);

    @Override
    public void setConfig(String store, Options options, Map<String, Object> properties) {
        BlockBasedTableConfig tables = (BlockBasedTableConfig) options.tableFormatConfig();
        options.setTableFormatConfig(tables.setBlockCache(CACHE));
        options.setWriteBufferManager(MEMTABLES);
        options.setArenaBlockSize(64 << 10);
        options.setOptimizeFiltersForHits(false);
        if (properties.containsKey(StreamsTrial.MANY_STORES)) {
            // A full manager flushes whichever store is written, however small, so each must keep to its share.
            options.setWriteBufferSize(1 << 20);
        } else {
            options.setWriteBufferSize(Engine.BUDGET_BYTES / 4);
            // Each memtable allocates this filter whole, and so hundreds of them would fill the budget.
            options.setMemtablePrefixBloomSizeRatio(0.02);
            options.setMemtableWholeKeyFiltering(true);
        }
    }

    @Override
    public void close(String store, Options options) {}
}
