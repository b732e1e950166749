package io.colom.bench.cliffs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SiteTest {
    @Test
    void workThatNeverEndsIsGivenUpAndReportedAsOverItsLimit(@TempDir Path dir) throws InterruptedException {
        Double figure = new Site(dir, 1, Duration.ofMillis(1)).finished(() -> {
            new CountDownLatch(1).await();
            return 1.0;
        });

        List<String> lines = new CliffsReport(List.of(
                        Cliff.of("stuck", "free", "us", figure, 2.0),
                        Cliff.of("steep", "flat", "us", 21.0, 2.0),
                        Cliff.of("gentle", "flat", "us", 20.0, 2.0)))
                .lines();
        assertThat(lines.get(1)).matches("stuck .* unfinished +2.00 +over 10x");
        assertThat(lines.get(2)).matches("steep .* 10.50x +over 10x");
        assertThat(lines.get(3)).matches("gentle .* 10.00x +10x");
    }
}
