package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.keysOf;
import static io.colom.testkit.store.Data.range;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.colom.testkit.store.StoreFixture;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Puts, gets, deletions and batches. */
class ReadWriteTest {
    private static final byte[] A = bytes("a");
    private static final byte[] B = bytes("b");

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db = store.open();

    @Test
    void getGivesTheLastValueOrNull() {
        db.put(A, bytes("1"));
        db.put(A, bytes("2"));
        db.put(B, bytes("3"));
        db.delete(B);
        db.delete(bytes("absent"));

        assertThat(db.get(A)).isEqualTo(bytes("2"));
        assertThat(db.get(B)).isNull();
        assertThat(db.getAll(List.of(B, A, A))).containsExactly(null, bytes("2"), bytes("2"));
        assertThat(db.getAll(List.of())).isEmpty();
    }

    @Test
    void keysSortAsUnsignedBytesAndEmptyOnesAreOrdinary() {
        List<String> sorted = List.of("", "\0", "\0\0", "\177", "\200", "\377", "\377\0");
        sorted.reversed().forEach(key -> db.put(bytes(key), new byte[0]));

        assertThat(keysOf(db, KeyRange.all())).isEqualTo(sorted);
        assertThat(store.reopen().get(new byte[0])).isEmpty();
    }

    @Test
    void arraysStayTheCallers() {
        byte[] key = bytes("k");
        byte[] value = bytes("v");
        db.put(key, value);
        key[0] = 'l';
        WriteBatch batch = new WriteBatch().put(key, value);
        key[0] = 'm';
        value[0] = 'w';
        db.write(batch);
        db.get(bytes("k"))[0] = 'x';

        try (Cursor cursor = db.cursor(KeyRange.all())) {
            cursor.next();
            cursor.key()[0] = 'y';
            cursor.value()[0] = 'z';
            assertThat(text(cursor.key()) + text(cursor.value())).isEqualTo("kv");
        }
        assertThat(contents(db)).containsExactly(entry("k", "v"), entry("l", "v"));
    }

    @Test
    void batchIsAppliedInOrder() {
        db.write(new WriteBatch()
                .put(A, A)
                .put(B, A)
                .deleteRange(KeyRange.all())
                .put(B, B)
                .put(bytes("c"), A)
                .delete(bytes("c")));

        assertThat(contents(db)).containsExactly(entry("b", "b"));
        assertThat(StoreFixture.recover(store.fs().afterKill())).containsExactly(entry("b", "b"));
    }

    @Test
    void batchCanBeWrittenAgainAndCleared() {
        WriteBatch batch = new WriteBatch().put(A, A);
        db.write(batch);
        db.delete(A);
        db.write(batch);
        assertThat(batch.isEmpty()).isFalse();

        assertThat(batch.clear().deleteRange(range("a", "a")).isEmpty()).isTrue();
        db.write(batch, Durability.SYNC);
        assertThat(contents(db)).containsExactly(entry("a", "a"));
    }

    @Test
    void snapshotKeepsItsMomentThroughMerges() {
        db.put(A, bytes("old"));
        try (Snapshot snapshot = db.snapshot()) {
            db.deleteRange(KeyRange.all());
            db.put(B, bytes("new"));
            db.compact();

            assertThat(snapshot.getAll(List.of(A, B))).containsExactly(bytes("old"), null);
            assertThat(contents(snapshot)).containsExactly(entry("a", "old"));
            assertThat(contents(db)).containsExactly(entry("b", "new"));
        }
        db.compact();
        assertThat(db.stats().levels().getLast().entries()).isOne();
    }

    @Test
    void closingOneOfTwoSnapshotsOfAMomentTwiceLeavesTheOther() {
        db.put(A, A);
        Snapshot first = db.snapshot();
        Snapshot second = db.snapshot();
        first.close();
        first.close();
        db.delete(A);
        db.compact();

        assertThat(second.get(A)).isEqualTo(A);
    }
}
