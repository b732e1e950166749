package io.colom.memtable;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.run.Aging;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class DeadKeysMemoryTest {
    private static final long MAX_BYTES = 32 << 10;

    @Test
    void manyShortStretchesStayWithinTheLimitAndLeaveALongOneItsPlace() {
        DeadKeys dead = new DeadKeys(MAX_BYTES);
        DeadKeys.Reader reader = new DeadKeys.Reader(0, 0, Aging.BY_EXPIRY, 0);
        dead.remember(reader, key(0), key(1), 1_000_000, 0);
        for (int i = 1; i < 1000; i++) {
            dead.remember(reader, key(2 * i), key(2 * i + 1), 16, 0);
            assertThat(dead.heapBytes()).isBetween(1L, MAX_BYTES);
        }

        assertThat(dead.skip(reader, key(0), true)).isEqualTo(key(1));
        assertThat(dead.skip(reader, key(1999), false)).isEqualTo(key(1998));
    }

    private static byte[] key(int number) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
    }
}
