package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.keysOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.HangGuard;
import io.colom.testkit.store.InBothFormats;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** Counters whose operands expire: what they show, and how much work that takes. */
@HangGuard
class ExpiringOperandsTest extends InBothFormats {
    private static final Duration HOUR = Duration.ofHours(1);
    private static final byte[] KEY = bytes("k");

    private final AtomicLong operandsHandled = new AtomicLong();

    @Test
    void expiredOperandTakesNoPutOrOtherOperandWithIt() {
        Keyspace counters = openCounters();
        List<Runnable> moves = List.of(() -> {}, db::flush, db::compact);
        for (Runnable before : moves) {
            counters.setTimeToLive(null);
            counters.put(bytes("put"), number(100));
            counters.put(bytes("longer put"), number(200), HOUR.multipliedBy(3));
            counters.delete(bytes("operand"));
            counters.merge(bytes("operand"), number(300));
            counters.setTimeToLive(HOUR);
            List<byte[]> keys = List.of(bytes("longer put"), bytes("nothing"), bytes("operand"), bytes("put"));
            keys.forEach(key -> counters.merge(key, number(1)));
            before.run();
            clock.advance(HOUR.multipliedBy(2));

            for (Runnable after : moves) {
                after.run();
                assertThat(counters.get(bytes("put"))).isEqualTo(number(100));
                assertThat(counters.getAll(keys)).containsExactly(number(200), null, number(300), number(100));
                assertThat(keysOf(counters, KeyRange.all())).containsExactly("longer put", "operand", "put");
                assertThat(counters.expiry(bytes("longer put")))
                        .isEqualTo(clock.instant().plus(HOUR));
            }
            assertThat(storedEntries()).isEqualTo(3);
        }
    }

    @Test
    void operandOutlastsThePutBeneathIt() {
        Keyspace counters = openCounters();
        counters.put(KEY, number(100), HOUR);
        counters.merge(KEY, number(1));
        db.compact();

        clock.advance(HOUR);

        assertThat(counters.get(KEY)).isEqualTo(number(1));
    }

    @Test
    void busyCounterIsNeverEarlyAndAtMostAThousandthOfItsLifeLate() {
        int lifeMillis = 7001;
        int stepMillis = 3;
        Keyspace counters = openCounters();
        counters.setTimeToLive(Duration.ofMillis(lifeMillis));
        for (int count = 1; count <= 10_000; count++) {
            clock.advance(Duration.ofMillis(stepMillis));
            counters.merge(KEY, number(1));
            if (count % 3500 == 0) {
                db.flush();
            }

            assertThat(valueOf(counters.get(KEY)))
                    .isBetween((long) Math.min(count, Math.ceilDiv(lifeMillis, stepMillis)), (long)
                            Math.min(count, Math.ceilDiv(lifeMillis + lifeMillis / 1000, stepMillis)));
        }
        db.compact();
        assertThat(storedEntries()).isLessThanOrEqualTo(1001);
    }

    @Test
    void readingACounterHandlesAtMostThriceTheOperandsThatItWouldWithoutExpiry() {
        long withoutExpiry = operandsHandledInCounting(null);

        for (Duration life : List.of(Duration.ofSeconds(1), Duration.ofSeconds(10), Duration.ofDays(1))) {
            assertThat(operandsHandledInCounting(life)).as("with %s", life).isLessThan(3 * withoutExpiry);
        }
    }

    @Test
    void busyCounterLosesThePutThatAFilterDeletes() {
        Keyspace counters = open(builder -> builder.mergeOperator("default", MergeOperator.add())
                        .mergeFilter("default", (_, value) -> valueOf(value) == 1000))
                .keyspace("default");
        for (int run = 0; run < 4; run++) {
            counters.put(KEY, number(1000));
            db.flush();
        }
        counters.setTimeToLive(HOUR);
        incrementAndRead(counters, 20, Duration.ofSeconds(10));
        assertThat(counters.get(KEY)).isEqualTo(number(1020));

        db.awaitMerges();

        assertThat(counters.get(KEY)).isEqualTo(number(20));
    }

    @Test
    void snapshotOfABusyCounterLosesItsOperandsOneByOne() {
        Keyspace counters = openCounters();
        counters.setTimeToLive(Duration.ofSeconds(100));
        incrementAndRead(counters, 50, Duration.ofSeconds(1));
        try (Snapshot snapshot = db.snapshot()) {
            incrementAndRead(counters, 50, Duration.ofSeconds(1));
            for (int left = 49; left > 0; left--) {
                incrementAndRead(counters, 1, Duration.ofSeconds(1));

                assertThat(snapshot.get(KEY)).isEqualTo(number(left));
                assertThat(counters.get(KEY)).isEqualTo(number(100));
            }
        }
    }

    private long operandsHandledInCounting(Duration life) {
        Keyspace counters = openCounters();
        counters.delete(KEY);
        counters.setTimeToLive(life);
        operandsHandled.set(0);
        incrementAndRead(counters, 20_000, Duration.ofMillis(2));
        return operandsHandled.get();
    }

    private void incrementAndRead(Keyspace counters, int times, Duration step) {
        for (int i = 0; i < times; i++) {
            clock.advance(step);
            counters.merge(KEY, number(1));
            assertThat(counters.get(KEY)).isNotNull();
        }
    }

    private Keyspace openCounters() {
        MergeOperator add = MergeOperator.add();
        MergeOperator counting = new MergeOperator() {
            @Override
            public String name() {
                return "counting";
            }

            @Override
            public byte[] apply(byte[] key, byte[] value, List<byte[]> operands) {
                operandsHandled.addAndGet(operands.size());
                return add.apply(key, value, operands);
            }

            @Override
            public byte[] combine(byte[] key, List<byte[]> operands) {
                return apply(key, null, operands);
            }
        };
        return open(builder -> builder.mergeOperator("default", counting)).keyspace("default");
    }

    private static long valueOf(byte[] number) {
        return ByteBuffer.wrap(number).order(ByteOrder.LITTLE_ENDIAN).getLong();
    }
}
