package io.colom.tests.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.Tally;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What fuzzing needs no Jazzer for: the inputs that it once found, and a short run of blind mutations. */
@ParameterizedClass
@EnumSource(Target.class)
@HangGuard
class FuzzTest {
    private final Target target;

    FuzzTest(Target target) {
        this.target = target;
    }

    /** Otherwise the mutations would never get past the harness. */
    @Test
    void samplesAreAccepted() throws IOException {
        assertThat(target.samples()).isNotEmpty();
        for (byte[] sample : target.samples()) {
            assertThat(target.accepts(sample)).isTrue();
        }
    }

    @Test
    void pastFindingsAreAnsweredOrRefused() throws IOException {
        for (Path finding : Fuzzer.findings(target)) {
            assertThatCode(() -> target.accepts(Files.readAllBytes(finding)))
                    .as("%s", finding)
                    .doesNotThrowAnyException();
        }
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void mutationsAreAnsweredOrRefused(long seed) throws IOException {
        Random random = new Random(seed);
        List<byte[]> samples = target.samples();
        int inputs = target.compareTo(Target.SSTABLE) < 0 ? 2000 : 150;
        int refused = 0;
        for (int i = 0; i < inputs; i++) {
            byte[] input = Mutator.mutate(samples.get(i % samples.size()), random);
            try {
                refused += target.accepts(input) ? 0 : 1;
            } catch (RuntimeException | Error e) {
                throw Seeds.failure(seed, target + " of " + HexFormat.of().formatHex(input), e);
            }
            Tally.FUZZED_INPUTS.add(1);
        }
        assertThat(refused).as("inputs refused").isPositive();
    }
}
