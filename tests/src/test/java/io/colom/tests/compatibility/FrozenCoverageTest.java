package io.colom.tests.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.column.SharedDictionaries;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.lossy.LossyCodec;
import io.colom.engine.log.FileHeader;
import io.colom.records.Kind;
import io.colom.run.EntryKind;
import io.colom.run.FilterKind;
import io.colom.run.RunFormat;
import io.colom.table.Encoding;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** The frozen stores, together, hold all that the code can read. So whatever is added to a format needs a new one. */
class FrozenCoverageTest {
    private static final Census FOUND = new Census();

    @BeforeAll
    static void walkEveryStore() throws IOException {
        for (Frozen frozen : Frozen.all()) {
            new FileWalk(FOUND).store(frozen.store());
        }
        new FileWalk(FOUND).store(FrozenLossyTest.FROZEN.resolve("store"));
    }

    /** Each case has the bytes of a typed column that lead up to the choice. */
    @ParameterizedTest
    @CsvSource({
        "form of words, false, 000000",
        "integer encoding, false, 00000000",
        "bytes of a lane, false, 000000000700",
        "degree, false, 000000000c03",
        "ALP of floats, false, 000000000e00",
        "string encoding, true, 000000",
        "blob encoding, true, 0000000100",
        "grain, true, 00000005",
        "alphabet, true, 00000006"
    })
    void everyNumberThatADecoderTakesIsFrozen(String choice, boolean ofStrings, String lead) {
        List<Integer> known = IntStream.range(0, 128)
                .filter(number -> isTaken(ofStrings, HexFormat.of().parseHex(lead), number))
                .boxed()
                .toList();

        assertThat(FOUND.of(choice)).as(choice).isNotEmpty().containsExactlyElementsOf(known);
    }

    /** A decoder reads on past a number that it knows, whatever it then makes of the zeros. */
    private static boolean isTaken(boolean ofStrings, byte[] lead, int number) {
        byte[] column = Arrays.copyOf(lead, 1024);
        column[lead.length] = (byte) number;
        ByteScanner in = new ByteScanner(column, 0, column.length);
        var _ = catchThrowable(() -> TypedColumn.read(in, 1, ofStrings, () -> SharedDictionaries.NONE));
        return in.position() > lead.length + 1;
    }

    @Test
    void columnsComeInEveryShape() {
        assertBothWays("", "marks in runs", "keys with a pattern", "keys with short heads", "LZ4 with a dictionary");
        assertBothWays("", "stored column", "dropped column");
        assertBothWays("", "piece in cells");
        assertThat(FOUND.of("lossy codec")).hasSameSizeAs(LossyCodec.values());
        assertThat(FOUND.of("deflated deltas")).containsExactly(0, 1);
        assertThat(FOUND.of("tiers of lanes")).contains(3);
        assertThat(FOUND.of("pages of a shared dictionary")).contains(2);
        assertThat(FOUND.of("compression of a block")).containsExactly(0, 1);
        assertThat(FOUND.of("form of a section")).containsExactly(0, 1);
    }

    @Test
    void everyAimAndPinIsFrozen() {
        assertThat(FOUND.of("aim")).containsExactly((Object[]) Tradeoff.values());
        assertThat(FOUND.of("pin"))
                .containsExactlyInAnyOrderElementsOf(Stream.of(Encoding.class.getFields())
                        .map(Field::getName)
                        .toList());
    }

    @ParameterizedTest
    @FieldSource("io.colom.engine.base.Formats#ALL")
    void everyRunFormatHoldsEveryKindOfEntryFilterAndColumn(RunFormat format) {
        String name = format.name();

        assertThat(FOUND.of(name + " version")).contains(format.version());
        assertThat(FOUND.of(name + " entry")).containsExactly(EntryKind.PUT, EntryKind.DELETE, EntryKind.MERGE);
        assertThat(FOUND.of(name + " filter")).hasSameSizeAs(FilterKind.values());
        assertThat(FOUND.of(name + " value type")).containsExactly((Object[]) Kind.values());
        assertThat(FOUND.of(name + " key type"))
                .containsExactlyElementsOf(EnumSet.complementOf(EnumSet.of(Kind.DOUBLE)));
        assertBothWays(name + " with ", "a prefix filter", "range deletions", "blocks", "an expiry", "a retention");
        assertBothWays(name + " with ", "a zeroed sequence number", "older versions", "versions that span blocks");
        assertBothWays(name + " with ", "updates", "an added column");
    }

    @Test
    void manifestHasEveryKindOfEdit() {
        assertThat(FOUND.of("manifest version")).contains(FileHeader.VERSION);
        assertThat(FOUND.of("operator")).contains("colom.add", "colom.append:2c20", "nest");
        assertBothWays("", "edit that removes files", "edit that drops a keyspace", "run with one sequence number");
        assertBothWays("", "adaptation with formats", "time to live", "retention");
    }

    @Test
    void bothLogsAreLiveWithEveryKindOfWrite() {
        assertThat(FOUND.of("log version")).contains(FileHeader.VERSION);
        assertThat(FOUND.of("live log 0 ends")).contains(true);
        assertThat(FOUND.of("live log 0 write")).containsExactly(0, 1, 2, 3, 4, 6);
        assertThat(FOUND.of("live log 1 write")).containsExactly(0, 1, 2, 3, 4, 6);
    }

    private static void assertBothWays(String prefix, String... choices) {
        for (String choice : choices) {
            assertThat(FOUND.of(prefix + choice)).as(prefix + choice).containsExactly(false, true);
        }
    }
}
