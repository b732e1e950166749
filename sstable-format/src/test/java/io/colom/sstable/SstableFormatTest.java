package io.colom.sstable;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.run.FileId;
import io.colom.run.FilterKind;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;
import io.colom.testkit.runs.Row;
import io.colom.testkit.runs.RunFormatSuite;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class SstableFormatTest extends RunFormatSuite {
    @Override
    protected RunFormat format() {
        return SstableFormat.INSTANCE;
    }

    @Test
    void bytesOnDiskStayAsDocumented() throws IOException {
        FileId id = folder.write(format(), SMALL_BLOCKS, List.of(Row.put("ab", 0, "x"), Row.put("ac", 0, "y")));

        assertThat(HexFormat.of().formatHex(Files.readAllBytes(folder.path(id.number()))))
                .startsWith("00" + "0100" + "0000" + "00000201616278" + "000101016379")
                .endsWith(HexFormat.of().formatHex(Row.bytes("CoLoMsst")));
    }

    @Test
    void blocksAreCompressedOnlyIfAllowed() throws IOException {
        WriteOptions plain = new WriteOptions(FilterKind.BLOCKED_BLOOM, false, 4096);
        long compressed = folder.write(format(), LARGE_BLOCKS, sequential(2000)).sizeBytes();

        assertThat(compressed)
                .isLessThan(folder.write(format(), plain, sequential(2000)).sizeBytes() / 2);
    }
}
