package io.colom.bench.formats;

import io.colom.engine.base.Formats;
import io.colom.run.ArrayValue;
import io.colom.run.Entry;
import io.colom.run.FileId;
import io.colom.run.FilterKind;
import io.colom.run.RunFile;
import io.colom.run.RunFileWriter;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.LocalFileSystem;
import io.colom.run.fs.WritableFile;
import io.colom.run.memory.MemoryBudget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Writes run files as a store with the default budget would write its last level. */
final class RunFiles {
    private static final FileSystem FS = new LocalFileSystem();
    private static final int BLOCK_BYTES = 512 << 10;
    private static final long BUDGET_BYTES = 256L << 20;

    final RunFormat format;
    final WriteOptions options;
    private final Path dir;
    private final MemoryBudget budget = new MemoryBudget(BUDGET_BYTES);

    RunFiles(Path dir, String formatName, boolean compress) {
        this.dir = dir;
        format = Formats.ALL.stream()
                .filter(known -> known.name().equals(formatName))
                .findFirst()
                .orElseThrow();
        options = new WriteOptions(FilterKind.BLOCKED_BLOOM, compress, BLOCK_BYTES);
    }

    /** Writes and opens a file with an entry for each number, whose keys must ascend. */
    RunFile write(IntStream numbers, IntFunction<byte[]> keyOf, UnaryOperator<byte[]> valueOf) throws IOException {
        Path path = Files.createTempFile(dir, "", ".run");
        FileId id;
        try (WritableFile file = FS.create(path)) {
            RunFileWriter writer = new RunFileWriter(file, format, options);
            Entry entry = new Entry();
            ArrayValue value = new ArrayValue();
            for (int number : numbers.toArray()) {
                entry.key = keyOf.apply(number);
                entry.keyLength = entry.key.length;
                value.bytes = valueOf.apply(entry.key);
                writer.add(entry, 0, value);
            }
            id = writer.finish(1);
        }
        return RunFile.open(FS, path, id, Formats.ALL, budget);
    }
}
