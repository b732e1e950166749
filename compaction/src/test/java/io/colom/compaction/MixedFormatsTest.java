package io.colom.compaction;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.run.Run;
import io.colom.run.RunCursor;
import io.colom.run.RunFile;
import io.colom.testkit.runs.Row;
import io.colom.testkit.runs.RunFolder;
import io.colom.testkit.runs.RunFormatSuite;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compactions rewrite a run file by file, so its files need not share a format. */
class MixedFormatsTest {
    @Test
    void aRunWhoseFilesDifferInFormatReadsAsOne(@TempDir Path path) throws IOException {
        List<Row> rows = IntStream.range(0, 900)
                .mapToObj(i -> Row.put("k%03d".formatted(i), i, "v" + i))
                .toList();
        try (RunFolder folder = new RunFolder(path, 64 << 10, Compactions.FORMATS)) {
            List<RunFile> files = new ArrayList<>();
            for (int i = 0; i < 3; i++) {
                List<Row> some = rows.subList(300 * i, 300 * (i + 1));
                files.add(folder.open(folder.write(Compactions.FORMATS.get(i % 2), RunFormatSuite.SMALL_BLOCKS, some)));
            }
            Run run = new Run(1, files);

            assertEquals(rows, RunFolder.rows(run));
            RunFormatSuite.checkRandomWalks(RunCursor.inPlace(run), rows, new Random(1), "mixed formats");
        }
    }
}
