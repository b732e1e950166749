package io.colom.tests.model;

import static io.colom.testkit.store.Data.text;

import io.colom.Colom;
import io.colom.Durability;
import io.colom.Filter;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.MergeOperator;
import io.colom.Options;
import io.colom.testkit.store.Joiner;
import io.colom.testkit.store.Profiles;
import io.colom.testkit.store.StoreFixture;
import java.time.InstantSource;
import java.util.List;
import java.util.Random;

/**
 * The options of a store under test, in a form that can be printed.
 *
 * @param budgetBytes zero for a store without threads, which flushes and merges at the same steps every time
 */
record Configuration(
        FormatPolicy formats,
        int tieredLevels,
        Filter filter,
        boolean compression,
        int largeValueBytes,
        long memtableBytes,
        Durability durability,
        int queryThreads,
        long budgetBytes) {
    /** The value that merges delete in the third keyspace. */
    static final String DOOMED = "doomed";

    private static final List<Filter> FILTERS = List.of(Filter.BLOCKED_BLOOM, Filter.GUAVA_BLOOM, Filter.NONE);
    static final List<FormatPolicy> POLICIES = List.of(
            FormatPolicy.adaptive(),
            FormatPolicy.all(Format.SSTABLE),
            FormatPolicy.all(Format.VEST),
            FormatPolicy.columnarFrom(6),
            FormatPolicy.perLevel(Format.VEST, Format.SSTABLE, Format.VEST, Format.SSTABLE));

    /** Sections and files are sized after the memtable, which is mostly the smallest. */
    static Configuration random(Random random, FormatPolicy formats, int tieredLevels) {
        return new Configuration(
                formats,
                tieredLevels,
                FILTERS.get(random.nextInt(FILTERS.size())),
                random.nextBoolean(),
                16 << (4 * random.nextInt(3)),
                StoreFixture.TINY_MEMTABLE_BYTES << Math.max(0, random.nextInt(-4, 6)),
                Durability.values()[random.nextInt(Durability.values().length)],
                random.nextInt(1, 4),
                random.nextInt(3) > 0 ? 0 : (4L << 20) << random.nextInt(5));
    }

    /** Other options, with threads if these have them. */
    Configuration another(Random random) {
        FormatPolicy other = POLICIES.get(random.nextInt(POLICIES.size()));
        return random(random, other, random.nextInt(8)).withBudget(budgetBytes);
    }

    Configuration withBudget(long bytes) {
        return new Configuration(
                formats,
                tieredLevels,
                filter,
                compression,
                largeValueBytes,
                memtableBytes,
                durability,
                queryThreads,
                bytes);
    }

    Options.Builder applyTo(Options.Builder builder, InstantSource clock) {
        return builder.clock(clock)
                .memtableBytes(memtableBytes)
                .formats(formats)
                .costProfile(Profiles.HASTY)
                .mergeOperator("default", MergeOperator.append(new byte[] {','}))
                .mergeOperator("second", MergeOperator.append(new byte[] {','}))
                .mergeOperator("third", new Joiner())
                .mergeFilter("third", (_, value) -> text(value).equals(DOOMED))
                .prefixFilter("default", 2 + tieredLevels)
                .prefixFilter("t", queryThreads)
                .tieredLevels(tieredLevels)
                .filter(filter)
                .compression(compression)
                .largeValueBytes(largeValueBytes)
                .durability(durability)
                .queryThreads(queryThreads);
    }

    boolean isAdaptive() {
        return formats == FormatPolicy.adaptive();
    }

    Colom open(StoreFixture store, InstantSource clock) {
        return budgetBytes == 0
                ? store.openWithoutThreads(builder -> applyTo(builder, clock))
                : store.open(builder -> applyTo(builder, clock).memoryBudget(budgetBytes));
    }
}
