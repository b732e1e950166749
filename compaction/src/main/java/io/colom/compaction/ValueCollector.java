package io.colom.compaction;

import io.colom.run.DamagedFileException;
import io.colom.run.FileId;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import io.colom.run.RunFile;
import io.colom.run.RunFileWriter;
import io.colom.run.ValueFormat;
import io.colom.run.ValueRefs;
import io.colom.run.WriteOptions;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;

/**
 * Collects the garbage of value files: copies the values that a tree still refers to into one new file, as bytes and
 * under their old ids. Later trees refer to no others of these files, since compactions only pass references on.
 */
public final class ValueCollector {
    private static final int READ_AHEAD_BYTES = 128 << 10;

    private ValueCollector() {}

    /**
     * Rewrites some of a tree's value files, of which it must still refer to something.
     *
     * @throws CancellationException soon after {@code cancelled} turns true
     */
    public static void rewrite(
            Tree tree, List<RunFile> inputs, WriteOptions ofRuns, OutputFiles files, BooleanSupplier cancelled)
            throws IOException {
        OutputFiles.Created output = files.create();
        FileId written;
        try (WritableFile file = output.file()) {
            RunFileWriter writer = new RunFileWriter(file, ValueFormat.INSTANCE, ofRuns.withoutFilter());
            long[] ids = liveIds(tree, Set.copyOf(inputs));
            long copiedBytes = 0;
            for (int from = 0, to = 0; from < ids.length; from = to) {
                long batch = ValueRefs.batchOf(ids[from]);
                while (to < ids.length && ValueRefs.batchOf(ids[to]) == batch) {
                    to++;
                }
                RunFile input = Objects.requireNonNull(tree.values().holderOf(batch));
                copiedBytes += copy(input, Arrays.copyOfRange(ids, from, to), writer, cancelled);
            }
            // A file that seemed to have garbage even now would be rewritten for ever.
            Map<RunFile, Long> referred = tree.referredBytes();
            if (copiedBytes
                    != inputs.stream()
                            .mapToLong(input -> referred.getOrDefault(input, 0L))
                            .sum()) {
                throw new IllegalArgumentException("the runs are wrong about the sizes of their large values");
            }
            written = writer.finish(output.number());
        }
        files.finished(written);
    }

    private static long[] liveIds(Tree tree, Set<RunFile> inputs) {
        LongStream.Builder live = LongStream.builder();
        for (RunFile run : tree.files()) {
            run.summary().values().forEachId(id -> {
                RunFile holder = tree.values().holderOf(ValueRefs.batchOf(id));
                if (holder != null && inputs.contains(holder)) {
                    live.add(id);
                }
            });
        }
        return live.build().sorted().toArray();
    }

    private static long copy(RunFile input, long[] ids, RunFileWriter writer, BooleanSupplier cancelled)
            throws IOException {
        byte[] key = new byte[Long.BYTES];
        long copiedBytes = 0;
        try (RunCursor cursor = RunCursor.streaming(new Run(0, List.of(input)), READ_AHEAD_BYTES)) {
            for (long id : ids) {
                if (cancelled.getAsBoolean()) {
                    throw new CancellationException();
                }
                boolean found = cursor.seek(ValueRefs.keyOf(id, key)) && cursor.entry.compareKey(key) == 0;
                if (!found || !writer.isAfterLast(cursor.entry)) {
                    throw new DamagedFileException(input.path(), 0, "it lacks a value that a run refers to");
                }
                copiedBytes += writer.copyLargeValue(cursor.fileCursor());
            }
        }
        return copiedBytes;
    }
}
