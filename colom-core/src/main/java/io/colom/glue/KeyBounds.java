package io.colom.glue;

import io.colom.query.value.Ranges;
import io.colom.records.Keys;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiConsumer;

/** The query layer's ranges of keys, in the engine's terms. */
public final class KeyBounds {
    private KeyBounds() {}

    /** Shows a visitor the start and the end of each range that can hold a key. */
    public static void forEach(Ranges ranges, BiConsumer<byte[], byte[]> visitor) {
        for (int range = 0; range < ranges.count(); range++) {
            byte[] start = ranges.start(range);
            byte[] end = Keys.min(Objects.requireNonNullElse(ranges.end(range), Keys.END), Keys.END);
            if (Keys.compare(start, end) < 0) {
                visitor.accept(cut(start), cut(end));
            }
        }
    }

    /** Shortens a bound that is longer than any key to one that has the same keys before it. */
    private static byte[] cut(byte[] bound) {
        return bound.length <= Keys.END.length ? bound : Arrays.copyOf(bound, Keys.END.length);
    }
}
