package io.colom.cli.spelling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class NumeralTest {
    @Test
    void aNumeralOfAnyLengthGivesTheDoubleThatJavaParses() {
        Random random = new Random(1);
        for (int round = 0; round < 50_000; round++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(1, 19), 0, random.nextBoolean() ? 10 : 2).forEach(text::append);
            if (random.nextInt(8) > 0) {
                text.insert(random.nextInt(text.length() + 1), '.');
            }
            String written = new String[] {"", "-", "+"}[random.nextInt(3)] + text;

            assertThat(Numeral.parse(written, DecimalMark.POINT).toDouble().toString())
                    .as(written)
                    .isEqualTo(Double.toString(Double.parseDouble(written)));
        }
    }
}
