package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.keysOf;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.store.InBothFormats;
import io.colom.testkit.store.Joiner;
import io.colom.testkit.store.StoreFixture;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Merge operators and filters. The model test mixes them with everything else. */
class MergeOperatorTest extends InBothFormats {
    private static final byte[] KEY = bytes("k");

    @Test
    void addIsLittleEndianAndWrapsAroundWhereverItsOperandsLie() {
        openWith(MergeOperator.add());
        db.put(KEY, number(Long.MAX_VALUE));
        db.compact();
        db.merge(KEY, number(1));
        db.flush();
        db.write(new WriteBatch().merge(KEY, new byte[] {2, 1, 0, 0, 0, 0, 0, 0}));

        assertThat(db.get(KEY)).isEqualTo(number(Long.MIN_VALUE + 258));
        db.compact();
        assertThat(db.get(KEY)).isEqualTo(number(Long.MIN_VALUE + 258));
        assertThat(storedEntries()).isOne();
    }

    @Test
    void longChainsKeepTheirOrder() {
        openWith(MergeOperator.append());
        db.put(KEY, bytes("<"));
        db.compact();
        StringBuilder expected = new StringBuilder("<");
        for (int i = 0; i < 5000; i++) {
            db.merge(KEY, bytes(i + ";"));
            expected.append(i).append(';');
        }

        assertThat(get("k")).isEqualTo(expected.toString());
        db.flush();
        assertThat(storedEntries()).as("the put, and one operand for all").isEqualTo(2);
        assertThat(get("k")).isEqualTo(expected.toString());
    }

    @Test
    void readsOfABusyKeyApplyFewOperandsAndLeaveEverySnapshotRight() {
        AtomicLong applied = new AtomicLong();
        openWith(new Joiner() {
            @Override
            public byte[] apply(byte[] key, byte[] value, List<byte[]> operands) {
                applied.addAndGet(operands.size());
                return super.apply(key, value, operands);
            }
        });
        Map<Snapshot, String> past = new HashMap<>();
        for (int count = 1; count <= 500; count++) {
            db.merge(KEY, bytes("x"));
            assertThat(get("k")).hasSize(2 * count - 1);
            if (count % 8 == 0) {
                past.put(db.snapshot(), get("k"));
            }
        }

        assertThat(applied).hasValueLessThan(500 * 16);
        for (Runnable settling : List.<Runnable>of(() -> {}, db::flush)) {
            settling.run();
            past.forEach(
                    (snapshot, value) -> assertThat(text(snapshot.get(KEY))).isEqualTo(value));
        }
        past.keySet().forEach(Snapshot::close);
    }

    @Test
    void builtInOperatorNeedNotBeGivenAgain() {
        openWith(MergeOperator.append(bytes("|"))).merge(KEY, bytes("a"));

        open().merge(KEY, bytes("b"));

        assertThat(get("k")).isEqualTo("a|b");
    }

    @Test
    void anotherOperatorIsRefusedAndChangesNothing() {
        openWith(new Joiner()).merge(KEY, bytes("a"));
        store.close();
        Map<String, String> files = store.fs().dump(StoreFixture.FOLDER);

        assertThatThrownBy(() -> openWith(MergeOperator.add()))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("'default'", "'joiner'", "'colom.add'");
        assertThat(store.fs().dump(StoreFixture.FOLDER)).isEqualTo(files);
    }

    @Test
    void withoutItsOperatorOnlyTheReadsThatNeedItThrow() {
        openWith(new Joiner()).put(KEY, bytes("a"));
        db.put(bytes("plain"), bytes("p"));
        db.compact();
        db.merge(KEY, bytes("b"));

        open().merge(KEY, bytes("c"));
        db.compact();

        assertThat(get("plain")).isEqualTo("p");
        assertThat(keysOf(db, KeyRange.all())).containsExactly("k", "plain");
        assertThatThrownBy(() -> db.get(KEY))
                .isExactlyInstanceOf(ColomException.class)
                .hasMessageContaining("'joiner'");
        assertThatThrownBy(() -> contents(db)).hasMessageContaining("'joiner'");
        openWith(new Joiner());
        assertThat(get("k")).isEqualTo("a,b,c");
    }

    @Test
    void operatorThatSpoilsItsArgumentsAndThrowsLosesNothing() {
        openWith(new Joiner() {
            @Override
            public byte[] apply(byte[] key, byte[] value, List<byte[]> operands) {
                Stream.concat(Stream.of(key, value), operands.stream()).forEach(bytes -> Arrays.fill(bytes, (byte) 0));
                throw new Error("broken");
            }
        });
        db.put(KEY, bytes("a"));
        db.merge(KEY, bytes("b"));

        db.compact();

        assertThatThrownBy(() -> db.get(KEY))
                .isExactlyInstanceOf(ColomException.class)
                .hasMessageContainingAll("joiner", "broken")
                .hasCauseExactlyInstanceOf(Error.class);
        db.put(bytes("writable"), KEY);
        openWith(new Joiner());
        assertThat(get("k")).isEqualTo("a,b");
    }

    @Test
    void operandsThatCouldNeverBeAppliedAreRefusedWithTheirBatch() {
        Keyspace other = openWith(MergeOperator.add()).keyspace("other");

        assertThatThrownBy(() -> db.write(new WriteBatch().put(KEY, KEY).merge(KEY, bytes("1"))))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("8 bytes");
        assertThatThrownBy(() -> other.merge(KEY, number(1)))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("'other' has no merge operator");
        assertThat(contents(db)).isEmpty();
    }

    @Test
    void addingToAValueThatIsNoNumberThrowsUntilItIsOverwritten() {
        openWith(MergeOperator.add()).put(KEY, bytes("text"));
        db.merge(KEY, number(1));
        db.compact();

        assertThatThrownBy(() -> db.get(KEY))
                .isExactlyInstanceOf(ColomException.class)
                .hasMessageContaining("4 bytes");
        db.put(KEY, number(7));
        assertThat(db.get(KEY)).isEqualTo(number(7));
    }

    @Test
    void tableTakesNoOperator() {
        open(builder -> builder.mergeOperator("t", MergeOperator.add()));

        assertThatThrownBy(
                        () -> db.table("t", Schema.builder().key("id", Type.INT).build()))
                .hasMessageContaining("'t' is a table");
        assertThat(db.tables()).isEmpty();
    }

    @Test
    void updateOfARowRefusesWhatDoesNotFit() {
        Table table = open().table(
                        "t",
                        Schema.builder()
                                .key("id", Type.INT)
                                .column("n", Type.LONG)
                                .build());

        assertThatThrownBy(() -> table.update(Map.of("id", 2), 1)).hasMessageContaining("part of the key");
        assertThatThrownBy(() -> table.update(Map.of("m", 2), 1)).hasMessageContaining("no column 'm'");
        assertThatThrownBy(() -> table.update(Map.of("n", "two"), 1)).hasMessageContaining("cannot hold");
        assertThatThrownBy(() -> table.update(Map.of("n", 2, "N", 3), 1)).hasMessageContaining("given twice");
        assertThat(table.get(1)).isNull();
    }

    @Test
    void filterDeletesWithoutUncoveringOlderValuesOrChangingSnapshots() {
        open(builder -> builder.mergeFilter("default", (_, value) -> text(value).equals("stale")));
        db.put(KEY, bytes("older"));
        db.put(bytes("seen"), bytes("stale"));
        try (Snapshot snapshot = db.snapshot()) {
            db.compact();
            db.put(KEY, bytes("stale"));
            db.compact();

            assertThat(contents(db)).isEqualTo(Map.of("seen", "stale"));
            assertThat(contents(snapshot)).isEqualTo(Map.of("k", "older", "seen", "stale"));
        }
        db.compact();
        assertThat(storedEntries()).isZero();
    }

    @Test
    void compactShowsTheFilterEveryEntryAndKeepsThoseOnWhichItThrows() {
        fill(open(), "k", 5000, 20);
        db.compact();
        open(builder -> builder.mergeFilter("default", (key, _) -> 1 / (key[key.length - 1] - '0') == 0));

        db.compact();

        assertThat(keysOf(db, KeyRange.all())).hasSize(1000).allMatch(key -> key.endsWith("0") || key.endsWith("1"));
    }

    private Colom openWith(MergeOperator operator) {
        return open(builder -> builder.mergeOperator("default", operator));
    }
}
