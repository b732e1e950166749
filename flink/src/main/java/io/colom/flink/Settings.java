package io.colom.flink;

import java.io.File;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.IllegalConfigurationException;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.ReadableConfig;

/**
 * What Flink's configuration says about the backend.
 *
 * @param localDirs where stores are put, or empty for the task manager's working directory
 * @param fixedBytesPerSlot the budget of a slot, or zero to take it from managed memory
 */
record Settings(
        List<String> localDirs, long fixedBytesPerSlot, int backgroundThreads, int transferThreads, boolean incremental)
        implements Serializable {
    static final Settings DEFAULTS = new Settings(List.of(), 0, 2, 4, true);

    /** Under this budget, the fixed buffers of a compaction would exceed it. */
    static final long MIN_BUDGET_BYTES = 4 << 20;

    private static final String PREFIX = "state.backend.colom.";
    private static final int MAX_THREADS = 1024;

    static final ConfigOption<MemorySize> FIXED_PER_SLOT =
            ConfigOptions.key(PREFIX + "memory.fixed-per-slot").memoryType().noDefaultValue();
    static final ConfigOption<String> LOCAL_DIRS =
            ConfigOptions.key(PREFIX + "localdir").stringType().noDefaultValue();
    private static final ConfigOption<Integer> BACKGROUND_THREADS =
            ConfigOptions.key(PREFIX + "background-threads").intType().noDefaultValue();
    private static final ConfigOption<Integer> TRANSFER_THREADS =
            ConfigOptions.key(PREFIX + "transfer-threads").intType().noDefaultValue();

    private static final List<String> KEYS =
            List.of(FIXED_PER_SLOT.key(), LOCAL_DIRS.key(), BACKGROUND_THREADS.key(), TRANSFER_THREADS.key());

    /** These settings, with those that a configuration has in their place. */
    Settings with(ReadableConfig config) {
        for (String key : config.toMap().keySet()) {
            if (key.startsWith(PREFIX) && !KEYS.contains(key)) {
                throw new IllegalConfigurationException(
                        "there is no setting " + key + "; CoLoM has " + String.join(", ", KEYS));
            }
        }
        return new Settings(
                read(config, LOCAL_DIRS, Settings::areAbsolute, "one or more absolute paths, with commas between them")
                        .map(Settings::dirsOf)
                        .orElse(localDirs),
                read(config, FIXED_PER_SLOT, size -> size.getBytes() >= MIN_BUDGET_BYTES, "a size of 4 MiB or more")
                        .map(MemorySize::getBytes)
                        .orElse(fixedBytesPerSlot),
                readThreads(config, BACKGROUND_THREADS).orElse(backgroundThreads),
                readThreads(config, TRANSFER_THREADS).orElse(transferThreads),
                config.getOptional(CheckpointingOptions.INCREMENTAL_CHECKPOINTS).orElse(incremental));
    }

    private static List<String> dirsOf(String list) {
        return Arrays.stream(list.split(",", -1))
                .map(String::strip)
                .filter(dir -> !dir.isEmpty())
                .toList();
    }

    /** A URI, or a list in brackets, would otherwise pass for a folder in the working directory. */
    private static boolean areAbsolute(String list) {
        List<String> dirs = dirsOf(list);
        return !dirs.isEmpty() && dirs.stream().allMatch(dir -> new File(dir).isAbsolute());
    }

    private static Optional<Integer> readThreads(ReadableConfig config, ConfigOption<Integer> option) {
        return read(config, option, threads -> threads >= 1 && threads <= MAX_THREADS, "a number from 1 to 1,024");
    }

    private static <T> Optional<T> read(
            ReadableConfig config, ConfigOption<T> option, Predicate<T> isValid, String expected) {
        String refusal = option.key() + " must be " + expected + ", not '"
                + config.toMap().get(option.key()) + "'";
        Optional<T> value;
        try {
            value = config.getOptional(option);
        } catch (IllegalArgumentException e) {
            throw new IllegalConfigurationException(refusal, e);
        }
        if (value.isPresent() && !isValid.test(value.get())) {
            throw new IllegalConfigurationException(refusal);
        }
        return value;
    }
}
