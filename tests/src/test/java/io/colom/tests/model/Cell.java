package io.colom.tests.model;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A key in the model: its last put, if it has one since it was last deleted, and the operands after that. The rules are
 * those of docs/expiry.md. Each of these parts expires by itself, the value is made of those that are left, and the key
 * is absent when none is.
 *
 * @param expiry {@link #NEVER}, or the time from which this part is gone
 * @param older null for a put, and for an operand on nothing
 */
record Cell(String text, long expiry, Cell older) {
    static final long NEVER = Long.MAX_VALUE;

    static String valueOf(Cell cell, long now) {
        List<String> left = liveParts(cell, now).map(Cell::text).toList();
        return left.isEmpty() ? null : String.join(",", left.reversed());
    }

    /** When the last part expires, or null if the key is absent. */
    static Long expiryOf(Cell cell, long now) {
        return liveParts(cell, now).map(Cell::expiry).max(Long::compare).orElse(null);
    }

    private static Stream<Cell> liveParts(Cell newest, long now) {
        return Stream.iterate(newest, Objects::nonNull, Cell::older).filter(part -> part.expiry > now);
    }
}
