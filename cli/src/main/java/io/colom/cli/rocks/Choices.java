package io.colom.cli.rocks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a source, beyond what its folder records.
 *
 * @param walFolder where the write-ahead logs are, or null if they are in the source
 * @param only the column families to copy, or none for all
 * @param skip the column families to leave out
 * @param resorted the column families whose keys may change their order
 * @param operator RocksDB's short name of a merge operator, for families that do not record theirs
 * @param delimiter for appends whose delimiter is not recorded
 * @param timeToLive for each family whose entries expire, in place of the recorded one; zero for never
 * @param timesToLive the same by family, which goes before {@code timeToLive}
 */
public record Choices(
        @Nullable Path walFolder,
        List<String> only,
        List<String> skip,
        List<String> resorted,
        @Nullable String operator,
        @Nullable String delimiter,
        @Nullable Duration timeToLive,
        Map<String, Duration> timesToLive) {
    public static final Choices NONE = new Choices(null, List.of(), List.of(), List.of(), null, null, null, Map.of());

    boolean copies(String family) {
        return (only.isEmpty() || only.contains(family)) && !skip.contains(family);
    }

    @Nullable
    Duration timeToLiveOf(String family) {
        return timesToLive.getOrDefault(family, timeToLive);
    }
}
