package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.WindowStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keys whose bytes look like times, which mix with the entries of the keys that they begin with. */
class AwkwardKeysTest {
    private static final Duration FOR_EVER = Duration.ofMillis(Long.MAX_VALUE);
    private static final long[] TIMES = {0, 1, 255, 256, 1L << 56, (1L << 62) - 1, 1L << 62, Long.MAX_VALUE - 1};

    private final Random random = new Random(2);

    private record Entry(Bytes key, long time) {}

    @Test
    void scansFindJustWhatIsInRange(@TempDir Path folder) {
        WindowStore<Bytes, byte[]> store =
                new Task(folder, Map.of()).open(ColomStores.windowStore("s", FOR_EVER, Duration.ofMillis(1), false));
        Set<Entry> model = new HashSet<>();
        for (int i = 0; i < 400; i++) {
            Entry entry = new Entry(key(), time());
            store.put(entry.key, new byte[0], entry.time);
            model.add(entry);
        }
        for (int i = 0; i < 1000; i++) {
            Bytes from = key();
            Bytes to = random.nextBoolean() ? from : key();
            long earliest = time();
            long latest = random.nextBoolean() ? Long.MAX_VALUE : time();
            List<Entry> found = drain(store.fetch(from, to, earliest, latest));

            assertThat(Set.copyOf(found))
                    .hasSameSizeAs(found)
                    .isEqualTo(model.stream()
                            .filter(entry -> entry.key.compareTo(from) >= 0 && entry.key.compareTo(to) <= 0)
                            .filter(entry -> entry.time >= earliest && entry.time <= latest)
                            .collect(Collectors.toSet()));
            assertThat(drain(store.backwardFetch(from, to, earliest, latest))).isEqualTo(found.reversed());
        }
        store.close();
    }

    private static List<Entry> drain(KeyValueIterator<Windowed<Bytes>, byte[]> iterator) {
        try (iterator) {
            List<Entry> entries = new ArrayList<>();
            iterator.forEachRemaining(entry ->
                    entries.add(new Entry(entry.key.key(), entry.key.window().start())));
            return entries;
        }
    }

    private Bytes key() {
        byte[] key = new byte[random.nextInt(4)];
        for (int i = 0; i < key.length; i++) {
            key[i] = new byte[] {0, 1, 0x40, -1}[random.nextInt(4)];
        }
        return Bytes.wrap(key);
    }

    private long time() {
        return TIMES[random.nextInt(TIMES.length)];
    }
}
