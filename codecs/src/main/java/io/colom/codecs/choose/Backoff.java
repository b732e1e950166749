package io.colom.codecs.choose;

/** Spaces out the trials of a codec that is slow to try and keeps losing. */
final class Backoff {
    private static final int FIRST_REST = 8;
    private static final int LONGEST_REST = 256;

    private int rest;
    private int left;

    /** Whether to try the codec on this batch. Each call counts as one batch. */
    boolean isDue() {
        boolean due = left == 0;
        left = Math.max(0, left - 1);
        return due;
    }

    /** Records a trial, and returns {@code won}. A loss doubles the pause before the next trial; a win ends it. */
    boolean record(boolean won) {
        rest = won ? 0 : Math.clamp(2L * rest, FIRST_REST, LONGEST_REST);
        left = rest;
        return won;
    }
}
