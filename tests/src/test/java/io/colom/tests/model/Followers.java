package io.colom.tests.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.ChangeFeed;
import io.colom.Colom;
import io.colom.Internals;
import io.colom.KeyRange;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Feeds;
import io.colom.testkit.store.StoreFixture;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Random;

/**
 * A replica and a read-only view that follow the store under test, and must hold what the model does. The replica has a
 * disk of its own, which loses power now and then.
 */
final class Followers implements AutoCloseable {
    private static final int COMPARISONS_PER_CRASH = 3;

    private final Configuration configuration;
    private final InstantSource clock;
    private final Random random = new Random(1);
    private StoreFixture replica = new StoreFixture();
    private Colom primary;
    private ChangeFeed feed;
    private Colom view;

    Followers(Configuration configuration, InstantSource clock) {
        this.configuration = configuration;
        this.clock = clock;
        configuration.open(replica, clock);
    }

    /** Half of all histories run with the feed on. */
    private boolean hasFeed() {
        return configuration.compression();
    }

    /** Follows a store that has just been opened. */
    void follow(Colom db, MemoryFileSystem fs) {
        primary = db;
        if (hasFeed()) {
            db.retainChanges(Duration.ofDays(100_000));
            feed = db.changes(replica.db().position());
        }
        // Under Windows' rules, a background thread could not replace the manifest while a view reads it.
        if (configuration.budgetBytes() == 0) {
            view = Colom.open(
                    StoreFixture.FOLDER,
                    configuration
                            .applyTo(Internals.optionsOn(fs), clock)
                            .readOnly(true)
                            .build());
        }
    }

    void catchUp() {
        if (hasFeed()) {
            Feeds.drain(feed).forEach(replica.db()::apply);
            assertEquals(primary.position(), replica.db().position());
        }
    }

    /** A merge filter's deletions are no commits, so the replica runs its own. */
    void filter(String keyspace, KeyRange range) {
        catchUp();
        if (hasFeed()) {
            replica.db().keyspace(keyspace).compact(range);
        }
    }

    void compare(Model model) {
        model.compare(primary);
        if (hasFeed()) {
            catchUp();
            if (random.nextInt(COMPARISONS_PER_CRASH) == 0) {
                crashReplica();
            }
            model.compare(replica.db());
        }
        if (view != null) {
            primary.sync();
            view.refresh();
            model.compare(view);
            assertEquals(primary.position(), view.position());
        }
    }

    private void crashReplica() {
        StoreFixture crashed = new StoreFixture(replica.fs().afterPowerLoss(random));
        replica.close();
        replica = crashed;
        feed = primary.changes(configuration.open(replica, clock).position());
        catchUp();
    }

    /** Closes the view, as must be done before its store is closed and checked for leaks. */
    void leave() {
        if (view != null) {
            view.close();
            view = null;
        }
    }

    @Override
    public void close() {
        leave();
        replica.close();
    }
}
