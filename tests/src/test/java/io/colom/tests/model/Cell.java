package io.colom.tests.model;

/**
 * The last write to a key in the model, with all that it builds on.
 *
 * @param expiry {@link #NEVER}, or the time from which it counts as a deletion
 * @param older null for a put, and for an operand on nothing
 */
record Cell(String text, long expiry, Cell older) {
    static final long NEVER = Long.MAX_VALUE;

    static String valueOf(Cell cell, long now) {
        if (cell == null || cell.expiry <= now) {
            return null;
        }
        String before = valueOf(cell.older, now);
        return before == null ? cell.text : before + "," + cell.text;
    }
}
