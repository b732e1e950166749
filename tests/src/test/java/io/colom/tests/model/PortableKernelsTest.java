package io.colom.tests.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.codecs.kernel.Kernels;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Kernels are chosen once in a JVM, so the portable ones get another, for a history that this one runs too. */
@HangGuard
class PortableKernelsTest {
    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void sameHistoryAgreesWithTheModel(long seed) throws Exception {
        Process child = ChildJvm.start(
                List.of("-Dcolom.kernels=portable", "-XX:TieredStopAtLevel=1", "-ea"),
                Child.class,
                Long.toString(seed));

        assertThat(ChildJvm.output(child).strip()).isEqualTo("portable");
        assertThat(child.waitFor()).isZero();
    }

    static final class Child {
        public static void main(String[] arguments) {
            long seed = Long.parseLong(arguments[0]);
            Random random = new Random(seed);
            FormatPolicy columns = FormatPolicy.all(Format.VEST);
            ModelTest.check(
                    seed, History.ofAll(random, ModelTest.OPERATIONS), Configuration.random(random, columns, 2));
            random.setSeed(seed);
            ModelTest.check(
                    seed,
                    History.mostlyOfTables(random, ModelTest.TABLE_OPERATIONS),
                    Configuration.random(random, columns, 2));
            System.out.println(Kernels.ACTIVE.description());
        }
    }
}
