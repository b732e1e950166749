package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.store.StoreFixture;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A cursor that crosses long stretches of one run still meets every newer write, and stops at its bounds. */
class StretchTest {
    private static final int KEYS = 20_000;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final NavigableMap<byte[], byte[]> model = new TreeMap<>(Arrays::compareUnsigned);
    private final Random random = new Random(1);

    @Test
    void walksInBothDirectionsMatchASortedMap() {
        Colom db = store.openWithoutThreads(options -> options.formats(FormatPolicy.all(Format.VEST)));
        for (int i = 0; i < KEYS; i += 2) {
            put(db, i, "old");
        }
        db.compact();
        for (int layer = 0; layer < 3; layer++) {
            db.flush();
            for (int i = 0; i < 100; i++) {
                put(db, random.nextInt(KEYS), "layer " + layer);
                byte[] gone = numbered("k", random.nextInt(KEYS));
                db.delete(gone);
                model.remove(gone);
            }
            for (int i = 0; i < 60; i++) {
                int from = random.nextInt(KEYS);
                walk(db, numbered("k", from), numbered("k", from + 1 + random.nextInt(600)));
            }
            walk(db, new byte[0], bytes("l"));
        }
    }

    private void put(Colom db, int number, String value) {
        db.put(numbered("k", number), bytes(value + number));
        model.put(numbered("k", number), bytes(value + number));
    }

    /** Walks from one end until it falls off either, and now and then turns round for a few steps. */
    private void walk(Colom db, byte[] start, byte[] end) {
        NavigableMap<byte[], byte[]> range = model.subMap(start, true, end, false);
        boolean ascends = random.nextBoolean();
        try (Cursor cursor = db.cursor(KeyRange.of(start, end))) {
            Map.Entry<byte[], byte[]> expected = ascends ? range.firstEntry() : range.lastEntry();
            boolean found = ascends ? cursor.first() : cursor.last();
            for (int step = 1; expected != null; step++) {
                assertThat(found).isTrue();
                assertThat(cursor.key()).isEqualTo(expected.getKey());
                assertThat(cursor.value()).isEqualTo(expected.getValue());
                boolean forwards = ascends == (step % 90 < 80);
                expected = forwards ? range.higherEntry(expected.getKey()) : range.lowerEntry(expected.getKey());
                found = forwards ? cursor.next() : cursor.previous();
            }
            assertThat(found).isFalse();
        }
    }
}
