package io.colom.cli.bench;

import static java.util.Objects.requireNonNullElse;

import io.colom.cli.command.ByteSize;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The memory of a store that is to be priced or calibrated for. */
final class MemoryOptions {
    private static final long MAX_DEFAULT_MEMTABLE_BYTES = 256L << 20;

    @Option(
            names = "--budget",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "The store's memory budget (default: 256m).")
    long budgetBytes = 256L << 20;

    @Option(
            names = "--memtable",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "Size of its memtable (default: a quarter of the budget, up to 256m).")
    @Nullable
    Long memtable;

    long memtableBytes() {
        long bytes = requireNonNullElse(memtable, Math.min(budgetBytes / 4, MAX_DEFAULT_MEMTABLE_BYTES));
        if (bytes > budgetBytes / 2) {
            throw new IllegalArgumentException("two memtables of " + bytes + " bytes do not fit --budget");
        }
        return bytes;
    }
}
