package io.colom.testkit.runs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.records.Keys;
import io.colom.run.EntryCursor;
import io.colom.run.FileId;
import io.colom.run.Fragment;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import io.colom.run.RunFile;
import io.colom.run.RunFileWriter;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.LocalFileSystem;
import io.colom.run.fs.WritableFile;
import io.colom.run.memory.MemoryBudget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Writes and opens run files in a folder. Closing it checks that they gave back all their memory. */
public final class RunFolder implements AutoCloseable {
    public final FileSystem fs = new LocalFileSystem();
    public final MemoryBudget budget;
    private final Path folder;
    private final List<RunFormat> formats;
    private final List<RunFile> opened = new ArrayList<>();
    private long nextNumber = 1;

    public RunFolder(Path folder, long budgetBytes, List<RunFormat> formats) {
        this.folder = folder;
        this.formats = formats;
        budget = new MemoryBudget(budgetBytes);
    }

    public static Fragment deleted(String start, String end, long sequence) {
        return new Fragment(Row.bytes(start), Row.bytes(end), sequence);
    }

    public Path path(long number) {
        return folder.resolve(number + ".run");
    }

    public FileId write(RunFormat format, WriteOptions options, List<Row> rows, Fragment... deletions)
            throws IOException {
        long number = nextNumber++;
        try (WritableFile file = fs.create(path(number))) {
            RunFileWriter writer = new RunFileWriter(file, format, options);
            for (Row row : rows) {
                writer.add(row.entry(), row.sequence(), row);
            }
            List.of(deletions).forEach(writer::addDeletion);
            return writer.finish(number);
        }
    }

    public RunFile open(FileId id) throws IOException {
        RunFile file = RunFile.open(fs, path(id.number()), id, formats, budget);
        opened.add(file);
        return file;
    }

    public Run run(RunFormat format, WriteOptions options, List<Row> rows, Fragment... deletions) throws IOException {
        return new Run(nextNumber, List.of(open(write(format, options, rows, deletions))));
    }

    public long takeNumber() {
        return nextNumber++;
    }

    public static List<Row> rows(Run run) {
        return rows(RunCursor.inPlace(run));
    }

    static List<Row> rows(EntryCursor source) {
        List<Row> rows = new ArrayList<>();
        try (EntryCursor cursor = source) {
            for (boolean found = cursor.seek(Keys.START); found; found = cursor.nextKey()) {
                do {
                    rows.add(Row.at(cursor));
                } while (cursor.olderVersion());
            }
        }
        return rows;
    }

    @Override
    public void close() {
        opened.forEach(RunFile::close);
        assertEquals(0, budget.reservedBytes() + budget.cache().sizeBytes());
    }
}
