package io.colom.bench.tables;

import io.colom.bench.score.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;

/** An engine that holds lineitem. It builds its stores once, and is then measured on them in each round. */
interface Subject {
    /** What a subject is asked to do, and with what. */
    record Task(Dataset data, Set<Part> parts, int threads, Timer timer) {
        boolean has(Part part) {
            return parts.contains(part);
        }
    }

    /** Builds the stores that the task needs, in the dataset's folder, and gives their size if that is asked for. */
    Findings build() throws IOException;

    /** Leaves the stores as they were; {@code dir} is for anything else. */
    Findings measure(Path dir) throws IOException, InterruptedException;
}
