package io.colom.bench.keys;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class KeysReportTest {
    @Test
    void showsMediansAndTheirRatio() {
        KeysReport report = new KeysReport(
                "",
                List.of(
                        gets("vest", 9000),
                        gets("rocksdb", 1000),
                        gets("vest", 10),
                        gets("rocksdb", 3000),
                        gets("vest", 3000)));

        assertThat(report.lines()).anyMatch(line -> line.matches(" +random get/s +3,000 +1.50x +2,000"));
    }

    private static KeysReport.Result gets(String engine, double perSecond) {
        return new KeysReport.Result(engine, "random", 1, new Sample(1, 1, 1, 1, perSecond, 1, 1, ""));
    }
}
