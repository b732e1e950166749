package io.colom.run;

/** Tells from a key's hash that a file does not hold the key. Thread-safe. */
@FunctionalInterface
interface RunFileFilter {
    boolean mayContain(long hash);
}
