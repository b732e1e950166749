package io.colom;

/**
 * What a write survives once it has returned. After any crash the store holds a prefix of the logged writes, whole
 * batches only. Closing the store loses nothing, at any durability.
 */
public enum Durability {
    /** The write skips the log, so any crash can lose it until the next flush or {@link Colom#sync}. */
    NONE,

    /** The write survives the death of the process, but not that of the machine. */
    PROCESS,

    /** The write, and every logged one before it, survives power loss. Threads that write at once share a sync. */
    SYNC
}
