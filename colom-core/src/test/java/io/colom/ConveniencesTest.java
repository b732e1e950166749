package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.TestClock;
import io.colom.testkit.store.Data;
import io.colom.testkit.store.Joiner;
import io.colom.testkit.store.Profiles;
import io.colom.testkit.store.StoreFixture;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

@HangGuard
class ConveniencesTest {
    private static final byte[] KEY = bytes("k");

    private final StoreFixture store = new StoreFixture();
    private final Colom db = store.open();

    @AfterEach
    void closeStore() {
        store.close();
    }

    @Test
    void transactLosesNoIncrementOfRivals() {
        db.put(KEY, bytes("0"));
        Task.startEach(8, _ -> {
                    for (int i = 0; i < 300; i++) {
                        db.transact(tx ->
                                tx.put(KEY, bytes(Integer.toString(Integer.parseInt(text(tx.get(KEY))) + 1))));
                    }
                })
                .forEach(Task::join);

        String total = db.transact(tx -> text(tx.get(KEY)));
        assertThat(total).isEqualTo("2400");
    }

    @Test
    void transactGivesUpInTheEndAndRepeatsNothingElse() {
        AtomicInteger calls = new AtomicInteger();
        assertThatThrownBy(() -> db.transact(tx -> {
                    tx.get(KEY);
                    db.put(KEY, Data.numbered("", calls.incrementAndGet()));
                    return tx.put(bytes("lost"), KEY);
                }))
                .isInstanceOf(ConflictException.class);
        assertThatThrownBy(() -> db.transact(tx -> {
                    tx.put(bytes("lost"), Data.numbered("", calls.incrementAndGet()));
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);

        assertThat(calls).hasValue(101);
        assertThat(db.get(bytes("lost"))).isNull();
        assertThat(db.stats().openSnapshots()).isZero();
    }

    @Test
    void batchKnowsItsSize() {
        WriteBatch batch = new WriteBatch().put(KEY, new byte[100]).delete(KEY);
        db.write(batch);
        assertThat(batch.count()).isEqualTo(2);
        assertThat(batch.sizeBytes()).isEqualTo(db.stats().writtenBytes()).isBetween(102L, 120L);
        assertThat(batch.clear().sizeBytes()).isZero();
    }

    @Test
    void toBuilderKeepsEverySettingAndChangesNoOther() {
        Options first = Options.builder()
                .memoryBudget(8 << 20)
                .memtableBytes(1 << 20)
                .tieredLevels(1)
                .durability(Durability.SYNC)
                .formats(FormatPolicy.all(Format.VEST))
                .costProfile(Profiles.HASTY)
                .spaceWeight(1)
                .filter(Filter.NONE)
                .compression(false)
                .createIfMissing(false)
                .readOnly(true)
                .jmxName("j")
                .mergeRate(1 << 20)
                .clock(new TestClock(1))
                .prefixFilter("k", 1)
                .queryThreads(77)
                .publishStats(false)
                .listener(_ -> {})
                .build();
        Options.Builder changed = first.toBuilder().prefixFilter("other", 2);

        assertThat(first.toBuilder().build())
                .usingRecursiveComparison()
                .ignoringFields("shape.formats", "tuning.profile")
                .isEqualTo(first);
        assertThat(first.toBuilder()).usingRecursiveComparison().isNotEqualTo(changed);
        assertThat(first.toSettings().keyspaceOptions()).containsOnlyKeys("k");
        assertThat(Options.builder().build().toBuilder()
                        .memoryBudget(4 << 20)
                        .build()
                        .toSettings()
                        .shape()
                        .memtableBytes())
                .isEqualTo(1 << 20);
    }

    @Test
    void belowPagesBackwardsAndOnlyNarrows() {
        List.of("a", "b", "b1", "b2", "c").forEach(key -> db.put(bytes(key), KEY));
        KeyRange range = KeyRange.prefix(bytes("b"));

        assertThat(Data.keysBackwards(db, range.below(bytes("b2")))).containsExactly("b1", "b");
        assertThat(range.below(bytes("z"))).isEqualTo(range);
        assertThat(Data.keysBackwards(db, range.below(bytes("a")))).isEmpty();
    }

    @Test
    void keyspaceGetsAnOperatorAtRunTime() {
        Keyspace early = db.keyspace("early");
        db.keyspace("early", MergeOperator.append(bytes("+")));
        Keyspace own = db.keyspace("own", new Joiner());
        for (String item : List.of("a", "b")) {
            early.merge(KEY, bytes(item));
            own.merge(KEY, bytes(item));
        }
        String joined = text(own.get(KEY));
        db.table("t", Schema.builder().key("id", Type.INT).build());

        assertThatIllegalArgumentException().isThrownBy(() -> db.keyspace("early", new Joiner()));
        assertThatIllegalArgumentException().isThrownBy(() -> db.keyspace("t", new Joiner()));
        assertThat(text(early.get(KEY))).isEqualTo("a+b");
        Colom reopened = store.reopen();
        assertThat(text(reopened.keyspace("early").get(KEY))).isEqualTo("a+b");
        assertThat(text(reopened.keyspace("own", new Joiner()).get(KEY)))
                .isEqualTo(joined)
                .contains("a", "b");
    }
}
