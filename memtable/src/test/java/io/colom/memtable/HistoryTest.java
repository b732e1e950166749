package io.colom.memtable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.foreign.Arena;
import org.junit.jupiter.api.Test;

class HistoryTest {
    @Test
    void anyOfAMillionEntriesIsReachedInAFewDozenHops() {
        int count = 1_000_000;
        try (Slabs slabs = new Slabs(Arena.ofShared())) {
            History history = new History(slabs);
            int list = History.EMPTY;
            for (int i = 1; i <= count; i++) {
                list = history.push(list, 2L * i, i);
            }
            for (int snapshot = 0; snapshot < 2 * count; snapshot += 997) {
                assertEquals(snapshot / 2 * 2, history.newestUpTo(list, snapshot));
                int wanted = history.oldestAfter(list, snapshot);
                assertEquals(snapshot / 2 + 1, history.payload(wanted));
                int hops = 0;
                for (int entry = list; entry != wanted; entry = history.hop(entry, snapshot)) {
                    hops++;
                }
                assertThat(hops).isLessThan(60);
            }
        }
    }
}
