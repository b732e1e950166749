package io.colom.bench.updates;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Numbers under keys, in one engine. For one thread. */
interface Counters extends AutoCloseable {
    /** Adds with the engine's merge operator. */
    void add(byte[] key, byte[] amount);

    /** Reads two numbers and moves one unit between them, in a transaction that would notice a conflict. */
    void transfer(byte[] from, byte[] to);

    long get(byte[] key);

    @Override
    void close();

    static byte[] bytes(long number) {
        return ByteBuffer.allocate(Long.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(number)
                .array();
    }

    static long number(byte @Nullable [] bytes) {
        return bytes == null
                ? 0
                : ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong();
    }
}
