package io.colom.codecs.kernel;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;

/** The timings are made up: those of a machine that takes the processor away from every other call. */
class KernelRaceTest {
    private final KernelRace race = new KernelRace();
    private final Random random = new Random(1);

    private boolean vectorWins(int rounds, long vectorNanos, long portableNanos) {
        for (int round = 0; round < rounds; round++) {
            if (race.vectorHasWon(disturbed(vectorNanos), disturbed(portableNanos))) {
                return true;
            }
        }
        return false;
    }

    private long disturbed(long nanos) {
        return random.nextBoolean() ? nanos : nanos + random.nextLong(10_000_000);
    }

    @Test
    void slowerVectorFormNeverWins() {
        assertFalse(vectorWins(100_000, 1100, 1000));
    }

    @Test
    void leadOverPortableCodeThatIsNotCompiledYetDoesNotCount() {
        assertFalse(vectorWins(KernelRace.ROUNDS_IN_THE_LEAD / 2, 4000, 20_000));
        assertFalse(vectorWins(100_000, 4000, 1000));
    }

    @Test
    void vectorFormWinsOnceItIsCompiled() {
        assertFalse(vectorWins(1000, 100_000, 1000));
        assertTrue(vectorWins(2 * KernelRace.ROUNDS_IN_THE_LEAD, 500, 1000));
    }
}
