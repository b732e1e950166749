package io.colom.kafka;

import org.apache.kafka.common.config.ConfigException;

/**
 * The names of the Streams properties that the stores read. Any other property that begins with {@code colom.} is
 * refused, as is a value out of range, with a {@link ConfigException} that names it.
 */
public final class ColomConfig {
    /**
     * The bytes that all the stores of one {@code KafkaStreams} instance may hold in memory together: at least 4 MiB.
     * The default is 256 MiB, or a quarter of the heap if that is less.
     */
    public static final String MEMORY_BUDGET_BYTES = "colom.memory.budget.bytes";

    /** How many merges the stores of one instance may run at once, and as many flushes: 1 to 1,024; by default 2. */
    public static final String BACKGROUND_THREADS = "colom.background.threads";

    /**
     * Commits that follow each other within so many milliseconds do not each flush a store that has a changelog, but
     * share one flush in the background, that much later. The default is 10,000; with 0, each flushes.
     */
    public static final String FLUSH_INTERVAL_MS = "colom.flush.interval.ms";

    private ColomConfig() {}
}
