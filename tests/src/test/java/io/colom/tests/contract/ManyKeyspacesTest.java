package io.colom.tests.contract;

import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Internals;
import io.colom.Options;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keyspaces work in a process that may map fewer files than they would like to have. */
class ManyKeyspacesTest {
    private static final int KEYSPACES = 40;
    private static final int ROUNDS = 4;

    @ParameterizedTest
    @CsvSource({"100, 100, right", "40, 100, right", "40, 200000, refused and right"})
    void everyAcceptedWriteIsThereAfterAKillAndAClose(
            int mappings, int valueBytes, String outcome, @TempDir Path folder) throws IOException {
        List<String> options = List.of("-Xmx64m", "-Dcolom.maxMappings=" + mappings);
        String[] arguments = {folder.toString(), String.valueOf(valueBytes)};

        assertThat(ChildJvm.output(ChildJvm.start(options, Child.class, arguments)))
                .isEqualToIgnoringNewLines(outcome);
    }

    static final class Child {
        private Child() {}

        public static void main(String[] args) throws IOException {
            Path folder = Path.of(args[0], "store");
            Path killed = Path.of(args[0], "killed");
            int valueBytes = Integer.parseInt(args[1]);
            Options options = Options.builder()
                    .resources(Internals.withoutThreads(8 << 20))
                    .memtableBytes(Math.min(2 << 20, 200L * valueBytes))
                    .build();
            int written = 0;
            try (Colom db = Colom.open(folder, options)) {
                try {
                    for (; written < KEYSPACES * ROUNDS; written++) {
                        db.keyspace("k" + written % KEYSPACES).put(numbered("", written), noise(written, valueBytes));
                    }
                } catch (ColomException e) {
                    System.out.print(e.getMessage().contains("colom.maxMappings") ? "refused and " : e);
                }
                Folders.copy(folder, killed);
            }
            boolean right = holds(folder, options, written, valueBytes) && holds(killed, options, written, valueBytes);
            System.out.println(right ? "right" : "wrong");
        }

        private static boolean holds(Path folder, Options options, int written, int valueBytes) {
            try (Colom db = Colom.open(folder, options)) {
                return IntStream.rangeClosed(0, written)
                        .allMatch(i -> Arrays.equals(
                                db.keyspace("k" + i % KEYSPACES).get(numbered("", i)),
                                i < written ? noise(i, valueBytes) : null));
            }
        }
    }
}
