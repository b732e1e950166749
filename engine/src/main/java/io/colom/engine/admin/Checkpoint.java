package io.colom.engine.admin;

import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.store.Store;
import io.colom.run.RunFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongConsumer;

/**
 * Makes a new, cleanly closed store out of runs from an open store or a backup. Runs never change, so links to them
 * will do.
 */
public final class Checkpoint {
    private static final String USER = "a checkpoint";

    private Checkpoint() {}

    /** Where the runs come from. */
    interface Source {
        /**
         * Puts the run files into the target, synced, and returns the manifest. Tells {@code begun} each file's number.
         */
        Manifest.Contents placeRuns(LongConsumer begun) throws IOException;
    }

    /** Writes a checkpoint of an open store into a folder that is empty or absent. */
    public static void write(Store store, Path path) throws IOException {
        store.checkOpen();
        StoreFolder target = new StoreFolder(store.folder().fs(), path.toAbsolutePath());
        target.checkVacant(USER);
        try (PinnedStore pinned = new PinnedStore(store)) {
            write(pinned, target);
        }
    }

    private static void write(PinnedStore pinned, StoreFolder target) throws IOException {
        write(USER, target, begun -> {
            for (RunFile file : pinned.files()) {
                begun.accept(file.id().number());
                pinned.link(file, target.runPath(file.id().number()));
            }
            Manifest.Contents copy = pinned.finish(target);
            copy.state().files().forEach(placed -> begun.accept(placed.file().number()));
            return new Manifest.Contents(ThreadLocalRandom.current().nextLong(), copy.revision(), copy.state());
        });
    }

    static void write(String user, StoreFolder target, Source source) throws IOException {
        target.create();
        // Without the lock, the loser of a race for the folder would clear away what the winner had put there.
        try (Closeable _ = target.lock()) {
            target.checkVacant(user);
            fill(target, source);
        }
    }

    private static void fill(StoreFolder target, Source source) throws IOException {
        Set<Long> numbers = new HashSet<>();
        try {
            Manifest.Contents manifest = source.placeRuns(numbers::add);
            // The manifest comes last: until it is there, the folder does not pass for a store.
            target.fs().syncFolder(target.path());
            StoreState own =
                    manifest.state().with(new ManifestEdit().newTimeline().clean());
            Manifest.publish(
                    target.fs(), target.path(), new Manifest.Contents(manifest.storeId(), manifest.revision(), own));
        } catch (IOException | RuntimeException | InternalError e) {
            if (target.withdrawManifest()) {
                numbers.forEach(number -> target.discard(target.runPath(number)));
            }
            throw e;
        }
    }
}
