package io.colom.ycsb;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An ordered store of bytes, as much of one as a benchmark needs. Thread-safe. Failures are unchecked exceptions. */
public interface Engine extends AutoCloseable {
    /** Opens a handle on the named table, which is created on first use. */
    Table table(String name);

    /** Returns once no flush or merge is running or due. */
    void awaitMerges();

    /** Flushes, and merges everything into one run. */
    void compact();

    /** The bytes written through mappings so far, which the system does not count among a process's writes. */
    default long mappedWriteBytes() {
        return 0;
    }

    /** Says in one line what each level holds. */
    String describeLevels();

    /** Flushes and closes the store. Its tables must be closed first. */
    @Override
    void close();

    /** One thread's handle on a table. Arrays passed in and returned are the caller's. */
    interface Table extends AutoCloseable {
        /** Returns null when the key is absent. */
        byte @Nullable [] get(byte[] key);

        void put(byte[] key, byte[] value);

        void delete(byte[] key);

        /** Visits, in key order, the first {@code limit} entries whose keys are at least {@code from}. */
        void scan(byte[] from, int limit, Consumer<Entry> visitor);

        /** Visits every entry, from the greatest key to the least. */
        void scanBackwards(Consumer<Entry> visitor);

        @Override
        default void close() {}
    }

    /** The entry that a scan stands on; valid only during the visit. A part is fetched only when asked for. */
    interface Entry {
        byte[] key();

        byte[] value();
    }
}
