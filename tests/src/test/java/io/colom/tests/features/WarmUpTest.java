package io.colom.tests.features;

import static io.colom.testkit.store.Data.noise;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Options;
import io.colom.codecs.kernel.Kernels;
import io.colom.codecs.kernel.WarmKernels;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.HangGuard;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Vector API is loaded once in a JVM, so this takes another. */
@HangGuard
class WarmUpTest {
    private static final String FIRST_GET_ENDED = "the first get has ended";
    private static final String VECTORS_LOADED = "jdk.incubator.vector.ByteVector source:";

    @Test
    void noGetWaitsForTheVectorApi(@TempDir Path folder) throws Exception {
        Process child = ChildJvm.start(
                List.of("--add-modules=jdk.incubator.vector", "-Xlog:class+load", "-ea"),
                Child.class,
                folder.toString());
        String output = ChildJvm.output(child);

        assertThat(child.waitFor()).isZero();
        assertThat(output.indexOf(FIRST_GET_ENDED)).isPositive().isLessThan(output.indexOf(VECTORS_LOADED));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-XX:UseAVX=0", "-XX:MaxVectorSize=16"})
    @EnabledIfSystemProperty(named = "os.arch", matches = "amd64|x86_64")
    void narrowVectorsAreNeverUsed(String option) throws Exception {
        Process child = ChildJvm.start(List.of("--add-modules=jdk.incubator.vector", option), NamesItsKernels.class);

        assertThat(ChildJvm.output(child).lines().toList()).last().asString().startsWith("portable");
    }

    static final class NamesItsKernels {
        public static void main(String[] arguments) {
            System.out.println(Kernels.ACTIVE.description());
        }
    }

    static final class Child {
        private static final int KEYS = 5000;
        private static final int SEARCHES = 25_000_000;

        public static void main(String[] arguments) throws InterruptedException {
            Options options =
                    Options.builder().formats(FormatPolicy.all(Format.VEST)).build();
            try (Colom db = Colom.open(Path.of(arguments[0]), options)) {
                for (int n = 0; n < KEYS; n++) {
                    db.put(noise(n, 16), noise(n, 8));
                }
                db.compact();
                check(db, 1);
                System.out.println(FIRST_GET_ENDED);

                // These calls stand for the lookups that must come before a warm-up pays.
                for (int call = 0; call < SEARCHES; call++) {
                    WarmKernels.FOR_SEARCHES.get();
                }
                check(db, KEYS);
                for (Thread thread : Thread.getAllStackTraces().keySet()) {
                    if (thread.getName().equals("colom-warm-up")) {
                        thread.join();
                    }
                }
                check(db, KEYS);
            }
        }

        private static void check(Colom db, int keys) {
            for (int n = 0; n < keys; n++) {
                assertThat(db.get(noise(n, 16))).isEqualTo(noise(n, 8));
            }
        }
    }
}
