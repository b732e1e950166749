package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.keysOf;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.range;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.testkit.store.Data;
import io.colom.testkit.store.InBothFormats;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Reads that leave alone what they do not need. Damage to those parts shows that they do. */
class SparingReadsTest extends InBothFormats {
    @Test
    void bufferThatIsTooSmallIsLeftAsItIs() {
        open().put(bytes("key"), bytes("value"));
        db.flush();
        byte[] buffer = bytes("......");

        assertThat(db.get(bytes("key"), buffer, 2)).isEqualTo(5);
        assertThat(db.get(bytes("absent"), buffer, 0)).isEqualTo(-1);
        assertThat(text(buffer)).isEqualTo("......");
        assertThat(db.get(bytes("key"), buffer, 1)).isEqualTo(5);
        assertThat(text(buffer)).isEqualTo(".value");
        assertThatThrownBy(() -> db.get(bytes("key"), buffer, 7)).hasMessageContaining("outside the buffer");
    }

    @Test
    void getAllTakesKeysInAnyOrderAndTwice() {
        fill(open(), "k", 3000, 30);
        db.compact();
        db.delete(numbered("k", 5));
        List<byte[]> keys = new Random(1)
                .ints(2000, 0, 3100)
                .mapToObj(n -> numbered("k", n))
                .toList();

        assertThat(db.getAll(keys).stream().map(Data::text))
                .containsExactlyElementsOf(
                        keys.stream().map(key -> text(db.get(key))).toList());
    }

    @Test
    void passOverKeysNeverTouchesVestsValues() throws IOException {
        fill(open(builder -> builder.formats(FormatPolicy.all(Format.VEST))), "k", 200, 1000);
        damageAt(text(noise(100, 1000)));

        try (Colom damaged = reopen()) {
            assertThat(keysOf(damaged, KeyRange.all())).hasSize(200);
            assertThatThrownBy(() -> contents(damaged)).isInstanceOf(CorruptionException.class);
        }
    }

    @Test
    void prefixCursorSkipsARunThatLacksItsPrefix() throws IOException {
        open(builder -> builder.prefixFilter("default", 2).compression(false).largeValueBytes(Integer.MAX_VALUE));
        db.put(bytes("aa"), bytes("first"));
        db.put(bytes("cc-1"), bytes("needle"));
        db.put(bytes("cc-2"), new byte[20_000]);
        damageAt("needle");

        try (Colom damaged = reopen()) {
            assertThat(keysOf(damaged, KeyRange.prefix(bytes("bb")))).isEmpty();
            assertThat(keysOf(damaged, range("bb-1", "bb-9"))).isEmpty();
            assertThatThrownBy(() -> keysOf(damaged, KeyRange.prefix(bytes("b"))))
                    .isInstanceOf(CorruptionException.class);
        }
    }

    @Test
    void runThatLacksAPrefixStillDeletesIt() {
        open(builder -> builder.prefixFilter("default", 2)).put(bytes("bb-1"), bytes("old"));
        db.compact();
        db.deleteRange(range("a", "c"));
        db.flush();

        assertThat(keysOf(db, KeyRange.prefix(bytes("bb")))).isEmpty();
    }

    private void damageAt(String content) throws IOException {
        store.close();
        Map.Entry<String, String> run = store.fs().dump(StoreFixture.FOLDER).entrySet().stream()
                .filter(file -> file.getValue().contains(content))
                .findFirst()
                .orElseThrow();
        byte[] bytes = bytes(run.getValue());
        bytes[run.getValue().indexOf(content)] ^= 1;
        store.fs().overwrite(StoreFixture.FOLDER.resolve(run.getKey()), bytes);
    }

    private Colom reopen() {
        open();
        return store.release();
    }
}
