package io.colom.tests.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.command.Outcome;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The README's example of a query prints what the README says. */
class ReadmeTest {
    private static final Pattern EXAMPLE =
            Pattern.compile("```sh\n(\\./colom generate[^`]*)```\\s*```text\n([^`]*)```");
    private static final Pattern ARGUMENT = Pattern.compile("\"([^\"]*)\"|\\S+");

    @TempDir
    Path dir;

    @Test
    void theExampleRuns() throws IOException {
        Matcher example =
                EXAMPLE.matcher(Files.readString(Path.of("../README.md")).replace("\r", ""));
        assertThat(example.find()).isTrue();

        String output = "";
        for (String command : example.group(1).substring("./colom".length()).split("[|\n] ?\\./colom")) {
            Object[] arguments = ARGUMENT.matcher(command)
                    .results()
                    .map(word -> word.group(1) == null ? word.group() : word.group(1))
                    .map(word -> word.startsWith("/tmp/") ? dir : word)
                    .toArray();
            Outcome outcome = Outcome.colomReading(new ByteArrayInputStream(output.getBytes(UTF_8)), arguments);
            assertThat(outcome.status()).as(outcome.err()).isZero();
            output = outcome.out();
        }
        assertThat(output).isEqualTo(example.group(2));
    }
}
