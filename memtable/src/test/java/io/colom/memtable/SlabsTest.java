package io.colom.memtable;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import java.util.LongSummaryStatistics;
import org.junit.jupiter.api.Test;

class SlabsTest {
    @Test
    void smallPiecesTakeSlabsThatAreQuickToZeroAndNotTooMany() {
        LongSummaryStatistics steps = new LongSummaryStatistics();
        try (Slabs slabs = new Slabs(Arena.ofShared())) {
            Slabs.Allocator allocator = slabs.new Allocator(1);
            while (slabs.sizeBytes() < 32 << 20) {
                long before = slabs.sizeBytes();
                allocator.allocate(144);
                if (slabs.sizeBytes() > before) {
                    steps.accept(slabs.sizeBytes() - before);
                }
            }
        }

        assertThat(steps.getMax()).isLessThanOrEqualTo(64 << 10);
        assertThat(steps.getCount()).isLessThan(1500);
    }
}
