package io.colom.testkit.store;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.range;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Keyspace;
import io.colom.Snapshot;
import io.colom.View;
import io.colom.WriteBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * An endless, seeded series of batches over two keyspaces. Each batch also writes its own number, so a store says how
 * many it holds, and must then hold exactly what those leave. Thread-safe.
 */
public final class Ledger {
    private static final List<String> KEYSPACES = List.of("default", "other");
    private static final String COUNT = "count";
    private static final int KEYS = 60;

    private final Random random;
    private final List<List<Write>> batches = new ArrayList<>(List.of(List.of()));
    private final List<NavigableMap<String, String>> states = new ArrayList<>(List.of(new TreeMap<>()));

    /** A put if it has a value, a range deletion if it has an end, and otherwise a deletion. */
    private record Write(String keyspace, String key, String value, String end) {}

    public Ledger(long seed) {
        random = new Random(seed);
    }

    /** The batch of this number, counted from one. */
    public WriteBatch batch(Colom db, int number) {
        WriteBatch batch = new WriteBatch();
        for (Write write : writes(number)) {
            Keyspace keyspace = db.keyspace(write.keyspace);
            if (write.value != null) {
                batch.put(keyspace, bytes(write.key), bytes(write.value));
            } else if (write.end != null) {
                batch.deleteRange(keyspace, range(write.key, write.end));
            } else {
                batch.delete(keyspace, bytes(write.key));
            }
        }
        return batch;
    }

    /** How many batches a view of the default keyspace says that it holds. */
    public static int count(View view) {
        byte[] count = view.get(bytes(COUNT));
        return count == null ? 0 : Integer.parseInt(text(count));
    }

    /** Checks that the store holds a prefix of whole batches, and returns how many. */
    public int check(Colom db) {
        try (Snapshot snapshot = db.snapshot()) {
            Map<String, String> found = new TreeMap<>();
            for (String name :
                    KEYSPACES.stream().filter(db.keyspaces()::contains).toList()) {
                contents(snapshot.of(db.keyspace(name))).forEach((key, value) -> found.put(name + key, value));
            }
            int count = count(snapshot);
            Map<String, String> expected = stateAfter(count);
            assertThat(found.keySet()).as("keys after %d batches", count).isEqualTo(expected.keySet());
            assertThat(found.keySet().stream().filter(key -> !found.get(key).equals(expected.get(key))))
                    .as("keys with wrong values after %d batches", count)
                    .isEmpty();
            return count;
        }
    }

    private synchronized List<Write> writes(int number) {
        stateAfter(number);
        return batches.get(number);
    }

    private synchronized Map<String, String> stateAfter(int count) {
        while (states.size() <= count) {
            List<Write> batch = new ArrayList<>(Stream.generate(this::randomWrite)
                    .limit(random.nextInt(1, 7))
                    .toList());
            batch.add(random.nextInt(batch.size()), new Write("default", COUNT, "" + states.size(), null));
            NavigableMap<String, String> state = new TreeMap<>(states.getLast());
            for (Write write : batch) {
                if (write.value != null) {
                    state.put(write.keyspace + write.key, write.value);
                } else if (write.end != null) {
                    state.subMap(write.keyspace + write.key, write.keyspace + write.end)
                            .clear();
                } else {
                    state.remove(write.keyspace + write.key);
                }
            }
            batches.add(batch);
            states.add(state);
        }
        return states.get(count);
    }

    private Write randomWrite() {
        String keyspace = KEYSPACES.get(random.nextInt(KEYSPACES.size()));
        int number = random.nextInt(KEYS);
        String key = text(numbered("key", number));
        return switch (random.nextInt(12)) {
            case 0 -> new Write(keyspace, key, null, text(numbered("key", number + random.nextInt(8))));
            case 1, 2 -> new Write(keyspace, key, null, null);
            default -> new Write(keyspace, key, text(noise(random.nextLong(), random.nextInt(700))), null);
        };
    }
}
