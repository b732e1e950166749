package io.colom.bench.keys;

import io.colom.bench.BenchmarkException;
import io.colom.ycsb.internal.ByteTable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/** A running hash of answers. It is cheap enough for a timed loop; the right answers are hashed off the clock. */
final class Digest implements Consumer<ByteTable.Entry> {
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private final byte[] buffer = new byte[2 * Entries.VALUE_BYTES];
    private long hash;

    /** Adds an answer, whose length should be a multiple of eight. */
    void add(byte[] answer) {
        add(answer, answer.length);
    }

    /** Adds the value of a key, which is read into this digest's buffer. */
    void addValueOf(byte[] key, ByteTable table) {
        add(buffer, table.get(key, buffer));
    }

    private void add(byte[] answer, int length) {
        long folded = length;
        for (int offset = 0; offset + Long.BYTES <= length; offset += Long.BYTES) {
            folded = Long.rotateLeft(folded, 7) + (long) WORDS.get(answer, offset);
        }
        hash = Long.rotateLeft((hash + folded) * MULTIPLIER, 31);
    }

    @Override
    public void accept(ByteTable.Entry entry) {
        add(buffer, entry.key(buffer));
        add(buffer, entry.value(buffer));
    }

    void become(Digest other) {
        hash = other.hash;
    }

    void checkAgainst(Digest expected, String operation) {
        if (hash != expected.hash) {
            throw new BenchmarkException(operation + " returned wrong answers");
        }
    }
}
