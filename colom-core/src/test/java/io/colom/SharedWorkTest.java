package io.colom;

import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.Task;
import io.colom.testkit.store.StoreFixture;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Flushes and merges are cut by key range, and shared among the threads that are free or waiting. */
class SharedWorkTest {
    @AutoClose
    private final StoreFixture store = new StoreFixture();

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void slicesLoseNothingOfPutsDeletionsRangesAndSnapshots(int threads) {
        Colom db = store.open(options -> options.resources(Resources.of(16 << 20, threads))
                .memtableBytes(64 << 10)
                .largeValueBytes(200));
        Random random = new Random(threads);
        NavigableMap<String, String> expected = new TreeMap<>();
        for (int round = 0; round < 6; round++) {
            NavigableMap<String, String> before = new TreeMap<>(expected);
            try (Snapshot snapshot = db.snapshot()) {
                for (int i = 0; i < 6000; i++) {
                    int key = random.nextInt(9000);
                    if (i % 100 == 0) {
                        byte[] end = numbered("k", key + random.nextInt(1, 80));
                        db.deleteRange(KeyRange.of(numbered("k", key), end));
                        expected.subMap(text(numbered("k", key)), text(end)).clear();
                    } else if (i % 10 == 0) {
                        db.delete(numbered("k", key));
                        expected.remove(text(numbered("k", key)));
                    } else {
                        byte[] value = new byte[random.nextInt(240)];
                        random.nextBytes(value);
                        db.put(numbered("k", key), value);
                        expected.put(text(numbered("k", key)), text(value));
                    }
                }
                db.compact();
                assertThat(contents(snapshot)).isEqualTo(before);
            }
            assertThat(contents(db)).isEqualTo(expected);
        }
    }

    @Test
    void anIdleThreadSharesTheMergeThatACallerWaitsFor() {
        Set<Thread> merging = ConcurrentHashMap.newKeySet();
        Colom db = store.open(options -> options.resources(Resources.of(16 << 20, 3))
                .memtableBytes(256 << 10)
                .compression(false)
                .mergeFilter("default", (_, _) -> {
                    merging.add(Thread.currentThread());
                    Task.waitUntil(() -> merging.size() > 1);
                    return false;
                }));
        for (int run = 0; run < 3; run++) {
            for (int i = 0; i < 150; i++) {
                db.put(numbered("k", 3 * i + run), new byte[1000]);
            }
            db.flush();
        }
        db.awaitMerges();
        db.compact();

        assertThat(merging).hasSizeGreaterThan(1);
        assertThat(contents(db)).hasSize(450);
    }
}
