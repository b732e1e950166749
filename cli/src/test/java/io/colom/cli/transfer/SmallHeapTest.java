package io.colom.cli.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.cli.Main;
import io.colom.testkit.ChildJvm;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Import and export stream: they move more data than their heap holds. */
class SmallHeapTest extends TransferFixture {
    private static final int ROWS = 100_000;
    private static final String FILLER = "x".repeat(700);

    @Test
    void unsortedStandardInputLargerThanTheHeapComesBackSorted() throws Exception {
        Path temporary = Files.createDirectory(dir.resolve("temporary"));
        Process importing = start(temporary, "import", store().toString(), "t", "-", "--key=id");
        try (Writer in = importing.outputWriter()) {
            in.write("id,text\n");
            for (long i = 0; i < ROWS; i++) {
                in.write(line(i * 7919 % ROWS) + "\n");
            }
        }
        assertThat(ChildJvm.output(importing)).contains("imported " + ROWS + " rows");
        assertThat(importing.waitFor()).isZero();
        assertThat(temporary).isEmptyDirectory();

        Process exporting = start(temporary, "export", store().toString(), "t");
        try (BufferedReader out = exporting.inputReader()) {
            long id = 0;
            for (String line; (line = out.readLine()) != null; ) {
                id += line.equals(line(id)) ? 1 : 0;
            }
            assertThat(id).isEqualTo(ROWS);
        }
        assertThat(exporting.waitFor()).isZero();
    }

    private static String line(long id) {
        return id + "," + FILLER + id;
    }

    private static Process start(Path temporary, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of("-Xmx48m", "-Djava.io.tmpdir=" + temporary));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(List.of(arguments));
        return ChildJvm.start(command);
    }
}
