package io.colom.engine;

import io.colom.engine.manifest.Edit;
import io.colom.engine.manifest.Manifest;
import io.colom.run.RunFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Copies the runs of a store as a store that was closed cleanly. Runs never change, so links to them will do. */
final class Checkpoint {
    private Checkpoint() {}

    static void checkTarget(StoreFolder target) throws IOException {
        target.checkVacant("a checkpoint");
    }

    static void write(Capture capture, StoreFolder target) throws IOException {
        target.create();
        // Unlocked, the loser of a race for the folder would clear away what the winner had put there.
        try (Closeable _ = target.lock()) {
            checkTarget(target);
            fill(capture, target);
        }
    }

    private static void fill(Capture capture, StoreFolder target) throws IOException {
        List<Long> numbers = new ArrayList<>();
        try {
            for (RunFile file : capture.files()) {
                numbers.add(file.id().number());
                capture.link(file, target.runPath(file.id().number()));
            }
            Edit state = capture.finish(target);
            state.added().forEach(placed -> numbers.add(placed.file().number()));
            // The manifest comes last: until it is there, the folder does not pass for a store.
            target.fs().syncFolder(target.path());
            new Manifest(target.fs(), target.path(), ThreadLocalRandom.current().nextLong(), state).rewrite(state);
        } catch (IOException | RuntimeException e) {
            target.discard(target.path().resolve(Manifest.NAME));
            numbers.stream().distinct().forEach(number -> target.discard(target.runPath(number)));
            throw e;
        }
    }
}
