package io.colom.cost;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileTest {
    private static final DataCosts NARROW = CostModelTest.TABLE;
    private static final DataCosts WIDE =
            new DataCosts(30, 300, NARROW.memtable(), NARROW.sstable(), CostModelTest.costs(1900, 2400, 1, 30, 60));
    private static final Profile PROFILE = new Profile("a machine", List.of(WIDE, NARROW));
    private static final String TEXT = ProfileText.format(PROFILE);

    private static Profile parse(String text) {
        return ProfileText.parse(text.getBytes(UTF_8));
    }

    @Test
    void textGivesTheProfileBackHoweverItWasSaved() {
        assertThat(parse(TEXT)).isEqualTo(PROFILE);
        assertThat(parse("\uFEFF" + TEXT.replace("\n", " \r\n").replace("=", " = ")))
                .isEqualTo(PROFILE);
        assertThat(ProfileText.parse(TEXT.getBytes(StandardCharsets.UTF_16))).isEqualTo(PROFILE);
    }

    @Test
    void textThatWasCutShortNeverParses() {
        for (int length = 0; length < TEXT.strip().length(); length++) {
            String cut = TEXT.substring(0, length);
            assertThatThrownBy(() -> parse(cut))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageStartingWith("the field ");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            version=2                | version=1                | version is '1'
            table10.vest.miss=0      | table10.vest.miss=-1     | table10.vest.miss is '-1'
            table10.vest.miss=0      | table10.vest.miss=5,5    | table10.vest.miss is '5,5'
            table10.vest.miss=0      | table10.vest.miss=1e99   | table10.vest.miss is '1e99'
            table10.vest.miss=0      | #                        | table10.vest.miss is missing
            table10.vest.miss=0      | table10.columns=10       | table10.columns is given twice
            table10.columns=10       | table10.columns=2.5      | table10.columns is '2.5'
            vest.merge.least=0       | vest.merge.least=-3      | table30.vest.merge.least is '-3'
            1000:5                   | 1000                     | table30.sstable.lookup.samples is '1000'
            kinds=table30 table10    | kinds=table30            | table10.columns is unknown
            """)
    void damageIsRefusedByItsField(String sound, String damaged, String message) {
        assertThatThrownBy(() -> parse(TEXT.replace(sound, damaged)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("the field " + message);
    }

    @ParameterizedTest
    @CsvSource({"2, 800", "10, 800", "15, 1200", "30, 2400", "60, 4800"})
    void costsFollowTheWidth(int columns, double mergeNanos) {
        assertThat(PROFILE.costsFor(columns, 0).vest().merge().mergeNanosPerEntry(1e6))
                .isEqualTo(mergeNanos);
    }
}
