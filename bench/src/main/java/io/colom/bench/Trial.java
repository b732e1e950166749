package io.colom.bench;

import java.io.IOException;
import java.nio.file.Path;

/**
 * Work that {@link Workspace} runs in a JVM of its own. A trial and its result travel as JSON, so both are records.
 * What it prints is shown as progress.
 */
public interface Trial<R> {
    /** Does the work, keeping all files in {@code dir}, which exists and is empty. */
    R run(Path dir) throws IOException, InterruptedException;
}
