package io.colom.bench.keys;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.colom.bench.MapEngine;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledIf(value = "writesAreCounted", disabledReason = "only Linux counts a process's writes")
class PutsTest {
    static boolean writesAreCounted() {
        return ProcessIo.IS_KNOWN;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void loggedBytesAreAddedOnlyIfTheSystemMissedThem(boolean mapped, @TempDir Path store) throws IOException {
        Map<String, Double> figures = new HashMap<>();
        try (FileChannel log = FileChannel.open(store.resolve("log"), CREATE, READ, WRITE);
                Arena arena = Arena.ofConfined()) {
            log.map(mapped ? FileChannel.MapMode.READ_WRITE : FileChannel.MapMode.READ_ONLY, 0, 4096, arena);

            new Puts(store, KeyShape.SEQUENTIAL, figures::put)
                    .fill(new ClientThreads(new MapEngine(), 1), KeyShape.SEQUENTIAL.sortedIds(5000));
        }

        assertThat(figures.get("bytes written per byte")).isCloseTo(mapped ? 1 : 0, within(0.1));
    }
}
