package io.colom;

import io.colom.engine.feed.EncodedCommit;
import io.colom.engine.feed.FeedReader;
import io.colom.engine.store.Store;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The commits of a store after a position: every one, whole and in order. For one thread at a time, though any may
 * close it. It holds no files, and does not keep commits from aging out.
 *
 * @see Colom#changes
 */
public final class ChangeFeed implements AutoCloseable {
    private static final Duration LONGEST_WAIT = Duration.ofNanos(Long.MAX_VALUE);

    private final Store store;
    private final FeedReader reader;

    ChangeFeed(Store store, FeedReader reader) {
        this.store = store;
        this.reader = reader;
    }

    /**
     * The next commit, or null if none comes in time. No crash can take it back: the store's log is synced first, if
     * need be. A read-only store is {@linkplain Colom#refresh refreshed} whenever the feed has caught up with it.
     *
     * @param timeout zero not to wait
     * @throws PositionException if the next commit has aged out
     * @throws CorruptionException if it is damaged
     * @throws IllegalStateException if the feed or its store is closed, also while this waits, or the feed is turned
     *     off
     */
    public @Nullable Commit poll(Duration timeout) {
        if (Objects.requireNonNull(timeout, "the timeout is null").isNegative()) {
            throw new IllegalArgumentException("the timeout is negative: " + timeout);
        }
        try {
            EncodedCommit next = reader.poll(timeout.compareTo(LONGEST_WAIT) < 0 ? timeout.toNanos() : Long.MAX_VALUE);
            return next == null ? null : new Commit(next);
        } catch (IOException | RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
    }

    /** The position of the last commit that it has given, or else the one that it was opened at. */
    public long position() {
        return reader.position();
    }

    /** Ends the feed. Closing again does nothing. */
    @Override
    public void close() {
        reader.close();
    }
}
