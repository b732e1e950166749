package io.colom.bench.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.bench.BenchmarkException;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

class TpchQueryTest {
    @Test
    void aSumThatIsOffInItsLastDigitIsAMismatch() {
        List<String> expected = TpchQuery.Q6.spell(List.of(List.of(new BigDecimal("123141078.2283"))));

        TpchQuery.Q6.check(List.of(List.of("123141078.228300")), expected);
        assertThatThrownBy(() -> TpchQuery.Q6.check(List.of(List.of("123141078.2284")), expected))
                .isInstanceOf(BenchmarkException.class)
                .hasMessage("Q6 gave [123141078.2284] instead of [123141078.2283]");
        assertThatThrownBy(() -> TpchQuery.Q6.check(List.of(), expected)).isInstanceOf(BenchmarkException.class);
    }

    @Test
    void onlyAveragesAreRounded() {
        String long1 = "1.00000000001";

        assertThat(TpchQuery.Q1.spell(List.of(List.of("A", "F", 100, long1, long1, long1, long1, long1, 0.1 + 0.2, 7))))
                .containsExactly("A F 100 1.00000000001 1.00000000001 1.00000000001 1 1 0.3 7");
    }
}
