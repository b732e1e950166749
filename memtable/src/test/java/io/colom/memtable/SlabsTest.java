package io.colom.memtable;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.Task;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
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

    @Test
    void aSpareSlabIsCountedAtOnceAndServesTheNextPieces() {
        Slabs slabs = new Slabs(Arena.ofShared());
        Slabs.Allocator allocator = slabs.new Allocator(1);
        try (slabs) {
            allocator.allocate(144);
            assertThat(allocator.prepareSpare()).as("in a small memtable").isFalse();
            while (slabs.sizeBytes() < 8 << 20) {
                allocator.allocate(144);
            }
            long before = slabs.sizeBytes();
            assertThat(allocator.prepareSpare()).isTrue();
            assertThat(allocator.prepareSpare()).as("a second spare").isFalse();
            long withSpare = slabs.sizeBytes();
            assertThat(withSpare - before).isBetween(before / 65, before / 64);

            for (long bytes = 0; bytes < withSpare - before; bytes += 144) {
                allocator.allocate(144);
            }
            assertThat(slabs.sizeBytes()).isEqualTo(withSpare);
        }
        assertThat(allocator.prepareSpare()).as("after closing").isFalse();
    }

    @Test
    void piecesOfAnySizeStayApartWhileAnotherThreadPreparesSpares() {
        Slabs slabs = new Slabs(Arena.ofShared());
        Slabs.Allocator allocator = slabs.new Allocator(1);
        AtomicBoolean done = new AtomicBoolean();
        Task helper = Task.start(() -> {
            while (!done.get()) {
                if (!allocator.prepareSpare()) {
                    Thread.yield();
                }
            }
        });
        try (slabs) {
            SplittableRandom random = new SplittableRandom(1);
            while (slabs.sizeBytes() < 32 << 20) {
                int bytes = 1 + random.nextInt(1 << random.nextInt(19));
                int address = allocator.allocate(bytes);
                MemorySegment piece = slabs.slab(address).asSlice(Slabs.offset(address), bytes);
                assertThat(piece.mismatch(MemorySegment.ofArray(new byte[bytes])))
                        .isEqualTo(-1);
                piece.fill((byte) 1);
            }
        } finally {
            done.set(true);
        }
        helper.join();
    }
}
