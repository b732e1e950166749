package io.colom.engine.read;

import io.colom.engine.state.Version;
import io.colom.run.Entry;
import io.colom.run.Value;

/** Moves among the live keys of a range, as the public cursor promises. For one thread. */
public interface KeyCursor extends AutoCloseable {
    boolean first();

    boolean last();

    /** Moves to the least key that is at least {@code bound}. */
    boolean seek(byte[] bound);

    /** Moves to the greatest key that is less than {@code bound}. */
    boolean seekBefore(byte[] bound);

    boolean next();

    boolean previous();

    /** The entry that the cursor stands on. Only its key is meaningful. */
    Entry entry();

    /** The value of the current entry, valid until the next move. */
    Value stored();

    /** The version that the cursor pins. */
    Version version();

    default byte[] key() {
        return entry().copyKey();
    }

    default byte[] value() {
        return stored().value();
    }

    @Override
    void close();
}
