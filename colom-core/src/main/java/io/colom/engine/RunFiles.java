package io.colom.engine;

import io.colom.run.FileId;
import io.colom.run.RunFile;
import io.colom.run.memory.MemoryBudget;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Numbers, opens and deletes the run files of a store's folder. Thread-safe. */
final class RunFiles {
    final StoreFolder folder;

    private final MemoryBudget budget;
    private final AtomicLong nextNumber;

    RunFiles(StoreFolder folder, MemoryBudget budget, long nextNumber) {
        this.folder = folder;
        this.budget = budget;
        this.nextNumber = new AtomicLong(nextNumber);
    }

    /** The least number that has not been given out. Files and runs draw on the same numbers. */
    long nextNumber() {
        return nextNumber.get();
    }

    long takeNumber() {
        return nextNumber.getAndIncrement();
    }

    RunFile open(FileId id) throws IOException {
        return RunFile.open(folder.fs(), folder.runPath(id.number()), id, Formats.ALL, budget);
    }

    /** Closes and deletes files that no manifest names. */
    void discard(List<RunFile> files) {
        for (RunFile file : files) {
            file.close();
            folder.discard(file.path());
        }
    }
}
