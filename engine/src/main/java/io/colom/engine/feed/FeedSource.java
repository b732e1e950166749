package io.colom.engine.feed;

import io.colom.engine.base.Health;
import io.colom.engine.state.Committer;
import io.colom.engine.state.Sequences;
import java.io.IOException;

/**
 * The parts of a store that a {@link FeedReader} reads from.
 *
 * @param catchUp has a read-only store take in what its writer has done, and does nothing in any other
 */
public record FeedSource(Health health, Sequences sequences, Committer committer, ChangeLog log, CatchUp catchUp) {
    /** An action that may read files. */
    public interface CatchUp {
        void run() throws IOException;
    }
}
