package io.colom.engine.state;

import io.colom.engine.base.Formats;
import io.colom.run.FileId;
import io.colom.run.RunFile;
import io.colom.run.memory.MemoryBudget;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Numbers, opens and deletes the run files of a store's folder. Thread-safe. */
public final class RunFiles {
    public final StoreFolder folder;

    private final MemoryBudget budget;
    private final AtomicLong nextNumber;

    public RunFiles(StoreFolder folder, MemoryBudget budget, long nextNumber) {
        this.folder = folder;
        this.budget = budget;
        this.nextNumber = new AtomicLong(nextNumber);
    }

    /** The least number that has not been given out. Files and runs draw on the same numbers. */
    public long nextNumber() {
        return nextNumber.get();
    }

    public long takeNumber() {
        return nextNumber.getAndIncrement();
    }

    public RunFile open(FileId id) throws IOException {
        return RunFile.open(folder.fs(), folder.runPath(id.number()), id, Formats.ALL, budget);
    }

    /** Closes and deletes files that no manifest names. */
    public void discard(List<RunFile> files) {
        for (RunFile file : files) {
            file.close();
            folder.discard(file.path());
        }
    }
}
