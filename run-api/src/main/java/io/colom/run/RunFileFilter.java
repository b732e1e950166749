package io.colom.run;

/** A run file's Bloom filter, which can tell from a key's hash that the file lacks the key. Thread-safe. */
@FunctionalInterface
interface RunFileFilter {
    boolean mayContain(long hash);

    /** Reads a byte of what a probe will read, unchecked, which brings it into the processor's cache. */
    default int touch(long hash) {
        return 0;
    }
}
