package io.colom.codecs;

/** Bytes that are checked as they are fetched. */
@FunctionalInterface
public interface CheckedSource {
    /** Copies them out, or throws if they are damaged. */
    void copy(long offset, byte[] target, int at, int length);
}
