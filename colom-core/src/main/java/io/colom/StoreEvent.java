package io.colom;

import io.colom.engine.base.Activity;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Something that a store has done in the background, or that has held up its writers. Immutable.
 *
 * @see Options.Builder#listener
 */
public final class StoreEvent {
    private final Activity activity;

    /** What happened. Later releases may add more. */
    public static final class Kind {
        /** A memtable was written to runs. */
        public static final Kind FLUSH = new Kind("FLUSH");

        /** Runs were merged, moved or dropped. */
        public static final Kind MERGE = new Kind("MERGE");

        /** A writer was held up. */
        public static final Kind STALL = new Kind("STALL");

        /** A failure stopped writes, or a merge operator or filter threw in the background. */
        public static final Kind ERROR = new Kind("ERROR");

        private final String name;

        private Kind(String name) {
            this.name = name;
        }

        /** The name of its constant. */
        public String name() {
            return name;
        }

        @Override
        public String toString() {
            return name();
        }
    }

    StoreEvent(Activity activity) {
        this.activity = activity;
    }

    /** What happened. */
    public Kind kind() {
        return switch (activity.kind()) {
            case FLUSH -> Kind.FLUSH;
            case MERGE -> Kind.MERGE;
            case STALL -> Kind.STALL;
            case ERROR -> Kind.ERROR;
        };
    }

    /** The keyspace or table of a merge; otherwise null. */
    public @Nullable String keyspace() {
        return activity.keyspace();
    }

    /**
     * Of a merge "rewrite", "move" or "drop"; of a stall its cause, "flush", "merges" or "memory"; of an error its
     * message; and otherwise empty.
     */
    public String detail() {
        return activity.detail();
    }

    /** The level that a flush or a merge wrote to, with 7 for the files of large values; otherwise -1. */
    public int level() {
        return activity.level();
    }

    /** How long it took. */
    public Duration duration() {
        return Duration.ofNanos(activity.nanos());
    }

    /** The size of the memtable that was flushed, or of the files that were merged. */
    public long inputBytes() {
        return activity.inputBytes();
    }

    /** The size of the files that a flush or a merge wrote. */
    public long outputBytes() {
        return activity.outputBytes();
    }

    /** The failure of an error; otherwise null. */
    public @Nullable RuntimeException error() {
        Throwable error = activity.error();
        return error == null ? null : Failures.translate(error);
    }

    @Override
    public String toString() {
        return (kind() + " " + Objects.requireNonNullElse(keyspace(), "")).strip()
                + (detail().isEmpty() ? "" : " (" + detail() + ")") + " in "
                + duration().toMillis() + " ms";
    }
}
