package io.colom.tests.crash;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Durability;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Internals;
import io.colom.Options;
import io.colom.engine.manifest.Manifest;
import io.colom.testkit.Seeds;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.Ledger;
import io.colom.testkit.store.Profiles;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Crashes a store at every change to its disk. What is left must open, with a long enough prefix of whole batches. */
class CrashTest {
    private final MemoryFileSystem fs = new MemoryFileSystem();
    private final List<Crash> crashes = Collections.synchronizedList(new ArrayList<>());

    private boolean windows = true;

    /** The disk in the midst of a call, and what had been promised by then. */
    private record Crash(
            String moment, MemoryFileSystem disk, int survivesKill, int survivesPowerLoss, int attempted, int copied) {}

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void loggedWritesSurviveAsPromised(long seed) {
        History history = record(seed, threadless(), true);

        assertThat(crashes.stream().map(Crash::moment))
                .as("the history empties a log, and rewrites the manifest of the open store")
                .anyMatch(moment -> moment.startsWith("TRUNCATE"))
                .anyMatch(moment -> moment.matches("RENAME.* in (keyspace|write|flush).*"));
        assertThat(crashes.stream().map(Crash::moment))
                .as("it flushes, merges and makes a checkpoint")
                .anyMatch(moment -> moment.matches("SYNC .*run of .* in flush .*"))
                .anyMatch(moment -> moment.matches("DELETE .*run of .* in (awaitMerges|compact) .*"))
                .anyMatch(moment -> moment.matches("LINK .* in checkpoint .*"));
        checkEach(seed, (crash, random) -> {
            history.checkCrash(crash.disk.afterWorstPowerLoss(), crash.survivesPowerLoss, crash.attempted);
            history.checkCrash(crash.disk.afterPowerLoss(random), crash.survivesPowerLoss, crash.attempted);
            history.checkCrash(crash.disk, crash.survivesKill, crash.attempted);
        });
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void unloggedWritesSurviveOnceSyncedOrFlushed(long seed) {
        checkPowerLosses(seed, record(seed, threadless(), false));
    }

    /** There a file can be deleted or replaced while it is open. */
    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void promisesHoldUnderPosixRulesToo(long seed) {
        windows = false;
        checkPowerLosses(seed, record(seed, threadless().formats(FormatPolicy.all(Format.VEST)), true));
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void backgroundWorkKeepsThePromisesToo(long seed) {
        checkPowerLosses(seed, record(seed, Internals.optionsOn(fs).tieredLevels(0), true));
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void recoveryCanCrashAtAnyStep(long seed) {
        History history = record(seed, threadless(), true);

        checkEach(seed, (crash, random) -> {
            if (random.nextInt(16) == 0) {
                crashRecovery(history, crash, random);
            }
        });
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void syncedWriteAfterAKillMakesAllThatWasRecoveredDurable(long seed) {
        History history = record(seed, threadless(), true);

        checkEach(seed, (crash, _) -> {
            try (StoreFixture store = new StoreFixture(crash.disk)) {
                Colom db = store.openWithoutThreads(builder -> builder);
                int count = Ledger.count(db) + 1;
                db.write(history.ledger.batch(db, count), Durability.SYNC);
                history.checkCrash(crash.disk.afterWorstPowerLoss(), count, count);
            }
        });
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void checkpointIsWholeOrHasNoManifest(long seed) {
        History history = record(seed, threadless(), true);

        checkEach(seed, (crash, random) -> {
            MemoryFileSystem disk = crash.disk.afterPowerLoss(random);
            if (crash.copied >= 0 || disk.exists(History.CHECKPOINT.resolve("MANIFEST"))) {
                Options options =
                        Internals.optionsOn(disk).createIfMissing(false).build();
                try (Colom copy = Colom.open(History.CHECKPOINT, options)) {
                    assertThat(history.ledger.check(copy)).isEqualTo(history.checkpointed);
                }
            }
        });
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void adaptationCanCrashAtAnyStep(long seed) {
        History history =
                record(new History(seed, threadless().costProfile(Profiles.HASTY), true), History::playAdaptation);

        assertThat(crashes.stream().map(Crash::moment))
                .as("the history changes the formats, and rewrites a run")
                .anyMatch(moment -> moment.matches("SYNC.*MANIFEST.* in adapting.*"))
                .anyMatch(moment -> moment.matches("DELETE.*\\.run.* in adapting.*"));
        checkPowerLosses(seed, history);
    }

    /** The record that vouches for an edit is not synced, so the next edit can reach the disk without it. */
    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void manifestOpensWhicheverPagesOfAnEditReachTheDisk(long seed) throws IOException {
        Random random = new Random(seed);
        List<MemoryFileSystem> disks = new ArrayList<>();
        try (Colom db = Colom.open(StoreFixture.FOLDER, threadless().build())) {
            fs.observe(call -> {
                if (call.is(Operation.SYNC, Manifest.NAME)) {
                    IntStream.range(0, 8).forEach(_ -> disks.add(fs.afterPowerLoss(random)));
                }
            });
            for (int edit = 0; edit < 1000; edit++) {
                db.keyspace("default").setTimeToLive(Duration.ofMillis(1L << random.nextInt(50)));
                for (MemoryFileSystem disk : disks) {
                    assertThat(Manifest.load(disk, StoreFixture.FOLDER).state().keyspaces())
                            .containsOnlyKeys("default");
                }
                disks.clear();
            }
        }
    }

    private void crashRecovery(History history, Crash first, Random random) {
        MemoryFileSystem disk = random.nextBoolean() ? first.disk : first.disk.afterPowerLoss(random);
        StoreFixture.powerLossesInRecovery(disk, random)
                .forEach(second -> history.checkCrash(second, first.survivesPowerLoss, first.attempted));
    }

    private Options.Builder threadless() {
        return Internals.optionsOn(fs).resources(Internals.withoutThreads(64 << 20));
    }

    private History record(long seed, Options.Builder options, boolean logged) {
        return record(new History(seed, options, logged), History::play);
    }

    private History record(History history, Consumer<History> script) {
        if (windows) {
            fs.followWindowsRules();
        }
        fs.observe(call -> {
            if (call.operation().changesDisk()) {
                crashes.add(crashNow(call + " of the " + history, history));
            }
        });
        script.accept(history);
        crashes.add(crashNow("the end", history));
        return history;
    }

    private Crash crashNow(String moment, History history) {
        // The writer may be another thread, so the lower bounds are read before the disk and the upper one after.
        int survivesKill = history.survivesKill;
        int survivesPowerLoss = history.survivesPowerLoss;
        int copied = history.checkpointed;
        MemoryFileSystem disk = fs.afterKill();
        return new Crash(moment, disk, survivesKill, survivesPowerLoss, history.attempted, copied);
    }

    private void checkPowerLosses(long seed, History history) {
        checkEach(
                seed,
                (crash, random) -> history.checkCrash(
                        crash.disk.afterPowerLoss(random), crash.survivesPowerLoss, crash.attempted));
    }

    private void checkEach(long seed, BiConsumer<Crash, Random> check) {
        Random random = new Random(seed);
        for (int i = 0; i < crashes.size(); i++) {
            try {
                check.accept(crashes.get(i), random);
            } catch (RuntimeException | AssertionError e) {
                String calls = crashes.stream().limit(i + 1L).map(Crash::moment).collect(Collectors.joining("\n"));
                throw Seeds.failure(seed, "crashed in the last of these:\n" + calls, e);
            }
        }
    }
}
