package io.colom.engine.base;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.cost.LevelFormat;
import io.colom.cost.Part;
import io.colom.cost.TimedOperation;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OperationTimesTest {
    /** A read takes as long as its start says, and the code of ranges never gets warm. */
    private final OperationTimes times = new OperationTimes(new Stopwatch() {
        @Override
        public long processorNanos() {
            return UNKNOWN;
        }

        @Override
        public long nanosSince(long start) {
            return start;
        }

        @Override
        public boolean isWarm(Part part, LevelFormat format, long amount) {
            return part != Part.RANGES;
        }
    });

    @Test
    void samplesComeBackOnceButForThoseThatAreColdOrDoNotFit() {
        times.end(1500, 0, Part.LOOKUPS, Formats.named("SSTABLE"), 1, false);
        times.end(1L << 40, (1 << 22) - 1, Part.SCANS, Formats.named("VEST"), 4096, true);
        times.end(OperationTimes.UNTIMED, 0, Part.LOOKUPS, Formats.named("VEST"), 1, false);
        times.end(1, 0, Part.RANGES, Formats.named("VEST"), 1, false);
        times.end(1, 1 << 22, Part.LOOKUPS, Formats.named("VEST"), 1, false);
        times.end(1, 0, Part.SCANS, Formats.named("VEST"), 1 << 17, false);

        assertThat(times.takeAll())
                .isEqualTo(Map.of(
                        0,
                        List.of(new TimedOperation(Part.LOOKUPS, LevelFormat.SSTABLE, 1, false, 1500)),
                        (1 << 22) - 1,
                        List.of(new TimedOperation(Part.SCANS, LevelFormat.VEST, 4096, true, 0x1p40))));
        assertThat(times.takeAll()).isEmpty();
    }

    @Test
    void onlyTheLatestAreKeptInOrder() {
        IntStream.range(0, 5000).forEach(i -> times.end(1, 7, Part.SCANS, Formats.named("VEST"), i, false));

        assertThat(times.takeAll().get(7))
                .extracting(TimedOperation::entries)
                .isEqualTo(IntStream.range(5000 - 2048, 5000).boxed().toList());
    }
}
