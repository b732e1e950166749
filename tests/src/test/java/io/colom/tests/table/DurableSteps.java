package io.colom.tests.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Durability;
import io.colom.Internals;
import io.colom.Options;
import io.colom.Resources;
import io.colom.testkit.Seeds;
import io.colom.testkit.Tally;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each of some durable steps happens whole or not at all, at whichever call the disk crashes or fails. */
abstract class DurableSteps {
    /** What the store holds after no step, after one, and so on. */
    private final List<String> states = new ArrayList<>();

    private int done;

    private record Crash(MemoryFileSystem disk, int done) {}

    @BeforeEach
    void recordStates() {
        try (StoreFixture store = new StoreFixture()) {
            states.add(describe(store.open()));
            for (Consumer<Colom> step : steps()) {
                step.accept(store.db());
                states.add(describe(store.db()));
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void powerMayFailAtAnyCall(long seed) {
        MemoryFileSystem fs = new MemoryFileSystem();
        List<Crash> crashes = new ArrayList<>();
        fs.observe(call -> {
            if (call.operation().changesDisk()) {
                crashes.add(new Crash(fs.afterKill(), done));
            }
        });
        play(fs, Internals.withoutThreads(64 << 20));

        Random random = new Random(seed);
        assertThat(crashes).hasSizeGreaterThan(100);
        for (int at = Math.floorMod(seed, stride()); at < crashes.size(); at += stride()) {
            Crash crash = crashes.get(at);
            List<MemoryFileSystem> disks = new ArrayList<>(
                    List.of(crash.disk.afterWorstPowerLoss(), crash.disk.afterPowerLoss(random), crash.disk));
            try {
                if (random.nextInt(16) == 0) {
                    disks.addAll(StoreFixture.powerLossesInRecovery(crash.disk.afterKill(), random));
                }
                disks.forEach(disk -> checkRecovery(disk, crash.done));
            } catch (RuntimeException | AssertionError e) {
                throw Seeds.failure(seed, "crashed at change " + at, e);
            }
            Tally.CRASHES.add(disks.size());
        }
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void anyOneCallMayFail(long seed) {
        AtomicInteger callsLeft = new AtomicInteger(-1);
        for (int doomed = Math.floorMod(seed, stride()); callsLeft.get() < 0; doomed += stride()) {
            callsLeft.set(doomed);
            MemoryFileSystem fs = new MemoryFileSystem();
            Resources resources = Internals.withoutThreads(64 << 20);
            fs.failWhen(_ -> callsLeft.getAndDecrement() == 0);
            try {
                play(fs, resources);
                assertThat(done).isEqualTo(steps().size());
            } catch (ColomException e) {
                assertThat(callsLeft).as("%s without a fault", e).hasNegativeValue();
            }

            fs.stopObserving();
            assertThat(fs.openHandles()).as("left open by fault %d", doomed).isEmpty();
            assertThat(Internals.reservedBytes(resources))
                    .as("left reserved by fault %d", doomed)
                    .isZero();
            checkRecovery(fs, done);
        }
    }

    private void play(MemoryFileSystem fs, Resources resources) {
        done = 0;
        fs.followWindowsRules();
        Options options = Internals.optionsOn(fs)
                .resources(resources)
                .memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES)
                .durability(Durability.SYNC)
                .build();
        try (Colom db = Colom.open(StoreFixture.FOLDER, options)) {
            for (; done < steps().size(); done++) {
                steps().get(done).accept(db);
            }
        }
    }

    private void checkRecovery(MemoryFileSystem disk, int acknowledged) {
        try (StoreFixture store = new StoreFixture(disk)) {
            assertThat(describe(store.openWithoutThreads(options -> options)))
                    .as("after %d steps", acknowledged)
                    .isIn(states.subList(acknowledged, Math.min(states.size(), acknowledged + 2)));
        }
    }

    abstract List<Consumer<Colom>> steps();

    /** One call in so many is tried under one seed, so that as many seeds in a row try them all. */
    int stride() {
        return 1;
    }

    /** All that the steps can change, as text. */
    abstract String describe(Colom db);
}
