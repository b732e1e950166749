package io.colom.tests.crash;

import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Options;
import io.colom.WriteBatch;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kills a real process whose threads all write without pause, so that they take turns and prepare space for others. */
@HangGuard
class KilledWritersTest {
    private static final int WRITERS = 4;
    private static final int VALUE_BYTES = 500;

    /** The kills fall in the first log, which grows, and in the third, which writes over the first. */
    @ParameterizedTest
    @ValueSource(ints = {9_000, 40_000})
    void eachThreadKeepsItsAcknowledgedBatchesWholeAndWithoutAGap(int batches, @TempDir Path store) throws Exception {
        int[] acknowledged = new int[WRITERS];
        Process process = ChildJvm.start(List.of("-XX:+UseSerialGC"), Writers.class, store.toString());
        try (BufferedReader lines = process.inputReader()) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                int[] counts = Arrays.stream(
                                line.substring(1, line.length() - 1).split(", "))
                        .mapToInt(Integer::parseInt)
                        .toArray();
                System.arraycopy(counts, 0, acknowledged, 0, WRITERS);
                if (Arrays.stream(acknowledged).sum() >= batches) {
                    process.toHandle().destroyForcibly();
                }
            }
        } finally {
            process.destroyForcibly().waitFor();
        }

        assertThat(Arrays.stream(acknowledged).sum()).isGreaterThanOrEqualTo(batches);
        try (Colom db = Colom.open(store)) {
            for (int writer = 0; writer < WRITERS; writer++) {
                int kept = 0;
                while (Arrays.equals(db.get(key(writer, kept, 0)), value(writer, kept))) {
                    assertThat(Arrays.equals(db.get(key(writer, kept, 1)), value(writer, kept)))
                            .isTrue();
                    kept++;
                }
                assertThat(kept).isGreaterThanOrEqualTo(acknowledged[writer]);
                assertThat(db.getAll(List.of(key(writer, kept, 0), key(writer, kept, 1), key(writer, kept + 1, 0))))
                        .containsOnlyNulls();
            }
            db.verify();
        }
    }

    private static byte[] key(int writer, int batch, int half) {
        return numbered(writer + "-" + half + "-", batch);
    }

    private static byte[] value(int writer, int batch) {
        return Arrays.copyOf(noise(batch * WRITERS + writer, 16), VALUE_BYTES);
    }

    /** Prints how many batches each thread has written, again and again for as long as anyone listens. */
    static final class Writers {
        public static void main(String[] arguments) throws InterruptedException {
            Options options = Options.builder()
                    .memoryBudget(64 << 20)
                    .memtableBytes(16 << 20)
                    .build();
            AtomicIntegerArray written = new AtomicIntegerArray(WRITERS);
            try (Colom db = Colom.open(Path.of(arguments[0]), options)) {
                List<Task> writers = Task.startEach(WRITERS, writer -> {
                    for (int batch = 0; ; batch = written.incrementAndGet(writer)) {
                        byte[] value = value(writer, batch);
                        db.write(new WriteBatch()
                                .put(key(writer, batch, 0), value)
                                .put(key(writer, batch, 1), value));
                    }
                });
                while (!System.out.checkError() && writers.stream().noneMatch(Task::isDone)) {
                    System.out.print(written + "\n");
                    Thread.sleep(1);
                }
            }
        }
    }
}
