package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;

import io.colom.testkit.store.StoreFixture;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Keyspaces are maps of their own that share batches and snapshots. */
class KeyspaceTest {
    private static final byte[] KEY = bytes("k");

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db = store.open();
    private final Keyspace users = db.keyspace("users");

    @Test
    void writesStayInTheirKeyspace() {
        db.write(new WriteBatch().put(users, KEY, bytes("user")).put(KEY, bytes("plain")));
        db.keyspace("emptied").put(KEY, KEY);
        db.keyspace("emptied").deleteRange(KeyRange.all());

        Colom reopened = store.reopen();
        assertThat(reopened.keyspaces()).containsExactly("default", "emptied", "users");
        assertThat(contents(reopened.keyspace("default"))).containsExactly(entry("k", "plain"));
        assertThat(contents(reopened.keyspace("users"))).containsExactly(entry("k", "user"));
        assertThat(contents(reopened.keyspace("emptied"))).isEmpty();
    }

    @Test
    void creationIsDurableAtOnce() {
        try (StoreFixture crashed = new StoreFixture(store.fs().afterWorstPowerLoss())) {
            assertThat(crashed.open().keyspaces()).containsExactly("default", "users");
        }
    }

    @Test
    void snapshotReadsAnyKeyspaceAndALaterOneIsEmpty() {
        users.put(KEY, bytes("old"));
        try (Snapshot snapshot = db.snapshot()) {
            users.put(KEY, bytes("new"));
            db.keyspace("later").put(KEY, KEY);
            db.compact();

            assertThat(snapshot.get(KEY)).isNull();
            assertThat(snapshot.of(users).get(KEY)).isEqualTo(bytes("old"));
            assertThat(contents(snapshot.of(db.keyspace("later")))).isEmpty();
        }
    }

    @Test
    void keyspaceOfAnotherStoreIsRefused() {
        try (StoreFixture other = new StoreFixture()) {
            Keyspace foreign = other.open().keyspace("users");
            WriteBatch batch = new WriteBatch().put(foreign, KEY, KEY);

            assertThat(users).isEqualTo(db.keyspace("users")).isNotEqualTo(foreign);
            assertThatIllegalArgumentException().isThrownBy(() -> db.write(batch));
            assertThatIllegalArgumentException().isThrownBy(() -> batch.delete(users, KEY));
            assertThatIllegalArgumentException().isThrownBy(() -> db.snapshot().of(foreign));
            assertThat(users.get(KEY)).isNull();

            db.write(batch.clear().put(users, KEY, KEY));
            assertThat(users.get(KEY)).isEqualTo(KEY);
        }
    }

    @Test
    void nameHasOneTo255CharactersOfUnicode() {
        String longest = "\u20ac".repeat(255);
        db.keyspace(longest);
        for (String bad : List.of("", longest + "x", "\ud800")) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> db.keyspace(bad))
                    .withMessageContaining("name");
        }

        assertThat(store.reopen().keyspaces()).containsExactly("default", "users", longest);
    }
}
