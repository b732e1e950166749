package io.colom.kafka;

import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.StreamsConfig;

/**
 * What the Streams properties say to the stores of one instance.
 *
 * @param instance tells the instances of one process apart: Kafka lets only one use an application's state folder
 */
record Settings(String instance, long budgetBytes, int threads, long flushIntervalMillis, boolean exactlyOnce) {

    private static final String TRANSACTIONAL_STORES = "enable.transactional.statestores";
    private static final List<String> NAMES =
            List.of(ColomConfig.MEMORY_BUDGET_BYTES, ColomConfig.BACKGROUND_THREADS, ColomConfig.FLUSH_INTERVAL_MS);
    private static final long MIN_BUDGET_BYTES = 4 << 20;
    private static final long DEFAULT_BUDGET_BYTES =
            Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 4);
    static final long DEFAULT_FLUSH_INTERVAL_MILLIS = 10_000;
    private static final int MAX_THREADS = 1024;

    /** Throws a {@link ConfigException} for the first property that is wrong. */
    static Settings of(Map<String, ?> properties) {
        refuseUnknown(properties);
        if ("true"
                .equalsIgnoreCase(
                        String.valueOf(properties.get(TRANSACTIONAL_STORES)).trim())) {
            throw new ConfigException(TRANSACTIONAL_STORES, true, "CoLoM's stores do not hold back uncommitted writes");
        }
        boolean exactlyOnce = StreamsConfig.EXACTLY_ONCE_V2.equals(
                String.valueOf(properties.get(StreamsConfig.PROCESSING_GUARANTEE_CONFIG))
                        .trim());
        return new Settings(
                properties.get(StreamsConfig.STATE_DIR_CONFIG) + "/"
                        + properties.get(StreamsConfig.APPLICATION_ID_CONFIG),
                number(
                        properties,
                        ColomConfig.MEMORY_BUDGET_BYTES,
                        DEFAULT_BUDGET_BYTES,
                        MIN_BUDGET_BYTES,
                        Long.MAX_VALUE),
                (int) number(properties, ColomConfig.BACKGROUND_THREADS, 2, 1, MAX_THREADS),
                number(properties, ColomConfig.FLUSH_INTERVAL_MS, DEFAULT_FLUSH_INTERVAL_MILLIS, 0, Long.MAX_VALUE),
                exactlyOnce);
    }

    private static void refuseUnknown(Map<String, ?> properties) {
        for (String name : properties.keySet()) {
            if (name.startsWith("colom.") && !NAMES.contains(name)) {
                throw new ConfigException("Unknown configuration " + name + ": CoLoM has " + String.join(", ", NAMES));
            }
        }
    }

    private static long number(Map<String, ?> properties, String name, long fallback, long least, long greatest) {
        Object given = properties.get(name);
        if (given == null) {
            return fallback;
        }
        long value = (Long) ConfigDef.parseType(name, given, ConfigDef.Type.LONG);
        ConfigDef.Range.between(least, greatest).ensureValid(name, value);
        return value;
    }
}
