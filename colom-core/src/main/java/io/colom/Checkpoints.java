package io.colom;

import io.colom.engine.admin.StoreJoiner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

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
}
