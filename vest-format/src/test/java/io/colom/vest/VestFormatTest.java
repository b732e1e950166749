package io.colom.vest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.colom.run.DamagedFileException;
import io.colom.run.FileId;
import io.colom.run.FilterKind;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;
import io.colom.testkit.runs.Row;
import io.colom.testkit.runs.RunFormatSuite;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VestFormatTest extends RunFormatSuite {
    private static final WriteOptions BARE = new WriteOptions(FilterKind.NONE, false, 512 << 10);

    @Override
    protected RunFormat format() {
        return VestFormat.INSTANCE;
    }

    @Test
    void bytesOnDiskStayAsDocumented() throws IOException {
        FileId id = folder.write(format(), SMALL_BLOCKS, List.of(Row.put("ab", 0, "x"), Row.put("ac", 0, "y")));
        String keys = "0161" + "08" + "0000000000000001" + "0000000000000062" + "00ffffffffffffffffff0102" + "000200"
                + "000000" + "00" + "0000000000000000";

        assertThat(HexFormat.of().formatHex(Files.readAllBytes(folder.path(id.number()))))
                .startsWith("42000000" + "00" + "02" + "06" + "000000".repeat(3) + keys + "00" + "000002" + "7879")
                .endsWith(HexFormat.of().formatHex(Row.bytes("CoLoMvst")));
    }

    @Test
    void settledIntegerKeysCostAlmostNothingBesideTheirValues() throws IOException {
        List<Row> rows = IntStream.range(0, 50_000)
                .mapToObj(i -> Row.put("\0\0\0\0\0\0" + (char) (i >> 8) + (char) (i & 0xFF), 0, "8 bytes!"))
                .toList();

        assertThat(folder.write(format(), BARE, rows).sizeBytes()).isLessThan(rows.size() * 8L * 101 / 100);
    }

    @Test
    void aLookupTouchesNoValueButItsOwn() throws IOException {
        List<Row> rows = sequential(2000);
        FileId id = folder.write(format(), BARE, rows);
        byte[] file = Files.readAllBytes(folder.path(id.number()));
        file[Row.text(file).indexOf(rows.get(1000).text())] ^= 1;
        Files.write(folder.path(id.number()), file);
        RunCursor cursor = RunCursor.inPlace(new Run(1, List.of(folder.open(id))));

        assertTrue(cursor.seek(Row.bytes(rows.get(1200).key())));
        assertEquals(rows.get(1200), Row.at(cursor));
        assertTrue(cursor.seek(Row.bytes(rows.get(1000).key())));
        assertThrows(DamagedFileException.class, cursor::value);
    }
}
