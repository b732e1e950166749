package io.colom.cli.rocks;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a column family's entries expire. RocksDB has two ways, and a family may use both.
 *
 * @param stamped whether a TtlDB has put the time of writing at the end of each value
 * @param ofValues how long a value lives after its timestamp, or null for ever
 * @param ofFiles how long FIFO compaction keeps a file, or null for ever
 */
record Ageing(
        boolean stamped,
        @Nullable Duration ofValues,
        @Nullable Duration ofFiles) {
    private static final Pattern TTL_FILTER = Pattern.compile("TtlCompactionFilter|Delete By TTL");
    private static final Pattern RECORDED_TTL = Pattern.compile("[{;]ttl=(-?[0-9]{1,10})[;}]");

    /** The filter by which a TtlDB removes values is all that shows what it is. */
    static Ageing of(FamilyOptions family, @Nullable Duration given) throws IOException {
        String filters = family.get("compaction_filter") + family.get("compaction_filter_factory");
        boolean stamped = TTL_FILTER.matcher(filters).find();
        Duration ofValues = null;
        if (stamped) {
            Matcher recorded = RECORDED_TTL.matcher(filters);
            if (given == null && !recorded.find()) {
                throw family.refusal("it belongs to a TtlDB that does not record its time to live; give the one that "
                        + "its application opens it with, as in --ttl 7d, or --ttl never");
            }
            ofValues = given == null ? Duration.ofSeconds(Long.parseLong(recorded.group(1))) : given;
        }
        Duration ofFiles = null;
        if (isFifo(family)) {
            // A longer number is one of RocksDB's spellings of "not set".
            long recorded = family.get("ttl").matches("[0-9]{1,11}") ? Long.parseLong(family.get("ttl")) : 0;
            ofFiles = given == null ? Duration.ofSeconds(recorded) : given;
        }
        return new Ageing(stamped, unlessNever(ofValues), unlessNever(ofFiles));
    }

    static boolean isFifo(FamilyOptions family) {
        return family.get("compaction_style").equals("kCompactionStyleFIFO");
    }

    private static @Nullable Duration unlessNever(@Nullable Duration span) {
        return span != null && span.isPositive() ? span : null;
    }

    /** What later writes to the copy get, or null if they never expire. */
    @Nullable
    Duration timeToLive() {
        return Stream.of(ofValues, ofFiles)
                .flatMap(Stream::ofNullable)
                .min(Duration::compareTo)
                .orElse(null);
    }

    /** RocksDB counts whole seconds, and keeps what was written in one until its time to live has been exceeded. */
    static Instant expiry(long writtenEpochSecond, @Nullable Duration timeToLive) {
        return timeToLive == null
                ? Instant.MAX
                : Instant.ofEpochSecond(writtenEpochSecond + 1).plus(timeToLive);
    }
}
