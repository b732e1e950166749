package io.colom;

import io.colom.compaction.Tree;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Says which {@link Format} each of the seven levels is written in. Immutable. It may change between opens: runs keep
 * their format until a merge rewrites them.
 */
public final class FormatPolicy {
    private static final FormatPolicy ADAPTIVE = columnarFrom(2);

    private final List<Format> formats;

    private FormatPolicy(List<Format> formats) {
        this.formats = formats;
    }

    /**
     * Lets the store choose, for each keyspace and table, what its cost model finds cheapest for the way that it is
     * used. It starts with SSTables at levels 0 and 1 and VEST below, remembers its choice when it is reopened, and
     * rewrites runs in the background when that pays. The default.
     *
     * @see Stats#workloads
     */
    public static FormatPolicy adaptive() {
        return ADAPTIVE;
    }

    /** One format at every level. */
    public static FormatPolicy all(Format format) {
        return perLevel(format);
    }

    /**
     * SSTables above a level, and VEST from it down.
     *
     * @param level 0 to 7, where 7 leaves no level to VEST
     */
    public static FormatPolicy columnarFrom(int level) {
        if (level < 0 || level > Tree.LEVELS) {
            throw new IllegalArgumentException("the first columnar level must be from 0 to 7, not " + level);
        }
        return new FormatPolicy(IntStream.range(0, Tree.LEVELS)
                .mapToObj(each -> each < level ? Format.SSTABLE : Format.VEST)
                .toList());
    }

    /** One to seven formats, for level 0 and on. The last serves for all deeper levels. */
    public static FormatPolicy perLevel(Format... formats) {
        int count = Objects.requireNonNull(formats, "the formats are null").length;
        if (count == 0 || count > Tree.LEVELS) {
            throw new IllegalArgumentException("there must be 1 to 7 formats, one for each level, not " + count);
        }
        return new FormatPolicy(IntStream.range(0, Tree.LEVELS)
                .mapToObj(level -> Objects.requireNonNull(formats[Math.min(level, count - 1)], "a format is null"))
                .toList());
    }

    boolean isAdaptive() {
        return this == ADAPTIVE;
    }

    Format formatFor(int level) {
        return formats.get(level);
    }

    @Override
    public String toString() {
        return isAdaptive() ? "adaptive" : formats.toString();
    }
}
