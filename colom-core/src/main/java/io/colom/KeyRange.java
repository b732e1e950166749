package io.colom;

import io.colom.records.Keys;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The keys from one up to, but without, another. Immutable: it copies the arrays that it is made from. */
public final class KeyRange {
    private static final KeyRange ALL = new KeyRange(Keys.START, Keys.END);

    private final byte[] start;
    private final byte[] end;

    private KeyRange(byte[] start, byte[] end) {
        this.start = start;
        this.end = end;
    }

    /** Every key. */
    public static KeyRange all() {
        return ALL;
    }

    /**
     * The keys that are at least {@code from} and less than {@code to}. If the two are equal, there are none.
     *
     * @throws IllegalArgumentException if {@code from} is greater than {@code to}
     */
    public static KeyRange of(byte[] from, byte[] to) {
        KeyRange range = new KeyRange(copy(from), copy(to));
        if (Keys.compare(range.start, range.end) > 0) {
            throw new IllegalArgumentException(
                    "the range is reversed: its start " + Keys.show(from) + " is after its end " + Keys.show(to));
        }
        return range;
    }

    /** The keys that are at least {@code key}. */
    public static KeyRange from(byte[] key) {
        return new KeyRange(copy(key), Keys.END);
    }

    /** The keys that are less than {@code key}. */
    public static KeyRange before(byte[] key) {
        return new KeyRange(Keys.START, copy(key));
    }

    /** The keys that begin with {@code prefix}, itself included. */
    public static KeyRange prefix(byte[] prefix) {
        byte[] start = copy(prefix);
        return new KeyRange(start, Keys.prefixEnd(start));
    }

    /** The part of this range that is greater than {@code key}: given a page's last key, the pages after it. */
    public KeyRange after(byte[] key) {
        byte[] successor = Keys.successor(Arguments.checkKey(key), key.length);
        return new KeyRange(Keys.min(Keys.max(start, successor), end), end);
    }

    /** The part of this range that is less than {@code key}: given the last key of a page read backwards, the rest. */
    public KeyRange below(byte[] key) {
        return new KeyRange(start, Keys.max(Keys.min(end, copy(key)), start));
    }

    /** Takes the engine's bounds as they are. */
    static KeyRange ofBounds(byte[] start, byte[] end) {
        return new KeyRange(start, end);
    }

    private static byte[] copy(byte[] key) {
        return Arguments.checkKey(key).clone();
    }

    byte[] start() {
        return start;
    }

    byte[] end() {
        return end;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeyRange range && Arrays.equals(start, range.start) && Arrays.equals(end, range.end);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(start) + (Keys.isEnd(end) ? 0 : Arrays.hashCode(end));
    }

    @Override
    public String toString() {
        return "[" + Keys.show(start) + ", " + Keys.show(end) + ")";
    }
}
