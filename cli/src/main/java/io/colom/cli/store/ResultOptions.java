package io.colom.cli.store;

import io.colom.Options;
import io.colom.cli.command.ByteSize;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that run SQL. */
public final class ResultOptions {
    @Option(
            names = "--format",
            paramLabel = "table|csv|tsv|jsonl",
            description = "The kind of output (default: table).")
    public ResultStyle style = ResultStyle.TABLE;

    @Option(
            names = "--spreadsheet",
            description = "Put ' before text that a spreadsheet would take for a formula, a number or a date.")
    public boolean spreadsheet;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "The memory budget. A query spills to disk beyond half of it (default: 256m).")
    @Nullable
    Long memory;

    /** How to open the store. Throws {@link IllegalArgumentException} if the options are wrong. */
    public Options.Builder storeOptions() {
        if (spreadsheet && !style.isDelimited()) {
            throw new IllegalArgumentException("--spreadsheet needs --format csv or tsv");
        }
        return memory == null ? Options.builder() : Options.builder().memoryBudget(memory);
    }
}
