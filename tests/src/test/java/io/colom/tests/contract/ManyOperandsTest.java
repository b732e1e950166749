package io.colom.tests.contract;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.Keyspace;
import io.colom.MergeOperator;
import io.colom.Options;
import io.colom.WriteBatch;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.TestClock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However many operands one key takes, the store goes on and reopens in a small heap, or refuses the one too many. */
class ManyOperandsTest {
    @ParameterizedTest
    @ValueSource(strings = {"counter", "uncombined", "appends"})
    void oneKeyFitsInASmallHeap(String work, @TempDir Path folder) throws IOException {
        Process child = ChildJvm.start(List.of("-Xmx32m", "-XX:+UseG1GC"), Child.class, work, folder.toString());

        assertThat(ChildJvm.output(child)).isEqualToIgnoringNewLines("right");
    }

    static final class Child {
        private static final int INCREMENTS = 1_000_000;
        private static final int LIMIT_BYTES = (int) (Runtime.getRuntime().maxMemory() / 8);
        private static final byte[] KEY = bytes("k");
        private static final byte[] ONE = {1, 0, 0, 0, 0, 0, 0, 0};
        private static final byte[] MILLION = {0x40, 0x42, 0x0F, 0, 0, 0, 0, 0};

        private final TestClock clock = new TestClock(0);
        private final Path folder;

        private Child(Path folder) {
            this.folder = folder;
        }

        public static void main(String[] args) {
            Child child = new Child(Path.of(args[1]));
            switch (args[0]) {
                case "counter" -> child.count(MergeOperator.add(), Duration.ofDays(1));
                case "uncombined" -> child.count(new AddWithoutCombining(), null);
                default -> child.append();
            }
            System.out.println("right");
        }

        private void count(MergeOperator operator, Duration life) {
            with(operator, counters -> {
                // With an older run beneath them, flushes find no value to fold the operands into.
                counters.put(KEY, new byte[Long.BYTES]);
                counters.setTimeToLive(life);
            });
            with(operator, counters -> {
                for (int i = 0; i < INCREMENTS; i++) {
                    clock.advance(Duration.ofMillis(2));
                    counters.merge(KEY, ONE);
                }
                assertThat(counters.get(KEY)).isEqualTo(MILLION);
            });
            with(operator, counters -> assertThat(counters.get(KEY)).isEqualTo(MILLION));
        }

        private void append() {
            byte[] piece = noise(1, 1023);
            MergeOperator operator = MergeOperator.append(bytes(","));
            int pieces = (LIMIT_BYTES + 1) / 1024;
            with(operator, lists -> {
                for (int i = 0; i < pieces; i++) {
                    lists.merge(KEY, piece);
                }
                assertRefused(() -> lists.merge(KEY, piece));
            });
            with(operator, lists -> {
                assertRefused(() -> lists.merge(KEY, piece));
                byte[] value = lists.get(KEY);
                assertThat(value.length).isEqualTo(pieces * 1024 - 1);
                assertThat(Arrays.copyOfRange(value, value.length - piece.length, value.length))
                        .isEqualTo(piece);

                lists.delete(KEY);
                lists.merge(KEY, piece);
                lists.put(KEY, value);
                assertRefused(() -> lists.merge(KEY, piece));

                lists.delete(KEY);
                lists.merge(KEY, piece);
                try (BulkLoad load = lists.load()) {
                    load.put(KEY, value);
                    load.commit();
                }
                assertRefused(() -> lists.merge(KEY, piece));
            });
            try (Colom db = open(operator)) {
                WriteBatch batch = new WriteBatch();
                for (int i = 0; i <= pieces; i++) {
                    batch.merge(bytes("new"), piece);
                }
                assertRefused(() -> db.write(batch));
                assertThat(db.get(bytes("new"))).isNull();
                db.write(batch.clear().delete(KEY).merge(KEY, piece));
                assertThat(db.get(KEY)).isEqualTo(piece);
            }
        }

        private static void assertRefused(Runnable write) {
            assertThatThrownBy(write::run)
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("a value with its operands may have at most");
        }

        private void with(MergeOperator operator, Consumer<Keyspace> work) {
            try (Colom db = open(operator)) {
                work.accept(db.keyspace("default"));
            }
        }

        private Colom open(MergeOperator operator) {
            return Colom.open(
                    folder,
                    Options.builder()
                            .clock(clock)
                            .mergeOperator("default", operator)
                            .build());
        }
    }

    private static final class AddWithoutCombining implements MergeOperator {
        private final MergeOperator add = MergeOperator.add();

        @Override
        public String name() {
            return "add";
        }

        @Override
        public byte[] apply(byte[] key, byte[] value, List<byte[]> operands) {
            return add.apply(key, value, operands);
        }
    }
}
