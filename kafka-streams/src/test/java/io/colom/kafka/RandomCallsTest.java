package io.colom.kafka;

import static io.colom.kafka.Task.list;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.VersionedKeyQuery;
import org.apache.kafka.streams.state.BuiltInDslStoreSuppliers;
import org.apache.kafka.streams.state.DslWindowParams;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.ValueAndTimestamp;
import org.apache.kafka.streams.state.VersionedKeyValueStore;
import org.apache.kafka.streams.state.WindowStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same random calls give the same answers on our stores as on Kafka's RocksDB stores, under its cache too. */
class RandomCallsTest {
    private static final int CALLS = 3_000;
    private static final Duration RETENTION = Duration.ofMinutes(5);
    private static final Duration WINDOW = Duration.ofSeconds(10);
    private static final Serde<String> KEYS = Serdes.String();
    private static final Serde<byte[]> VALUES = Serdes.ByteArray();

    @TempDir
    Path folder;

    private final Random random = new Random(1);
    private long now;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void keyValueStore(boolean cached) {
        compare(
                cached,
                Stores.keyValueStoreBuilder(ColomStores.keyValueStore("ours"), KEYS, VALUES),
                Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore("theirs"), KEYS, VALUES),
                this::keyValueCall);
    }

    @ParameterizedTest
    @CsvSource({"false, false", "true, false", "false, true"})
    void windowStore(boolean cached, boolean duplicates) {
        compare(
                cached,
                Stores.windowStoreBuilder(ColomStores.windowStore("ours", RETENTION, WINDOW, duplicates), KEYS, VALUES),
                Stores.windowStoreBuilder(
                        Stores.persistentWindowStore("theirs", RETENTION, WINDOW, duplicates), KEYS, VALUES),
                () -> windowCall(value()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void windowStoreThatEmitsOnClose(boolean cached) {
        Function<String, DslWindowParams> params = name -> new DslWindowParams(
                name, RETENTION, WINDOW, false, EmitStrategy.onWindowClose(), false, DslStoreFormat.TIMESTAMPED);
        compare(
                cached,
                Stores.timestampedWindowStoreBuilder(
                        new ColomStoreSuppliers().windowStore(params.apply("ours")), KEYS, KEYS),
                Stores.timestampedWindowStoreBuilder(
                        BuiltInDslStoreSuppliers.ROCKS_DB.windowStore(params.apply("theirs")), KEYS, KEYS),
                () -> windowCall(ValueAndTimestamp.make(value() == null ? null : "v" + random.nextInt(1000), 1)));
    }

    @Test
    void versionedStore() {
        compare(
                false,
                Stores.versionedKeyValueStoreBuilder(ColomStores.versionedKeyValueStore("ours", RETENTION), KEYS, KEYS),
                Stores.versionedKeyValueStoreBuilder(
                        Stores.persistentVersionedKeyValueStore("theirs", RETENTION), KEYS, KEYS),
                this::versionedCall);
    }

    private Function<VersionedKeyValueStore<String, String>, Object> versionedCall() {
        String key = key() + random.nextInt(1 + random.nextInt(10));
        String value = random.nextInt(4) == 0 ? null : "v".repeat(random.nextInt(3));
        long time = time();
        return switch (random.nextInt(8)) {
            case 0 -> store -> String.valueOf(store.delete(key, time));
            case 1, 2 -> store -> List.of(String.valueOf(store.get(key)), String.valueOf(store.get(key, time)));
            case 3 ->
                store -> String.valueOf(store.query(
                                VersionedKeyQuery.withKey(key).asOf(Instant.ofEpochMilli(time)),
                                PositionBound.unbounded(),
                                new QueryConfig(false))
                        .getResult());
            default -> store -> store.put(key, value, time);
        };
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void sessionStore(boolean cached) {
        compare(
                cached,
                Stores.sessionStoreBuilder(ColomStores.sessionStore("ours", RETENTION), KEYS, VALUES),
                Stores.sessionStoreBuilder(Stores.persistentSessionStore("theirs", RETENTION), KEYS, VALUES),
                () -> sessionCall(cached));
    }

    @SuppressWarnings({"unchecked", "deprecation"})
    private <S extends StateStore> void compare(
            boolean cached,
            StoreBuilder<S> ourBuilder,
            StoreBuilder<S> theirBuilder,
            Supplier<Function<S, Object>> calls) {
        for (StoreBuilder<S> builder : List.of(ourBuilder, theirBuilder)) {
            builder.withLoggingDisabled();
            if (cached) {
                builder.withCachingEnabled();
            }
        }
        try (TopologyTestDriver driver =
                new TopologyTestDriver(Apps.owning(ourBuilder, theirBuilder), Apps.properties("calls", folder))) {
            S ours = (S) driver.getAllStateStores().get("ours");
            S theirs = (S) driver.getAllStateStores().get("theirs");
            int longAnswers = 0;
            for (int i = 0; i < CALLS; i++) {
                Function<S, Object> call = calls.get();
                Object expected = call.apply(theirs);
                assertThat(call.apply(ours)).as("call %d", i).isEqualTo(expected);
                longAnswers += expected instanceof List<?> entries && entries.size() > 1 ? 1 : 0;
                if (random.nextInt(200) == 0) {
                    ours.commit(Map.of());
                    theirs.commit(Map.of());
                }
            }
            assertThat(longAnswers).isGreaterThan(CALLS / 10);
        }
    }

    private Function<KeyValueStore<String, byte[]>, Object> keyValueCall() {
        String key = key();
        String from = bound();
        String to = bound();
        byte[] value = value();
        List<KeyValue<String, byte[]>> several = List.of(KeyValue.pair(key(), value()), KeyValue.pair(key, value));
        return switch (random.nextInt(12)) {
            case 0 -> store -> store.get(key);
            case 1 -> store -> store.putIfAbsent(key, value);
            case 2 -> store -> store.delete(key);
            case 3 -> write(store -> store.putAll(several));
            case 4 -> store -> list(store.range(from, to));
            case 5 -> store -> list(store.reverseRange(from, to));
            case 6 -> store -> list(store.all());
            case 7 -> store -> list(store.reverseAll());
            case 8 -> store -> list(store.prefixScan(key, KEYS.serializer()));
            default -> write(store -> store.put(key, value));
        };
    }

    private <V, S extends WindowStore<String, V>> Function<S, Object> windowCall(V value) {
        String key = key();
        String from = bound();
        String to = bound();
        long time = time();
        long until = time + random.nextInt(40) * WINDOW.toMillis() - random.nextInt(2);
        return switch (random.nextInt(20)) {
            case 0, 1 -> store -> store.fetch(key, time);
            case 2 -> store -> list(store.fetch(key, time, Math.max(time, until)));
            case 3 -> store -> list(store.backwardFetch(key, time, Math.max(time, until)));
            case 4 -> store -> list(store.fetch(from, to, time, Math.max(time, until)));
            case 5 -> store -> list(store.backwardFetch(from, to, time, Math.max(time, until)));
            case 6 -> store -> list(store.fetchAll(time, Math.max(time, until)));
            case 7 -> store -> list(store.backwardFetchAll(time, Math.max(time, until)));
            case 8 -> store -> list(store.all());
            case 9 -> store -> list(store.backwardAll());
            default -> write(store -> store.put(key, value, time));
        };
    }

    private Function<SessionStore<String, byte[]>, Object> sessionCall(boolean cached) {
        String key = key();
        String from = bound();
        String to = bound();
        byte[] value = value();
        long end = time();
        long start = Math.max(0, end - random.nextInt(2) * 7 * WINDOW.toMillis());
        long latestStart = time();
        Windowed<String> session = new Windowed<>(key, new SessionWindow(start, end));
        int kind = random.nextInt(20);
        // Kafka's cache throws on backward scans of sessions, whatever store is under it.
        return switch (cached && Set.of(2, 4, 6, 8).contains(kind) ? kind - 1 : kind) {
            case 0 -> store -> store.fetchSession(key, start, end);
            case 1 -> store -> list(store.findSessions(key, end, latestStart));
            case 2 -> store -> list(store.backwardFindSessions(key, end, latestStart));
            case 3 -> store -> list(store.findSessions(from, to, end, latestStart));
            case 4 -> store -> list(store.backwardFindSessions(from, to, end, latestStart));
            case 5 -> store -> list(store.fetch(key));
            case 6 -> store -> list(store.backwardFetch(key));
            case 7 -> store -> list(store.fetch(from, to));
            case 8 -> store -> list(store.backwardFetch(from, to));
            case 9, 10 -> write(store -> store.remove(session));
            default -> write(store -> store.put(session, value));
        };
    }

    private static <S> Function<S, Object> write(Consumer<S> write) {
        return store -> {
            write.accept(store);
            return null;
        };
    }

    /** Some keys begin with others. */
    private String key() {
        return List.of("a", "aa", "ab", "abc", "b", "ba", "c", "zebra").get(random.nextInt(8));
    }

    private String bound() {
        return random.nextInt(4) == 0 ? null : key();
    }

    private byte[] value() {
        return random.nextInt(8) == 0 ? null : Task.bytes("v".repeat(random.nextInt(3)) + random.nextInt(1000));
    }

    /** On a grid, so that times meet each other and the retention's edge; some have expired, with their segments. */
    private long time() {
        now += random.nextInt(25) == 0 ? 1 : 0;
        return Math.max(0, now - random.nextInt(random.nextInt(5) == 0 ? 55 : 20)) * WINDOW.toMillis();
    }
}
