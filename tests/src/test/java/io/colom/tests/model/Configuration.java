package io.colom.tests.model;

import io.colom.Colom;
import io.colom.Filter;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Options;
import io.colom.tests.support.Profiles;
import io.colom.tests.support.StoreFixture;
import java.util.ArrayList;
import java.util.List;

/** The options of a store under test, in a form that can be printed. */
record Configuration(FormatPolicy formats, int tieredLevels, Filter filter, boolean compression, boolean threads) {
    private static final List<Filter> FILTERS = List.of(Filter.BLOCKED_BLOOM, Filter.GUAVA_BLOOM, Filter.NONE);
    private static final List<FormatPolicy> POLICIES = List.of(
            FormatPolicy.adaptive(),
            FormatPolicy.all(Format.SSTABLE),
            FormatPolicy.all(Format.VEST),
            FormatPolicy.columnarFrom(6),
            FormatPolicy.perLevel(Format.VEST, Format.SSTABLE, Format.VEST, Format.SSTABLE));

    /** Every policy at every boundary. Each policy meets every filter, with and without compression. */
    static List<Configuration> all() {
        List<Configuration> all = new ArrayList<>();
        for (FormatPolicy formats : POLICIES) {
            for (int tieredLevels = 0; tieredLevels <= 7; tieredLevels++) {
                int turn = all.size();
                all.add(new Configuration(
                        formats, tieredLevels, FILTERS.get(turn % 3), turn / 3 % 2 == 0, turn % 5 < 2));
            }
        }
        return all;
    }

    Options.Builder applyTo(Options.Builder builder) {
        return builder.memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES)
                .formats(formats)
                .costProfile(Profiles.HASTY)
                .tieredLevels(tieredLevels)
                .filter(filter)
                .compression(compression);
    }

    boolean isAdaptive() {
        return formats == FormatPolicy.adaptive();
    }

    Colom open(StoreFixture store) {
        return threads ? store.open(this::applyTo) : store.openWithoutThreads(this::applyTo);
    }
}
