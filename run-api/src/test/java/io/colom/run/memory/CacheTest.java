package io.colom.run.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CacheTest {
    private final MemoryBudget budget = new MemoryBudget(10_000);
    private final Cache.Slots slots = budget.cache().newSlots(100);

    @AfterEach
    void closingGivesEverythingBackForGood() {
        slots.close();
        slots.offer(0, block());
        assertEquals(0, budget.cache().sizeBytes());
    }

    @Test
    void aBlockInUseOutlivesAStreamOfOthers() {
        for (int slot = 0; slot < 100; slot++) {
            slots.offer(slot, block());
            assertNotNull(slots.get(0));
            assertThat(budget.cache().sizeBytes()).isLessThanOrEqualTo(10_000);
        }
        assertNull(slots.get(1));
        assertNotNull(slots.get(99));
    }

    @Test
    void theCacheYieldsToReservations() {
        for (int slot = 0; slot < 9; slot++) {
            slots.offer(slot, block());
        }
        budget.reserve(7000);
        assertThat(budget.cache().sizeBytes()).isBetween(2000L, 3000L);

        budget.reserve(7000);
        slots.offer(50, block());
        assertEquals(0, budget.cache().sizeBytes());
    }

    @Test
    void aBlockThatWouldEvictMostOthersIsNotWanted() {
        assertFalse(slots.wants(5000));
    }

    private static Cached block() {
        return new Cached(1000) {};
    }
}
