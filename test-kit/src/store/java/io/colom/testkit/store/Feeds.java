package io.colom.testkit.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.ChangeFeed;
import io.colom.Colom;
import io.colom.Commit;
import io.colom.Keyspace;
import io.colom.table.Table;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Reads change feeds, and compares replicas. */
public final class Feeds {
    private Feeds() {}

    /** The commits after a position that are there now, each as it comes out of its bytes. */
    public static List<Commit> after(Colom db, long position) {
        try (ChangeFeed feed = db.changes(position)) {
            return drain(feed);
        }
    }

    public static List<Commit> drain(ChangeFeed feed) {
        List<Commit> commits = new ArrayList<>();
        for (Commit next = feed.poll(Duration.ZERO); next != null; next = feed.poll(Duration.ZERO)) {
            commits.add(Commit.fromBytes(next.toBytes()));
        }
        return commits;
    }

    /** Applies all that a replica lacks, and checks that it is then at its primary's position. */
    public static void catchUp(Colom replica, Colom primary) {
        after(primary, replica.position()).forEach(replica::apply);
        assertThat(replica.position()).as("the replica's position").isEqualTo(primary.position());
    }

    /** All that a store holds, with its definitions and expiries. */
    public static String describe(Colom db) {
        List<Object> parts = new ArrayList<>();
        for (String name : db.keyspaces()) {
            Keyspace keyspace = db.keyspace(name);
            Map<String, String> entries = Data.contents(keyspace);
            List<Instant> expiries = entries.keySet().stream()
                    .map(key -> keyspace.expiry(Data.bytes(key)))
                    .toList();
            parts.add(Arrays.asList(name, keyspace.timeToLive(), entries, expiries));
        }
        for (String name : db.tables()) {
            Table table = db.table(name);
            parts.add(
                    Arrays.asList(name, table.schema(), table.retention(), table.indexes(), Results.of(table.query())));
        }
        return parts.toString();
    }
}
