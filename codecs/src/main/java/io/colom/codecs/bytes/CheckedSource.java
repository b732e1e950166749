package io.colom.codecs.bytes;

/** Bytes that are checked as they are fetched. */
@FunctionalInterface
public interface CheckedSource {
    /** The log2 of the aligned pages that are checked. A copy meets only the damage in the pages that it touches. */
    int PAGE_SHIFT = 12;

    int PAGE_BYTES = 1 << PAGE_SHIFT;

    /** Copies {@code length} bytes from {@code offset} to the target, or throws if they are damaged. */
    void copy(long offset, byte[] target, int at, int length);

    /** Whether a lookup should {@link #prefetch} what it is about to read. Mostly false while memory suffices. */
    default boolean wantsPrefetch() {
        return false;
    }

    /** If memory is short, reads a range from the disk with one request, and nothing around it. Checks nothing. */
    default void prefetch(long offset, long length) {}
}
