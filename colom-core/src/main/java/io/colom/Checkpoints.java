package io.colom;

import io.colom.engine.admin.StoreJoiner;
import io.colom.run.fs.LocalFileSystem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Splits and joins {@linkplain Colom#checkpoint checkpoints}, or any closed stores, by key range: for moving shards of
 * data between stores.
 */
public final class Checkpoints {
    private Checkpoints() {}

    /**
     * Makes a closed store that holds, in every keyspace, one key range of each source. The sources stay as they are.
     * Run files within a range are shared through hard links, so only those that cross a bound take time and space.
     *
     * <p>Keyspaces are matched by name. One keeps its time to live if all the sources that have it agree on that;
     * entries keep their expiries in any case.
     *
     * @param sources the folders of closed stores, each with the range to take from it
     * @param target must be absent or empty
     * @param options for writing the files that are clipped
     * @throws IllegalArgumentException if ranges overlap, or the sources give one name different merge operators,
     *     schemas or retentions
     * @throws StoreLockedException if a source is open
     * @throws CorruptionException if a file is missing, or damaged in a part that is read
     * @throws ColomException if a source is no store or was not closed, or a disk fails; the target then holds no store
     */
    public static void join(Map<Path, KeyRange> sources, Path target, Options options) {
        Objects.requireNonNull(sources, "the sources are null");
        Objects.requireNonNull(target, "the target is null");
        Objects.requireNonNull(options, "the options are null");
        List<StoreJoiner.Part> parts = new ArrayList<>();
        sources.forEach((folder, range) -> {
            Arguments.checkRange(range);
            parts.add(new StoreJoiner.Part(
                    Objects.requireNonNull(folder, "a source is null"), range.start(), range.end()));
        });
        try {
            StoreJoiner.join(parts, target, options.toSettings());
        } catch (IOException | RuntimeException | InternalError e) {
            throw Failures.translate(target, e);
        }
    }

    /**
     * The names of the run files that {@link #join} needs to take a range from a source. It needs no others, so a
     * source on another machine can be fetched in part: first all but the files that end in ".run", which are enough
     * for this call, and then these.
     *
     * @throws CorruptionException if the manifest is damaged
     * @throws ColomException if the source is no store, or a disk fails
     */
    public static Set<String> runFilesFor(Path source, KeyRange range) {
        Objects.requireNonNull(source, "the source is null");
        Arguments.checkRange(range);
        try {
            return StoreJoiner.runFilesOf(
                    new StoreJoiner.Part(source, range.start(), range.end()), new LocalFileSystem());
        } catch (IOException | RuntimeException e) {
            throw Failures.translate(source, e);
        }
    }
}
