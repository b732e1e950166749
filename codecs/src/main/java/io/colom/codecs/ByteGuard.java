package io.colom.codecs;

/** Vouches for bytes before they are used, by throwing if they are damaged. */
@FunctionalInterface
public interface ByteGuard {
    void check(long offset, long length);
}
