package io.colom.codecs.bytes;

import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.util.List;

/** The same encoded bytes in each kind of memory, with nothing after them, so that a read past the end throws. */
public final class Placements {
    private Placements() {}

    public static List<ByteScanner> of(ByteSink sink) {
        byte[] array = sink.toArray();
        long origin = 5_000_000_000L;
        return List.of(
                new ByteScanner(Bytes.of(array, origin), origin, array.length),
                new ByteScanner(Bytes.of(Arena.ofAuto().allocateFrom(ValueLayout.JAVA_BYTE, array)), 0, array.length));
    }
}
