package io.colom.tests.contract;

import static io.colom.Format.SSTABLE;
import static io.colom.Format.VEST;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.CostProfile;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Internals;
import io.colom.WorkloadStats;
import io.colom.testkit.HangGuard;
import io.colom.testkit.store.EvenStopwatch;
import io.colom.testkit.store.Profiles;
import io.colom.testkit.store.StoreFixture;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * A store corrects its profile. That says VEST is far quicker to read and far slower to merge, and the simulated times
 * say that both formats take the same.
 */
@HangGuard
class LearningTest {
    private static final int KEYS = 2000;

    private final StoreFixture store = new StoreFixture();
    private final CostProfile corrected =
            Internals.costProfile(Profiles.tradeOff(100), new EvenStopwatch(5_000_000, 50_000));

    @AfterEach
    void close() {
        store.close();
    }

    private Colom open(CostProfile profile, FormatPolicy policy, double spaceWeight) {
        return store.openWithoutThreads(builder -> builder.memtableBytes(32 << 10)
                .costProfile(profile)
                .formats(policy)
                .spaceWeight(spaceWeight));
    }

    private static byte[] key(int number) {
        return ("key" + (10_000 + number)).getBytes(UTF_8);
    }

    private static byte[] value(int number) {
        byte[] value = new byte[90];
        new Random(number).nextBytes(value);
        return value;
    }

    /** Writes, and gives the formats that level 0 has held meanwhile. */
    private static Set<Format> write(Colom db, int times) {
        Set<Format> seen = new HashSet<>();
        for (int i = 0; i < times; i++) {
            db.put(key(i * 7 % KEYS), value(i * 7 % KEYS));
            if (i % 100 == 99) {
                db.awaitMerges();
                seen.addAll(db.stats().levels().getFirst().formats());
            }
        }
        return seen;
    }

    private static void readAll(Colom db) {
        IntStream.range(0, KEYS)
                .forEach(number -> assertThat(db.get(key(number))).isEqualTo(value(number)));
    }

    private static WorkloadStats workload(Colom db) {
        return db.stats().workloads().getFirst();
    }

    /** How far apart the formats' merges are at the last level, by the store's last review, in nanoseconds. */
    private static double savingOnMerges(Colom db) {
        Matcher figure = Pattern.compile("At level 6, .*?([\\d,.]+) ns on merges")
                .matcher(workload(db).reason());
        return figure.find() ? Double.parseDouble(figure.group(1).replace(",", "")) : 0;
    }

    @Test
    void trialFlushesShowThatTheProfileIsWrongAboutMerges() {
        Colom trusting = open(Internals.costProfile(Profiles.tradeOff(100)), FormatPolicy.adaptive(), 0);
        assertThat(write(trusting, 5 * KEYS)).containsExactly(SSTABLE);
        double believed = savingOnMerges(trusting);

        Colom db = open(corrected, FormatPolicy.adaptive(), 0);
        assertThat(write(db, 5 * KEYS)).containsExactlyInAnyOrder(SSTABLE, VEST);
        assertThat(savingOnMerges(db)).isLessThan(believed / 20);
        readAll(db);
    }

    @Test
    void correctionsOutlastReopening() {
        write(open(corrected, FormatPolicy.adaptive(), 0), 10 * KEYS);

        Colom db = open(corrected, FormatPolicy.adaptive(), 0);
        assertThat(write(db, KEYS)).as("trials are rare by now").hasSize(1);
        assertThat(savingOnMerges(db)).isLessThan(10_000);
    }

    @Test
    void fixedPolicyMakesNoTrials() {
        write(open(corrected, FormatPolicy.adaptive(), 0), 2 * KEYS);
        store.db().compact();

        assertThat(write(open(corrected, FormatPolicy.all(SSTABLE), 0), 3 * KEYS))
                .containsExactly(SSTABLE);
    }

    @Test
    void storeThatOnlyReadsTriesOneFileInRowsAndACrashThenLosesNothing() {
        Colom loading = open(corrected, FormatPolicy.all(VEST), 0);
        write(loading, KEYS);
        loading.compact();
        long bytes = loading.stats().levels().getLast().bytes();

        Colom db = open(corrected, FormatPolicy.adaptive(), 0);
        while (db.stats().levels().getLast().formats().size() < 2) {
            readAll(db);
            db.awaitMerges();
        }

        assertThat(db.stats().mergedBytes()).isLessThan(bytes / 4);
        readAll(db);
        try (StoreFixture crashed = new StoreFixture(store.fs().afterWorstPowerLoss())) {
            readAll(crashed.open());
        }
    }
}
