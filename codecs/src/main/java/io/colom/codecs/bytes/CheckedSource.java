package io.colom.codecs.bytes;

/** Bytes that are checked as they are fetched. */
@FunctionalInterface
public interface CheckedSource {
    /** They are checked in aligned pages, so a copy meets only the damage of the pages that it touches. */
    int PAGE_SHIFT = 12;

    int PAGE_BYTES = 1 << PAGE_SHIFT;

    /** Copies them out, or throws if they are damaged. */
    void copy(long offset, byte[] target, int at, int length);
}
