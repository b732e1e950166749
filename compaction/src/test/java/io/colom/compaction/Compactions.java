package io.colom.compaction;

import io.colom.run.FileId;
import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.RunFileAudit;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;
import io.colom.sstable.SstableFormat;
import io.colom.testkit.runs.RunFolder;
import io.colom.vest.VestFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Compacts the runs of a {@link RunFolder}, in any of the formats. */
final class Compactions {
    static final RunFormat SSTABLE = SstableFormat.INSTANCE;
    static final RunFormat VEST = VestFormat.INSTANCE;
    static final List<RunFormat> FORMATS = List.of(SSTABLE, VEST);

    private Compactions() {}

    /** Merges runs, given newest first, and verifies what comes out. */
    static Run merge(
            RunFolder folder, List<Run> runs, KeepPolicy keep, RunFormat format, WriteOptions options, long fileBytes)
            throws IOException {
        List<RunFile> files = new ArrayList<>();
        OutputFiles target = new OutputFiles() {
            @Override
            public Created create() throws IOException {
                long number = folder.takeNumber();
                return new Created(number, folder.fs.create(folder.path(number)));
            }

            @Override
            public void finished(FileId id) throws IOException {
                files.add(folder.open(id));
                RunFileAudit.verify(files.getLast());
            }
        };
        try (RunOutput output = new RunOutput(format, options, fileBytes, Long.MAX_VALUE, target)) {
            CompactionWriter.merge(runs, keep, output, () -> false);
        }
        return new Run(folder.takeNumber(), files);
    }
}
