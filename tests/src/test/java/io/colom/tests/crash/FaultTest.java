package io.colom.tests.crash;

import static io.colom.testkit.store.Data.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.ColomException;
import io.colom.Durability;
import io.colom.Internals;
import io.colom.Resources;
import io.colom.testkit.Seeds;
import io.colom.testkit.disk.Call;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Fails each call to the disk in turn. The caller is told why, reads go on, and nothing acknowledged is lost. */
class FaultTest {
    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void anyOneCallMayFail(long seed) {
        failEachInTurn(seed, false);
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void diskMayFillUpAtAnyCall(long seed) {
        failEachInTurn(seed, true);
    }

    private static void failEachInTurn(long seed, boolean staysFull) {
        for (int doomed = 0; ; doomed++) {
            Trial trial = new Trial(seed, doomed, staysFull);
            try {
                // The next seed resumes where this one closes, and the other way round.
                trial.run((seed + doomed) % 2 == 0);
            } catch (RuntimeException | AssertionError e) {
                throw Seeds.failure(seed, trial.toString(), e);
            }
            if (trial.calls.size() <= doomed) {
                assertThat(trial.history.checkpointed)
                        .as("the last trial met no failure")
                        .isPositive();
                return;
            }
        }
    }

    private static final class Trial {
        private static final Set<Operation> NEED_SPACE =
                EnumSet.of(Operation.CREATE, Operation.APPEND, Operation.SYNC, Operation.LINK, Operation.CREATE_FOLDER);

        private final MemoryFileSystem fs = new MemoryFileSystem();
        private final Resources resources = Internals.withoutThreads(64 << 20);
        private final List<Call> calls = new ArrayList<>();
        private final Set<Path> failedToSync = new HashSet<>();
        private final List<Call> syncsRetried = new ArrayList<>();
        private final History history;
        private final int doomed;
        private final boolean staysFull;
        private boolean mended;

        Trial(long seed, int doomed, boolean staysFull) {
            this.doomed = doomed;
            this.staysFull = staysFull;
            history = new History(seed, Internals.optionsOn(fs).resources(resources), true).withTables();
            fs.followWindowsRules();
            fs.failWhen(this::fails);
        }

        private boolean fails(Call call) {
            boolean fails = isDoomed(call);
            if (call.operation() == Operation.SYNC) {
                if (failedToSync.contains(call.path())) {
                    syncsRetried.add(call);
                } else if (fails) {
                    failedToSync.add(call.path());
                }
            } else if (call.operation() == Operation.CREATE || call.operation() == Operation.RENAME) {
                failedToSync.remove(call.path());
            }
            return fails;
        }

        private boolean isDoomed(Call call) {
            if (mended || (staysFull && !NEED_SPACE.contains(call.operation()))) {
                return false;
            }
            calls.add(call);
            return staysFull ? calls.size() > doomed : calls.size() == doomed + 1;
        }

        void run(boolean resumes) {
            tolerate(history::play);
            if (history.db != null && resumes) {
                resumeAfterFailure();
            } else if (history.db != null) {
                goOnAfterFailure();
            }
            assertThat(syncsRetried).as("syncs of a file whose sync had failed").isEmpty();
            assertThat(fs.openHandles()).as("files left open").isEmpty();
            assertThat(Internals.reservedBytes(resources))
                    .as("memory left reserved")
                    .isZero();
            fs.stopObserving();
            history.checkRecovery(fs.afterPowerLoss(new Random(doomed)), history.survivesPowerLoss, history.attempted);
            history.checkRecovery(fs, history.survivesKill, history.attempted);
        }

        private void goOnAfterFailure() {
            int visible = history.check(history.db);
            assertThat(visible).isBetween(history.survivesKill, history.attempted);
            history.db.verify();
            if (visible == history.attempted && history.db.keyspaces().contains("other")) {
                tolerate(() -> history.write(Durability.SYNC));
            } else {
                assertThatThrownBy(() -> history.db.put(bytes("k"), bytes("v"))).hasMessageContaining("no writes");
            }
            history.checkRecovery(fs.afterWorstPowerLoss(), history.survivesPowerLoss, history.attempted);
            tolerate(history::close);
        }

        private void resumeAfterFailure() {
            int visible = history.check(history.db);
            tolerate(history.db::resume);
            history.db.verify();
            mended = true;
            history.db.resume();
            assertThat(history.check(history.db)).isEqualTo(visible);

            history.attempted = visible;
            history.write(Durability.SYNC);
            history.checkRecovery(fs.afterWorstPowerLoss(), visible + 1, visible + 1);
            history.db.compact();
            history.db.verify();
            history.close();
        }

        private static void tolerate(Runnable action) {
            try {
                action.run();
            } catch (ColomException e) {
                assertThat(e).isExactlyInstanceOf(ColomException.class).hasMessageContaining("No space left");
            }
        }

        @Override
        public String toString() {
            return history + ", after the last of these failed:\n"
                    + calls.stream().limit(doomed + 1L).map(Call::toString).collect(Collectors.joining("\n"));
        }
    }
}
