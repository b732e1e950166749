package io.colom.bench;

import com.sun.management.OperatingSystemMXBean;
import io.colom.Options;
import io.colom.ycsb.internal.Settings;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.rocksdb.CompressionType;

/**
 * An engine and its settings. RocksDB takes its durability, memtable size, memory budget and compression from the
 * {@code colom.*} properties, so that the two cannot be given different ones.
 */
public record Contender(String engine, Map<String, String> properties) {
    public static final String COLOM = "colom";
    public static final String ROCKSDB = "rocksdb";
    public static final String NOOP = "noop";

    /** Refused from the user: has RocksDB keep its last level in zstd and without filters. */
    public static final String SMALL = "rocksdb.small";

    /** Refused from the user: has RocksDB keep values of 4 KiB or more in blob files, and collect their garbage. */
    public static final String BLOBS = "rocksdb.blobs";

    private static final String MAPPED_READS = "rocksdb.mappedreads";
    private static final long MIB = 1 << 20;
    private static final long DEFAULT_MEMTABLE_BYTES = 32 * MIB;
    private static final long MIN_CACHE_BYTES = 64 * MIB;
    private static final int MIN_BLOB_BYTES = 4096;
    private static final int MEMTABLES = 2;

    /**
     * Checks the user's properties and adds the default sizes, with a cache that holds {@code dataBytes} if the machine
     * has room. Throws {@link IllegalArgumentException} for an unknown engine or a bad property.
     */
    public static Contender of(String engine, Map<String, String> given, long dataBytes) {
        if (!List.of(COLOM, ROCKSDB, NOOP).contains(engine)) {
            throw new IllegalArgumentException("unknown engine '" + engine + "': expected colom, rocksdb or noop");
        }
        given.forEach(Contender::checkProperty);
        Map<String, String> properties = new TreeMap<>(given);
        long memtableBytes = size(given, Settings.MEMTABLE_BYTES, DEFAULT_MEMTABLE_BYTES);
        long cacheBytes = Math.max(MIN_CACHE_BYTES, Math.min(2 * dataBytes, machineMemoryBytes() / 4));
        long budgetBytes = size(given, Settings.MEMORY_BUDGET, MEMTABLES * memtableBytes + cacheBytes);
        if (!given.containsKey(Settings.MEMTABLE_BYTES) && given.containsKey(Settings.MEMORY_BUDGET)) {
            memtableBytes = Math.min(memtableBytes, budgetBytes / 4);
        }
        properties.putIfAbsent(Settings.MEMTABLE_BYTES, Long.toString(memtableBytes));
        properties.putIfAbsent(Settings.MEMORY_BUDGET, Long.toString(budgetBytes));
        Contender contender = new Contender(engine, properties);
        var _ = contender.settings(); // Refuses a bad property now, before any JVM is started.
        return contender;
    }

    /** The same, with one property changed. */
    public Contender with(String name, String value) {
        Map<String, String> changed = new TreeMap<>(properties);
        changed.put(name, value);
        return new Contender(engine, changed);
    }

    /** The same, with memtables and a cache of this size each. */
    public Contender withCache(long bytes) {
        return with(Settings.MEMTABLE_BYTES, Long.toString(bytes))
                .with(Settings.MEMORY_BUDGET, Long.toString((MEMTABLES + 1) * bytes));
    }

    public Engine open(Path dir) {
        return switch (engine) {
            case COLOM -> new ColomEngine(dir, settings());
            case ROCKSDB -> new RocksEngine(dir, rocksOptions());
            default -> new NoopEngine();
        };
    }

    public RocksOptions rocksOptions() {
        RocksOptions options = new RocksOptions(settings(), memtableBytes(), cacheBytes(), mapped());
        if (Boolean.parseBoolean(properties.get(SMALL))) {
            options.table
                    .setBottommostCompressionType(CompressionType.ZSTD_COMPRESSION)
                    .setOptimizeFiltersForHits(true);
        }
        if (Boolean.parseBoolean(properties.get(BLOBS))) {
            options.table
                    .setEnableBlobFiles(true)
                    .setMinBlobSize(MIN_BLOB_BYTES)
                    .setBlobCompressionType(options.table.compressionType())
                    .setEnableBlobGarbageCollection(true);
        }
        return options;
    }

    /** The memory and durability that {@link #rocksOptions} has. */
    public Options.Builder colomOptions() {
        return Options.builder()
                .memtableBytes(memtableBytes())
                .memoryBudget(MEMTABLES * memtableBytes() + cacheBytes())
                .durability(settings().durability());
    }

    /**
     * The heap, the same for every engine. CoLoM's cache may take a quarter of it. The young generation is fixed, or
     * resident memory would mostly show how far the collector chose to grow it.
     */
    public List<String> heapOptions() {
        return List.of("-Xmx" + Math.max(1024, 4 * Math.ceilDiv(cacheBytes(), MIB)) + "m", "-Xmn128m");
    }

    /** Says in a few words what the engines have in common. */
    public String describeSettings() {
        return "durability " + settings().durability() + ", memtables of " + Units.bytes(memtableBytes())
                + ", cache up to " + Units.bytes(cacheBytes());
    }

    private Settings settings() {
        Properties all = new Properties();
        all.putAll(properties);
        return new Settings(all);
    }

    private long memtableBytes() {
        return size(properties, Settings.MEMTABLE_BYTES, DEFAULT_MEMTABLE_BYTES);
    }

    private long cacheBytes() {
        return Math.max(0, size(properties, Settings.MEMORY_BUDGET, 0) - MEMTABLES * memtableBytes());
    }

    private boolean mapped() {
        return Boolean.parseBoolean(properties.get(MAPPED_READS));
    }

    private static void checkProperty(String name, String value) {
        if (name.equals(Settings.DIR)) {
            throw new IllegalArgumentException(name + " is for the stock YCSB client; use --dir");
        } else if (name.equals(MAPPED_READS) && !List.of("true", "false").contains(value)) {
            throw new IllegalArgumentException(name + "=" + value + ": expected one of false, true");
        } else if (name.startsWith("rocksdb.") && !name.equals(MAPPED_READS)) {
            throw new IllegalArgumentException(name + "=" + value + ": no such property");
        }
    }

    private static long size(Map<String, String> properties, String name, long otherwise) {
        String value = properties.get(name);
        try {
            return value == null ? otherwise : Settings.parseBytes(value);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + "=" + value + ": " + e.getMessage(), e);
        }
    }

    private static long machineMemoryBytes() {
        return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    }
}
