package io.colom.kafka;

import static io.colom.kafka.Task.bytes;
import static io.colom.kafka.Task.key;
import static io.colom.kafka.Task.list;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.query.FailureReason;
import org.apache.kafka.streams.query.KeyQuery;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.RangeQuery;
import org.apache.kafka.streams.query.WindowKeyQuery;
import org.apache.kafka.streams.query.WindowRangeQuery;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.WindowStore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kafka's own kinds of interactive query, as they reach a bare store. */
class QueriesTest {
    private static final Duration HOUR = Duration.ofHours(1);

    private Task task;

    @BeforeEach
    void begin(@TempDir Path folder) {
        task = new Task(folder, Map.of());
    }

    private static <R> QueryResult<R> ask(StateStore store, Query<R> query) {
        return store.query(query, PositionBound.unbounded(), new QueryConfig(false));
    }

    @Test
    void keysAndRangesInEitherOrder() {
        KeyValueStore<Bytes, byte[]> store = task.open(ColomStores.keyValueStore("s"));
        store.put(key("a"), bytes("1"));
        store.put(key("b"), bytes("2"));
        store.put(key("c"), bytes("3"));

        assertThat(ask(store, KeyQuery.withKey(key("b"))).getResult()).isEqualTo(bytes("2"));
        assertThat(ask(store, KeyQuery.withKey(key("x"))).getResult()).isNull();
        assertThat(list(ask(store, RangeQuery.withNoBounds()).getResult())).containsExactly("a=1", "b=2", "c=3");
        assertThat(list(ask(store, RangeQuery.withLowerBound(key("b"))).getResult()))
                .containsExactly("b=2", "c=3");
        assertThat(list(ask(store, RangeQuery.withUpperBound(key("b")).withDescendingKeys())
                        .getResult()))
                .containsExactly("b=2", "a=1");
        assertThat(ask(store, KeyQuery.withKey(key("x".repeat(70_000)))).getFailureReason())
                .isEqualTo(FailureReason.STORE_EXCEPTION);
        assertThat(ask(store, WindowRangeQuery.withKey(key("a"))).getFailureReason())
                .isEqualTo(FailureReason.UNKNOWN_QUERY_TYPE);
        store.close();
    }

    @Test
    void windowsByKeyAndByStart() {
        WindowStore<Bytes, byte[]> store = task.open(ColomStores.windowStore("s", HOUR, Duration.ofMillis(5), false));
        store.put(key("a"), bytes("1"), 0);
        store.put(key("a"), bytes("2"), 10);
        store.put(key("b"), bytes("3"), 10);
        Instant ten = Instant.ofEpochMilli(10);
        // Release 4.3 swaps the times of each such query that it makes, and its wrapper makes a second from the first.
        WindowKeyQuery<Bytes, byte[]> given = WindowKeyQuery.withKeyAndWindowStartRange(key("a"), Instant.EPOCH, ten);
        Instant from = given.getTimeFrom().orElseThrow();
        Instant to = given.getTimeTo().orElseThrow();
        WindowKeyQuery<Bytes, byte[]> wrapped = WindowKeyQuery.withKeyAndWindowStartRange(key("a"), from, to);

        assertThat(list(ask(store, wrapped).getResult())).containsExactly("0=1", "10=2");
        assertThat(list(ask(store, WindowRangeQuery.withWindowStartRange(ten, ten))
                        .getResult()))
                .containsExactly("[a@10/15]=2", "[b@10/15]=3");
        assertThat(ask(store, WindowRangeQuery.withKey(key("a"))).getFailureReason())
                .isEqualTo(FailureReason.UNKNOWN_QUERY_TYPE);
        store.close();
    }

    @Test
    void sessionsByKey() {
        SessionStore<Bytes, byte[]> store = task.open(ColomStores.sessionStore("s", HOUR));
        store.put(new Windowed<>(key("a"), new SessionWindow(1, 2)), bytes("1"));
        store.put(new Windowed<>(key("b"), new SessionWindow(1, 2)), bytes("2"));

        assertThat(list(ask(store, WindowRangeQuery.withKey(key("a"))).getResult()))
                .containsExactly("[a@1/2]=1");
        assertThat(ask(store, WindowRangeQuery.withWindowStartRange(Instant.EPOCH, Instant.EPOCH))
                        .getFailureReason())
                .isEqualTo(FailureReason.UNKNOWN_QUERY_TYPE);
        store.close();
    }

    @Test
    void aBoundIsMetOnceTheStoresOwnPartitionHasReachedIt() {
        KeyValueStore<Bytes, byte[]> store = task.open(ColomStores.keyValueStore("s"));
        PositionBound bound = PositionBound.at(
                Position.emptyPosition().withComponent("input", 0, 7).withComponent("input", 1, 99));

        for (long offset = 6; offset <= 7; offset++) {
            assertThat(store.query(KeyQuery.withKey(key("a")), bound, new QueryConfig(false))
                            .getFailureReason())
                    .isEqualTo(FailureReason.NOT_UP_TO_BOUND);
            task.process(offset);
            store.put(key("a"), bytes("1"));
        }

        QueryResult<Object> result = store.query(KeyQuery.withKey(key("a")), bound, new QueryConfig(true));
        assertThat(result.getResult()).isEqualTo(bytes("1"));
        assertThat(result.getPosition()).isEqualTo(Position.emptyPosition().withComponent("input", 0, 7));
        assertThat(result.getExecutionInfo()).hasSize(1);
        store.close();
    }
}
