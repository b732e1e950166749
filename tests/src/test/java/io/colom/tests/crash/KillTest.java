package io.colom.tests.crash;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Options;
import io.colom.tests.support.ChildJvm;
import io.colom.tests.support.HangGuard;
import io.colom.tests.support.Ledger;
import io.colom.tests.support.Seeds;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Kills a real process as it writes to real files, again and again in one folder. */
@HangGuard
class KillTest {
    private static final int KILLS = 3;

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void everyAcknowledgedBatchSurvives(long seed, @TempDir Path folder) throws Exception {
        Ledger ledger = new Ledger(seed);
        Random random = new Random(seed);
        for (int kill = 0; kill < KILLS; kill++) {
            Process writer = ChildJvm.start(Writer.class, folder.toString(), Long.toString(seed));
            int acknowledged = 0;
            try (BufferedReader lines = writer.inputReader()) {
                for (int left = random.nextInt(50, 250); left > 0; left--) {
                    acknowledged = Integer.parseInt(lines.readLine());
                }
                // Unlike the process's own method, this leaves its output to be read to the end.
                writer.toHandle().destroyForcibly();
                acknowledged = lines.lines().mapToInt(Integer::parseInt).reduce(acknowledged, Math::max);
            } finally {
                writer.destroyForcibly().waitFor();
            }

            try (Colom db = Colom.open(folder)) {
                assertThat(ledger.check(db)).as("seed %d", seed).isBetween(acknowledged, acknowledged + 1);
                db.verify();
            }
        }
    }

    /** Goes on with the ledger for as long as anyone listens, and prints the number of each written batch. */
    static final class Writer {
        public static void main(String[] arguments) {
            Ledger ledger = new Ledger(Long.parseLong(arguments[1]));
            try (Colom db = Colom.open(
                    Path.of(arguments[0]),
                    Options.builder().memtableBytes(32 << 10).build())) {
                for (int number = Ledger.count(db) + 1; !System.out.checkError(); number++) {
                    db.write(ledger.batch(db, number));
                    System.out.print(number + "\n");
                }
            }
        }
    }
}
