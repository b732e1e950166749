package io.colom.run.fs;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@HangGuard
class MappedLogFileTest {
    private static final int MIB = 1 << 20;

    @TempDir
    private Path folder;

    @Test
    void appendsGoOnFromEveryStageOfAPreparedWindow() throws IOException {
        byte[] content = noise(0, 28 * MIB);
        try (LogFile log = new MappedLogFile(folder.resolve("log"))) {
            log.append(content, 0, 4 * MIB);
            int written = 4 * MIB;
            // A window takes 64 steps to fill, and as many to touch.
            for (int steps : new int[] {0, 1, 64, 65, 127, 128}) {
                for (int step = 0; step < steps; step++) {
                    assertThat(log.prepareSpace()).isTrue();
                }
                log.append(content, written, 4 * MIB);
                written += 4 * MIB;
            }
        }
        assertBeginsWith(content);
        assertThat(folder.resolve("log")).hasSize(content.length);
    }

    @Test
    void onlyALargeFileThatIsNearlyFullGrowsAndByOneWindow() throws IOException {
        byte[] content = noise(0, 5 * MIB);
        LogFile log = new MappedLogFile(folder.resolve("log"));
        try (log) {
            log.append(content, 0, MIB);
            assertThat(log.prepareSpace()).as("a small file").isFalse();
            log.append(content, MIB, 4 * MIB);
            while (log.prepareSpace()) {
                assertThat(Files.size(folder.resolve("log"))).isLessThanOrEqualTo(12 * MIB);
            }
            assertThat(folder.resolve("log")).hasSize(12 * MIB);
            assertBeginsWith(content);

            log.truncate();
            assertThat(log.prepareSpace()).as("an emptied file").isFalse();
            log.append(content, 0, content.length);
            log.rewind();
            assertThat(log.prepareSpace()).as("a file with room").isFalse();
            log.append(content, 0, content.length);
        }
        assertThat(log.prepareSpace()).as("a closed file").isFalse();
        assertThat(folder.resolve("log")).hasSize(8 * MIB);
    }

    @Test
    void threadsThatPrepareSpaceChangeNothingThatIsAppended() throws IOException {
        AtomicBoolean done = new AtomicBoolean();
        LogFile log = new MappedLogFile(folder.resolve("log"));
        List<Task> helpers = Task.startEach(2, _ -> {
            while (!done.get()) {
                if (!log.prepareSpace()) {
                    Thread.yield();
                }
            }
        });
        try (log) {
            for (int round = 0; round < 4; round++) {
                byte[] content = noise(round, (9 + 4 * round) * MIB);
                for (int at = 0; at < content.length; at += 1000) {
                    log.append(content, at, Math.min(1000, content.length - at));
                }
                assertBeginsWith(content);
                if (round % 2 == 0) {
                    log.rewind();
                } else {
                    log.truncate();
                }
            }
        } finally {
            done.set(true);
        }
        helpers.forEach(Task::join);
    }

    private void assertBeginsWith(byte[] content) throws IOException {
        byte[] stored = Files.readAllBytes(folder.resolve("log"));
        assertThat(Arrays.mismatch(stored, 0, content.length, content, 0, content.length))
                .isEqualTo(-1);
    }

    private static byte[] noise(long seed, int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }
}
