package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.testkit.HangGuard;
import io.colom.testkit.store.InBothFormats;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Asking for a key's expiry, and setting it to an instant. */
@HangGuard
class ExpiryByInstantTest extends InBothFormats {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final Instant SOON = START.plusSeconds(10);
    private static final Instant LATER = START.plusSeconds(1000);
    private static final byte[] KEY = bytes("k");
    private static final byte[] VALUE = bytes("v");

    @Test
    void expiryIsWhatTheWriteAskedForWhereverTheEntryLies() {
        open().put(bytes("plain"), VALUE);
        db.keyspace("default").setTimeToLive(MINUTE);
        db.put(bytes("inherited"), VALUE);
        db.put(bytes("instant"), VALUE, LATER.minusNanos(1));
        db.write(new WriteBatch().put(bytes("batched"), VALUE, SOON).put(bytes("never"), VALUE, Instant.MAX));

        for (Runnable move : List.<Runnable>of(() -> {}, db::flush, db::compact, this::open)) {
            move.run();
            assertThat(db.expiry(bytes("plain"))).isEqualTo(Instant.MAX);
            assertThat(db.expiry(bytes("inherited"))).isEqualTo(START.plus(MINUTE));
            assertThat(db.expiry(bytes("instant"))).isEqualTo(LATER);
            assertThat(db.expiry(bytes("batched"))).isEqualTo(SOON);
            assertThat(db.expiry(bytes("never"))).isEqualTo(Instant.MAX);
            assertThat(db.expiry(bytes("absent"))).isNull();
        }
        clock.advance(Duration.ofSeconds(10));
        assertThat(db.expiry(bytes("batched"))).isNull();
        assertThat(get("batched")).isNull();
    }

    @Test
    void instantThatHasPassedLeavesTheKeyAbsent() {
        open();
        for (Instant past : List.of(START, Instant.EPOCH, Instant.MIN)) {
            db.put(KEY, VALUE);
            try (Transaction transaction = db.begin();
                    Cursor cursor = transaction.put(KEY, VALUE, past).cursor(KeyRange.all())) {
                assertThat(transaction.get(KEY)).isNull();
                assertThat(transaction.expiry(KEY)).isNull();
                assertThat(cursor.first()).isFalse();
            }
            db.put(KEY, VALUE, past);
            assertThat(db.get(KEY)).isNull();
        }
        assertThatThrownBy(() -> db.put(KEY, VALUE, (Instant) null)).hasMessageContaining("Instant.MAX");
    }

    @Test
    void setExpiryKeepsTheValueAndCreatesNothing() {
        assertThat(open().setExpiry(KEY, LATER)).isFalse();
        assertThat(db.get(KEY)).isNull();
        db.put(KEY, VALUE, SOON);
        try (Snapshot before = db.snapshot()) {
            assertThat(db.setExpiry(KEY, LATER)).isTrue();
            assertThat(before.expiry(KEY)).isEqualTo(SOON);
        }

        clock.advance(MINUTE);
        assertThat(db.get(KEY)).isEqualTo(VALUE);
        assertThat(db.expiry(KEY)).isEqualTo(LATER);
        clock.advance(Duration.ofHours(1));
        assertThat(db.setExpiry(KEY, Instant.MAX)).isFalse();
    }

    @Test
    void askingForAnExpiryIsAReadOfTheTransaction() {
        open().put(KEY, VALUE, SOON);
        try (Transaction transaction = db.begin()) {
            assertThat(transaction.expiry(KEY)).isEqualTo(SOON);
            assertThat(transaction.put(KEY, VALUE, LATER).expiry(KEY)).isEqualTo(LATER);
            db.setExpiry(KEY, Instant.MAX);
            assertThatThrownBy(transaction::commit).isInstanceOf(ConflictException.class);
        }
    }

    @Test
    void loadGivesEachEntryItsOwnExpiryInAnyOrderOfKeys() {
        Keyspace keyspace = open().keyspace("default");
        keyspace.put(bytes("d"), VALUE);
        keyspace.setTimeToLive(MINUTE);
        try (BulkLoad load = keyspace.load()) {
            load.put(bytes("b"), VALUE, SOON);
            load.put(bytes("e"), VALUE);
            load.put(bytes("a"), VALUE, LATER);
            load.put(bytes("c"), VALUE, Instant.MAX);
            load.put(bytes("d"), VALUE, START);
            load.commit();
        }

        open();
        assertThat(List.of("a", "b", "c", "d", "e").stream().map(key -> db.expiry(bytes(key))))
                .containsExactly(LATER, SOON, Instant.MAX, null, START.plus(MINUTE));
    }
}
