package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.store.InBothFormats;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** What {@code compute} does to a key's expiry, and how it gets on with other writers of the key. */
@HangGuard
class ComputeTest extends InBothFormats {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final byte[] KEY = bytes("k");

    @Test
    void keyKeepsItsExpiryAndANewOneGetsTheKeyspaces() {
        open().put(bytes("lasting"), KEY);
        db.put(bytes("brief"), KEY, MINUTE);
        db.keyspace("default").setTimeToLive(MINUTE.multipliedBy(5));
        List<byte[]> keys = List.of(bytes("lasting"), bytes("brief"), bytes("new"));

        keys.forEach(key -> db.compute(key, _ -> bytes("computed")));

        assertThat(keys.stream().map(db::expiry))
                .containsExactly(Instant.MAX, START.plus(MINUTE), START.plus(MINUTE.multipliedBy(5)));
    }

    @Test
    void functionIsCalledAgainIfTheKeyExpiresMeanwhile() {
        open().put(KEY, bytes("old"), MINUTE);
        List<String> seen = new ArrayList<>();

        db.compute(KEY, value -> {
            seen.add(text(value));
            clock.advance(MINUTE);
            return bytes("new");
        });

        assertThat(seen).containsExactly("old", null);
        assertThat(get("k")).isEqualTo("new");
    }

    @Test
    void slowFunctionFinishesBesideEveryKindOfQuickWriter() {
        open(builder -> builder.mergeOperator("default", MergeOperator.add()));
        List<Runnable> quickWrites = List.of(
                () -> db.compute(KEY, _ -> number(1)),
                () -> db.put(KEY, number(1)),
                () -> db.merge(KEY, number(1)),
                () -> db.write(new WriteBatch().deleteRange(KeyRange.prefix(KEY))));
        for (Runnable quickWrite : quickWrites) {
            AtomicBoolean done = new AtomicBoolean();
            AtomicInteger calls = new AtomicInteger();
            Task quick = Task.start(() -> {
                while (!done.get()) {
                    quickWrite.run();
                    LockSupport.parkNanos(50_000);
                }
            });
            try {
                for (int i = 0; i < 3; i++) {
                    db.compute(KEY, _ -> {
                        assertThat(calls.incrementAndGet()).isLessThan(30);
                        LockSupport.parkNanos(20_000_000);
                        return number(2);
                    });
                }
            } finally {
                done.set(true);
                quick.join();
            }
        }
    }

    @Test
    void functionThatWaitsForAnotherWriterOfItsKeyDoesNotDeadlock() {
        open();
        AtomicInteger calls = new AtomicInteger();

        db.compute(KEY, value -> {
            if (calls.incrementAndGet() <= 2) {
                Task.start(() -> db.put(KEY, bytes("other " + calls))).join();
            }
            return bytes(text(value) + "!");
        });

        assertThat(get("k")).isEqualTo("other 2!");
    }
}
