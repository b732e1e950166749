package io.colom.tests.contract;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.range;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.FormatPolicy;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.Options;
import io.colom.Resources;
import io.colom.WriteBatch;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is just within a limit works; what is beyond one, or null, is refused by name and changes nothing. */
class LimitsTest {
    private static final byte[] KEY = bytes("k");

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db = store.open();

    @Test
    void greatestKeyWorksEverywhere() {
        byte[] greatest = bytes("\377".repeat(64 << 10));
        db.put(greatest, KEY);
        db.deleteRange(KeyRange.all().after(greatest));
        db.deleteRange(KeyRange.before(greatest));
        assertThat(StoreFixture.recover(store.fs().afterKill())).containsOnlyKeys(text(greatest));
        db.compact();

        try (Cursor cursor = db.cursor(KeyRange.prefix(greatest))) {
            assertThat(cursor.seekFloor(greatest)).isTrue();
            assertThat(cursor.next()).isFalse();
        }
        db.deleteRange(KeyRange.from(greatest));
        assertThat(contents(store.reopen())).isEmpty();
    }

    @Test
    void longerKeyIsRefusedEverywhere() {
        byte[] key = new byte[(64 << 10) + 1];
        Cursor cursor = db.cursor(KeyRange.all());

        assertRefused(
                IllegalArgumentException.class,
                "64 KiB",
                () -> db.put(key, KEY),
                () -> db.get(key),
                () -> db.getAll(List.of(key)),
                () -> db.delete(key),
                () -> new WriteBatch().put(key, KEY),
                () -> new WriteBatch().delete(key),
                () -> cursor.seek(key),
                () -> cursor.seekFloor(key),
                () -> KeyRange.prefix(key),
                () -> KeyRange.of(KEY, key),
                () -> KeyRange.all().after(key));
    }

    @Test
    void valueOver256MiBIsRefused() {
        byte[] value = new byte[(256 << 20) + 1];
        WriteBatch batch = new WriteBatch();

        assertRefused(IllegalArgumentException.class, "256 MiB", () -> db.put(KEY, value), () -> batch.put(KEY, value));
        assertThat(batch.isEmpty()).isTrue();
    }

    @Test
    void batchOver1GiBIsRefused() throws IOException {
        assertThat(ChildJvm.output(ChildJvm.start(
                        List.of("-Xmx5g", "-cp", System.getProperty("java.class.path"), FillsABatch.class.getName()))))
                .startsWith("3 fit: a batch may hold at most 1 GiB");
    }

    /** Needs more heap than the tests have. */
    static final class FillsABatch {
        public static void main(String[] arguments) {
            byte[] greatest = new byte[256 << 20];
            WriteBatch batch = new WriteBatch();
            int fit = 0;
            try {
                for (; fit < 5; fit++) {
                    batch.put(new byte[1], greatest);
                }
            } catch (IllegalArgumentException e) {
                System.out.print(fit + " fit: " + e.getMessage());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 7})
    void valueLargerThanTheBudgetWorks(int firstColumnarLevel) {
        Colom small = store.open(
                options -> options.memoryBudget(1 << 20).formats(FormatPolicy.columnarFrom(firstColumnarLevel)));
        Map<String, String> expected = Map.of("a", "before", "k", text(noise(1, 3 << 20)), "z", "\0".repeat(3 << 20));
        new TreeMap<>(expected).forEach((key, value) -> small.put(bytes(key), bytes(value)));

        assertThat(expected.equals(StoreFixture.recover(store.fs().afterKill())))
                .as("after a crash")
                .isTrue();
        small.compact();
        assertThat(expected.equals(contents(small))).as("after a merge").isTrue();
        assertThat(store.reopen().get(KEY)).isEqualTo(noise(1, 3 << 20));
    }

    @Test
    void reversedRangeIsRefused() {
        assertRefused(IllegalArgumentException.class, "reversed", () -> db.deleteRange(range("b", "a")));
    }

    @Test
    void nullIsRefusedByName() {
        Cursor cursor = db.cursor(KeyRange.all());
        Class<NullPointerException> type = NullPointerException.class;

        assertRefused(
                type,
                "the key is null",
                () -> db.put(null, KEY),
                () -> db.get(null),
                () -> db.delete(null),
                () -> cursor.seek(null),
                () -> cursor.seekFloor(null),
                () -> db.getAll(Arrays.asList(KEY, null)),
                () -> KeyRange.of(KEY, null),
                () -> KeyRange.from(null),
                () -> KeyRange.all().after(null),
                () -> new WriteBatch().delete(null));
        assertRefused(type, "the value is null", () -> db.put(KEY, null), () -> new WriteBatch().put(KEY, null));
        assertRefused(
                type,
                "the range is null",
                () -> db.cursor(null),
                () -> db.deleteRange(null),
                () -> new WriteBatch().deleteRange(null));
        assertRefused(
                type,
                "the keyspace is null",
                () -> db.snapshot().of((Keyspace) null),
                () -> new WriteBatch().put(null, KEY, KEY));
        assertRefused(type, "the folder is null", () -> db.checkpoint(null), () -> Colom.open(null));
        assertRefused(type, "the options are null", () -> Colom.open(StoreFixture.FOLDER, null));
        assertRefused(type, "the batch is null", () -> db.write(null));
        assertRefused(type, "the name is null", () -> db.keyspace(null));
        assertRefused(type, "keys is null", () -> db.getAll(null));
        assertRefused(
                type,
                "the durability is null",
                () -> db.write(new WriteBatch().put(KEY, KEY), null),
                () -> Options.builder().durability(null));
        assertRefused(
                type,
                "format",
                () -> FormatPolicy.all(null),
                () -> Options.builder().formats(null));
    }

    @Test
    void optionsBeyondTheirLimitsAreRefused() {
        Class<IllegalArgumentException> type = IllegalArgumentException.class;

        assertRefused(
                type,
                "0 to 7",
                () -> Options.builder().tieredLevels(8),
                () -> Options.builder().tieredLevels(-1),
                () -> FormatPolicy.columnarFrom(8));
        assertRefused(type, "1 to 7", FormatPolicy::perLevel);
        assertRefused(type, "threads", () -> Resources.of(1 << 20, 0));
        assertRefused(type, "8 KiB to 1 GiB", () -> Options.builder().memtableBytes(100));
        assertRefused(
                type,
                "budget",
                () -> Options.builder().memoryBudget(0),
                () -> Options.builder()
                        .memoryBudget(1 << 20)
                        .memtableBytes(1 << 20)
                        .build(),
                () -> Options.builder()
                        .memoryBudget(1 << 20)
                        .resources(Resources.of(1 << 20, 1))
                        .build());
    }

    private void assertRefused(Class<? extends Throwable> type, String cause, ThrowingCallable... calls) {
        Map<String, String> before = store.fs().dump(StoreFixture.FOLDER);

        assertThat(calls)
                .allSatisfy(call -> assertThatThrownBy(call).isInstanceOf(type).hasMessageContaining(cause));
        assertThat(store.fs().dump(StoreFixture.FOLDER)).isEqualTo(before);
        assertThat(contents(db)).isEmpty();
        db.sync();
    }
}
