package io.colom.query.exec.operator;

import org.jspecify.annotations.Nullable;

/** Bills one thread's time to the operator that it is working in. */
final class OperatorClock {
    private @Nullable Operator current;
    private long since;

    /** Starts billing another operator, or none. Returns the one before. */
    @Nullable
    Operator switchTo(@Nullable Operator next) {
        long now = System.nanoTime();
        Operator previous = current;
        if (previous != null) {
            previous.nanos.add(now - since);
        }
        current = next;
        since = now;
        return previous;
    }
}
