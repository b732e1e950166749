package io.colom;

import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.filesOf;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.Task;
import io.colom.testkit.store.StoreFixture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Deleted space comes back without another write, and without a reopening. */
class ReclaimTest {
    private static final int ENTRIES = 2000;
    private static final int VALUE_BYTES = 1000;
    private static final int LITTLE_BYTES = ENTRIES * VALUE_BYTES / 20;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private static void fillAndDelete(Colom db, boolean asRange) {
        fill(db, "k", ENTRIES, VALUE_BYTES);
        db.flush();
        if (asRange) {
            db.deleteRange(KeyRange.all());
        } else {
            IntStream.range(0, ENTRIES).forEach(i -> db.delete(numbered("k", i)));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void awaitingMergesFreesIt(boolean asRange) {
        Colom db = store.openWithoutThreads(options -> options);
        fillAndDelete(db, asRange);

        db.awaitMerges();

        assertThat(store.fs().usedBytes()).isLessThan(LITTLE_BYTES);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void idleStoreFreesIt(boolean asRange) {
        Colom db = store.open();
        fillAndDelete(db, asRange);

        Task.waitUntil(() -> store.fs().usedBytes() < ENTRIES * VALUE_BYTES / 10);

        assertThat(contents(db)).isEmpty();
    }

    @Test
    void closingDropsTheFilesThatARangeHides() {
        fillAndDelete(store.openWithoutThreads(options -> options), true);

        store.close();

        assertThat(store.fs().usedBytes()).isLessThan(LITTLE_BYTES);
    }

    @Test
    void fewDeletionsCauseNoFlush() {
        Colom db = store.openWithoutThreads(options -> options);
        fill(db, "k", ENTRIES, VALUE_BYTES);
        db.flush();
        db.delete(numbered("k", 1));
        db.deleteRange(KeyRange.of(numbered("k", 5), numbered("k", 9)));

        db.awaitMerges();

        assertThat(filesOf(db)).isOne();
    }
}
