package io.colom.tests.contract;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.MergeOperator;
import io.colom.Options;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Workloads that do just one thing, very often, under a small heap and the default budget. One JVM writes, checks and
 * dies without closing. A second with the same heap recovers, checks, compacts, reopens and checks again.
 */
@HangGuard
class SkewedWorkloadsTest {
    private static final byte[] HOT = bytes("hot");
    private static final AtomicLong NOW_MILLIS = new AtomicLong(1_800_000_000_000L);

    static Stream<Arguments> workloadsAndSeeds() {
        return Seeds.all()
                .boxed()
                .flatMap(seed -> Stream.of(Workload.values()).map(workload -> Arguments.of(workload, seed)));
    }

    @ParameterizedTest
    @MethodSource("workloadsAndSeeds")
    void fitsInASmallHeapAndReopensUnderIt(Workload workload, long seed, @TempDir Path folder) throws IOException {
        for (String step : List.of("write", "reopen")) {
            Process child = ChildJvm.start(
                    List.of("-Xmx48m", "-XX:+ExitOnOutOfMemoryError"),
                    Child.class,
                    step,
                    workload.name(),
                    Long.toString(seed),
                    folder.toString());
            String output = ChildJvm.output(child);
            if (!output.strip().equals("right")) {
                throw Seeds.failure(seed, workload + ", in the step '" + step + "'", new AssertionError(output));
            }
        }
    }

    /** Both methods get the same random numbers, so that a check can work out what was written. */
    enum Workload {
        PUTS_TO_ONE_KEY {
            private static final int PUTS = 500_000;

            @Override
            void write(Colom db, Random random) {
                for (int i = 0; i < PUTS; i++) {
                    db.put(HOT, Arrays.copyOf(number(i), Long.BYTES + random.nextInt(200)));
                }
            }

            @Override
            void check(Colom db, Random random) {
                int padding = 0;
                for (int i = 0; i < PUTS; i++) {
                    padding = random.nextInt(200);
                }
                assertThat(db.get(HOT)).isEqualTo(Arrays.copyOf(number(PUTS - 1), Long.BYTES + padding));
            }
        },

        OPERANDS_OF_ONE_KEY {
            @Override
            void write(Colom db, Random random) {
                increment(db.keyspace(COUNTERS), random);
            }

            @Override
            void check(Colom db, Random random) {
                checkSum(db.keyspace(COUNTERS), random);
            }
        },

        EXPIRING_OPERANDS_OF_ONE_KEY {
            @Override
            void write(Colom db, Random random) {
                db.keyspace(COUNTERS).setTimeToLive(Duration.ofDays(1));
                increment(db.keyspace(COUNTERS), random);
            }

            @Override
            void check(Colom db, Random random) {
                checkSum(db.keyspace(COUNTERS), random);
            }
        },

        RANGE_DELETIONS {
            private static final int KEYS = 300_000;
            private static final int DELETIONS = 200_000;

            @Override
            void write(Colom db, Random random) {
                for (int key = 0; key < KEYS; key++) {
                    db.put(numbered("k", key), new byte[0]);
                }
                for (int i = 0; i < DELETIONS; i++) {
                    db.deleteRange(KeyRange.prefix(numbered("k", random.nextInt(KEYS))));
                }
            }

            @Override
            void check(Colom db, Random random) {
                BitSet deleted = new BitSet();
                for (int i = 0; i < DELETIONS; i++) {
                    deleted.set(random.nextInt(KEYS));
                }
                try (Cursor cursor = db.cursor(KeyRange.all())) {
                    for (int key = deleted.nextClearBit(0); key < KEYS; key = deleted.nextClearBit(key + 1)) {
                        assertThat(cursor.next() && Arrays.equals(cursor.key(), numbered("k", key)))
                                .as("key %d", key)
                                .isTrue();
                    }
                    assertThat(cursor.next()).isFalse();
                }
            }
        },

        HUGE_VALUES {
            private static final int KEYS = 6;
            private static final int PUTS = 20;

            @Override
            void write(Colom db, Random random) {
                for (int i = 0; i < PUTS; i++) {
                    db.put(numbered("k", random.nextInt(KEYS)), value(random.nextLong()));
                }
            }

            @Override
            void check(Colom db, Random random) {
                Long[] seeds = new Long[KEYS];
                for (int i = 0; i < PUTS; i++) {
                    seeds[random.nextInt(KEYS)] = random.nextLong();
                }
                for (int key = 0; key < KEYS; key++) {
                    assertThat(Arrays.equals(db.get(numbered("k", key)), seeds[key] == null ? null : value(seeds[key])))
                            .as("key %d", key)
                            .isTrue();
                }
            }

            /** Between half of the largest value that the heap allows and the largest. */
            private static byte[] value(long seed) {
                long largest = Runtime.getRuntime().maxMemory() / 8;
                return noise(seed, (int) (largest - Math.floorMod(seed, largest / 2)));
            }
        },

        KEYSPACES {
            private static final int KEYSPACES = 1000;
            private static final int ROUNDS = 3;
            private static final int VALUE_BYTES = 2000;

            @Override
            void write(Colom db, Random random) {
                for (int i = 0; i < ROUNDS * KEYSPACES; i++) {
                    db.keyspace("space" + i % KEYSPACES).put(number(i), noise(random.nextLong(), VALUE_BYTES));
                }
            }

            @Override
            void check(Colom db, Random random) {
                assertThat(db.keyspaces()).hasSize(KEYSPACES + 1);
                for (int i = 0; i < ROUNDS * KEYSPACES; i++) {
                    assertThat(db.keyspace("space" + i % KEYSPACES).get(number(i)))
                            .isEqualTo(noise(random.nextLong(), VALUE_BYTES));
                }
            }
        };

        static final String COUNTERS = "counters";
        private static final int INCREMENTS = 1_000_000;

        abstract void write(Colom db, Random random);

        abstract void check(Colom db, Random random);

        static void increment(Keyspace counters, Random random) {
            for (int i = 0; i < INCREMENTS; i++) {
                NOW_MILLIS.addAndGet(2);
                counters.merge(HOT, number(random.nextInt(100)));
            }
        }

        static void checkSum(Keyspace counters, Random random) {
            long sum = 0;
            for (int i = 0; i < INCREMENTS; i++) {
                sum += random.nextInt(100);
            }
            assertThat(counters.get(HOT)).isEqualTo(number(sum));
        }

        static byte[] number(long value) {
            return ByteBuffer.allocate(Long.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putLong(value)
                    .array();
        }
    }

    static final class Child {
        public static void main(String[] arguments) {
            Workload workload = Workload.valueOf(arguments[1]);
            long seed = Long.parseLong(arguments[2]);
            Path folder = Path.of(arguments[3]);
            Options options = Options.builder()
                    .mergeOperator(Workload.COUNTERS, MergeOperator.add())
                    .clock(() -> Instant.ofEpochMilli(NOW_MILLIS.get()))
                    .build();
            Colom db = Colom.open(folder, options);
            if (arguments[0].equals("write")) {
                workload.write(db, new Random(seed));
            } else {
                workload.check(db, new Random(seed));
                db.compact();
                db.close();
                db = Colom.open(folder, options);
            }
            workload.check(db, new Random(seed));
            assertThat(db.stats().takesWrites()).isTrue();
            assertThat(db.stats().usedBytes()).isLessThanOrEqualTo(db.stats().budgetBytes());
            System.out.println("right");
            Runtime.getRuntime().halt(0);
        }
    }
}
