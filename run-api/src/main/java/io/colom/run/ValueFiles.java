package io.colom.run;

import com.google.common.primitives.Longs;
import io.colom.codecs.bytes.MalformedDataException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The {@linkplain ValueFormat value files} of one keyspace, by the batches that they hold. Immutable. */
public final class ValueFiles {
    public static final ValueFiles NONE = new ValueFiles(List.of());

    private final List<RunFile> files;
    private final long[] batches;
    private final RunFile[] holders;

    /** Only a repair can meet a batch in two files. It then takes the earlier, from which less has been collected. */
    public ValueFiles(List<RunFile> unsorted) {
        files = unsorted.stream()
                .sorted(Comparator.comparingLong(file -> file.id().number()))
                .toList();
        Map<Long, RunFile> byBatch = new TreeMap<>();
        for (RunFile file : files) {
            ValueRefs held = file.summary().values();
            for (int i = 0; i < held.batchCount(); i++) {
                byBatch.putIfAbsent(held.batch(i), file);
            }
        }
        batches = Longs.toArray(byBatch.keySet());
        holders = byBatch.values().toArray(new RunFile[0]);
    }

    /** The files, oldest first. */
    public List<RunFile> files() {
        return files;
    }

    public @Nullable RunFile holderOf(long batch) {
        int index = Arrays.binarySearch(batches, batch);
        return index < 0 ? null : holders[index];
    }

    /** Throws unless every value that a run file refers to is here. */
    public void checkReferencesOf(RunFile run) {
        SeparatedValue value = new SeparatedValue();
        try {
            run.summary().values().forEachId(id -> value.find(id, this));
        } catch (MalformedDataException e) {
            throw DamagedFileException.undecodable(run.path(), 0, e);
        }
    }
}
