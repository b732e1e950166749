package io.colom.engine;

import io.colom.engine.manifest.Edit;
import io.colom.engine.manifest.Manifest;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/** Copies the runs of a store as a store that was closed cleanly. Runs never change, so links to them will do. */
final class Checkpoint {
    private Checkpoint() {}

    static void checkTarget(StoreFolder target) throws IOException {
        target.checkVacant("a checkpoint");
    }

    /** The files that {@code state} names must stay until this returns. */
    static void write(StoreFolder source, Edit state, StoreFolder target) throws IOException {
        target.create();
        // Unlocked, the loser of a race for the folder would clear away what the winner had put there.
        try (Closeable _ = target.lock()) {
            checkTarget(target);
            fill(source, state, target);
        }
    }

    private static void fill(StoreFolder source, Edit state, StoreFolder target) throws IOException {
        int linked = 0;
        try {
            for (Edit.Placed placed : state.added()) {
                linked++;
                source.fs()
                        .link(
                                source.runPath(placed.file().number()),
                                target.runPath(placed.file().number()));
            }
            // The manifest comes last: until it is there, the folder does not pass for a store.
            source.fs().syncFolder(target.path());
            long storeId = ThreadLocalRandom.current().nextLong();
            new Manifest(source.fs(), target.path(), storeId, state).rewrite(state.withLogsLive(false));
        } catch (IOException | RuntimeException e) {
            Path manifest = target.path().resolve(Manifest.NAME);
            target.discard(manifest);
            state.added()
                    .subList(0, linked)
                    .forEach(placed ->
                            target.discard(target.runPath(placed.file().number())));
            throw e;
        }
    }
}
