package io.colom.bench.keys;

import io.colom.bench.Folders;
import io.colom.bench.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.ObjDoubleConsumer;

/** Timed puts into an empty store in the folder {@code store}, and what they cost in bytes. */
record Puts(Path store, KeyShape shape, ObjDoubleConsumer<String> figures) {
    /** The puts that warm a JVM up. */
    void fillFirst(ClientThreads clients, long[] ids) {
        double seconds = clients.fill(shape, ids);
        clients.engine().awaitMerges();
        figures.accept("first puts of a JVM/s", ids.length / seconds);
    }

    void fill(ClientThreads clients, long[] ids) throws IOException {
        long writtenBefore = ProcessIo.writtenBytes();
        double seconds = clients.fill(shape, ids);
        long filled = System.nanoTime();
        clients.engine().awaitMerges();
        double mergeSeconds = Units.secondsSince(filled);
        long written = ProcessIo.writtenBytes() - writtenBefore;
        // The system has counted a log that is written with system calls, as on a copy-on-write file system.
        written += ProcessIo.mapsForWriting(store) ? clients.engine().loggedBytes() : 0;
        clients.checkAll(ids.length);

        figures.accept(clients.label("random puts/s"), ids.length / seconds);
        figures.accept(clients.label("merging after, s"), mergeSeconds);
        figures.accept(clients.label("puts with that merging/s"), ids.length / (seconds + mergeSeconds));
        if (clients.threads() == 1 && ProcessIo.IS_KNOWN) {
            figures.accept("bytes written per byte", perByte(written, ids.length));
        }
    }

    /** Reports the size of the store, which holds so many keys. */
    void weigh(String state, int keys) throws IOException {
        figures.accept("bytes on disk per byte, " + state, perByte(Folders.sizeBytes(store), keys));
    }

    private static double perByte(long bytes, int keys) {
        return (double) bytes / keys / Entries.BYTES;
    }
}
