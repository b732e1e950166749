package io.colom.kafka;

import static io.colom.kafka.Task.bytes;
import static io.colom.kafka.Task.key;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.table.Type;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.VersionedBytesStore;
import org.apache.kafka.streams.state.WindowStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What stores keep on disk. Released stores hold just this, so a change here would misread or rebuild them. */
class StoredFormTest {
    private static final Duration HOUR = Duration.ofHours(1);
    /** In the second segment of a store that keeps an hour. */
    private static final long TIME = 0x20_0000;

    @TempDir
    Path folder;

    @Test
    void keyValueStoreWithItsCheckpoint() {
        Task task = new Task(folder, Map.of());
        KeyValueStore<Bytes, byte[]> store = task.open(ColomStores.keyValueStore("s"));
        task.process(41);
        store.put(key("k"), bytes("v"));
        store.commit(Map.of(Task.CHANGELOG, 7L));
        store.close();

        assertHolds("default", "6b", "76");
        assertHolds(
                "~checkpoint",
                "",
                "01 0000000c" + hex("PLAIN values") + "00"
                        + "00000001 00000009" + hex("changelog") + "00000000 0000000000000007"
                        + "00000001 00000005" + hex("input") + "00000000 0000000000000029");
    }

    @Test
    void tableStore() throws IOException {
        new Task(folder, Map.of())
                .open(ColomStores.timestampedTableStore("s", Serdes.String(), Serdes.String())
                        .column("price", Type.decimal(15, 2), (_, _) -> null))
                .close();

        assertThat(layout())
                .isEqualTo("TIMESTAMPED values with the table"
                        + " (_key BYTES, _timestamp TIMESTAMP, price DECIMAL(15,2); key _key)");
    }

    @Test
    void windowStore() throws IOException {
        WindowStore<Bytes, byte[]> store = new Task(folder, Map.of())
                .open(WindowSupplier.of(
                        WindowSpec.of("s", DslStoreFormat.HEADERS, HOUR, HOUR, true, WindowSpec.Emitter.NONE)));
        store.put(key("k"), bytes("v"), TIME);
        store.close();

        assertThat(layout()).isEqualTo("HEADERS windows in segments of 1800000 ms");
        assertHolds("default", "0000000000000001 6b 0000000000200000 00000001", "76");
    }

    @Test
    void sessionStoreWithItsIndex() throws IOException {
        SessionStore<Bytes, byte[]> store = new Task(folder, Map.of()).open(SessionSupplier.of("s", false, HOUR, true));
        store.put(new Windowed<>(key("k"), new SessionWindow(5, TIME)), bytes("v"));
        store.close();

        assertThat(layout()).isEqualTo("PLAIN sessions in segments of 1800000 ms, indexed by time");
        assertHolds("default", "0000000000000001 6b 0000000000200000 0000000000000005", "76");
        assertHolds("by-time", "0000000000200000 0000000000000005 6b", "76");
    }

    @Test
    void versionedStore() throws IOException {
        VersionedBytesStore store =
                (VersionedBytesStore) new Task(folder, Map.of()).open(ColomStores.versionedKeyValueStore("s", HOUR));
        store.put(key("k"), bytes("v"), TIME);
        store.put(key("k"), null, TIME - 1);
        store.close();

        assertThat(layout()).isEqualTo("versions in segments of 1800000 ms");
        assertHolds("latest", "6b", "0000000000200000 76");
        assertHolds("default", "0000000000000001 6b 0000000000200000 00000000", "ffffffffffe00000");
    }

    private String layout() throws IOException {
        try (Colom db = Colom.open(folder.resolve("colom/s"))) {
            return Checkpoint.decode(db.keyspace(Ledger.KEYSPACE).get(Ledger.KEY))
                    .layout();
        }
    }

    /** Its only entry, in hex that may have spaces. */
    private void assertHolds(String keyspace, String key, String value) {
        try (Colom db = Colom.open(folder.resolve("colom/s"));
                Cursor cursor = db.keyspace(keyspace).cursor(KeyRange.all())) {
            assertThat(cursor.next()).isTrue();
            assertThat(HexFormat.of().formatHex(cursor.key())).isEqualToIgnoringWhitespace(key);
            assertThat(HexFormat.of().formatHex(cursor.value())).isEqualToIgnoringWhitespace(value);
            assertThat(cursor.next()).isFalse();
        }
    }

    private static String hex(String text) {
        return HexFormat.of().formatHex(bytes(text));
    }
}
