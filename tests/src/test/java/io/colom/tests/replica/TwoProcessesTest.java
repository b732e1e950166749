package io.colom.tests.replica;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.HangGuard;
import io.colom.testkit.store.Feeds;
import io.colom.testkit.store.Results;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the example of a primary and a replica, and kills each in the midst of its work. */
@HangGuard
class TwoProcessesTest {
    private static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx256m");

    private final List<Process> started = new ArrayList<>();

    @TempDir
    private Path temp;

    @AfterEach
    void killAll() throws InterruptedException {
        for (Process process : started) {
            process.destroyForcibly().waitFor();
        }
    }

    @Test
    void storesEndEqualAfterKillsOfBoth() throws Exception {
        for (int round = 0; round < 2; round++) {
            Process primary = startPrimary(Integer.MAX_VALUE);
            long port = nextNumber(primary);
            Process replica = startReplica(port);
            awaitProgress(replica);
            replica.destroyForcibly().waitFor();
            replica = startReplica(port);
            awaitProgress(replica);
            primary.destroyForcibly().waitFor();
            killAll();
        }
        Process primary = startPrimary(0);
        Process replica = startReplica(nextNumber(primary));
        long last = nextNumber(primary);
        long reached = 0;
        while (reached < last) {
            reached = nextNumber(replica);
        }
        killAll();

        try (Colom first = Colom.open(temp.resolve("primary"));
                Colom second = Colom.open(temp.resolve("replica"))) {
            assertThat(second.position()).isEqualTo(first.position());
            assertThat(Results.of(second.table("orders").query())).hasSizeGreaterThan(1000);
            assertThat(Feeds.describe(second).equals(Feeds.describe(first)))
                    .as("the stores are equal")
                    .isTrue();
        }
    }

    private static void awaitProgress(Process replica) throws IOException {
        Set<Long> positions = new HashSet<>();
        while (positions.size() < 3) {
            positions.add(nextNumber(replica));
        }
    }

    private Process startPrimary(int orders) throws IOException {
        return start(
                Primary.class,
                temp.resolve("primary").toString(),
                temp.resolve("replica").toString(),
                Integer.toString(orders));
    }

    private Process startReplica(long port) throws IOException {
        return start(Replica.class, temp.resolve("replica").toString(), Long.toString(port));
    }

    private Process start(Class<?> main, String... arguments) throws IOException {
        started.add(ChildJvm.start(QUICK_START, main, arguments));
        return started.getLast();
    }

    private static long nextNumber(Process process) throws IOException {
        String line = process.inputReader().readLine();
        assertThat(line).containsOnlyDigits();
        return Long.parseLong(line);
    }
}
