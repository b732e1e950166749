package io.colom.engine.base;

import org.jspecify.annotations.Nullable;

/** The store cannot do what was asked, for a reason that is neither damage nor the caller's arguments. */
public class StoreFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    public StoreFailure(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** The folder is open as another store. */
    public static final class Locked extends StoreFailure {
        private static final long serialVersionUID = 1;

        public Locked(String message) {
            super(message, null);
        }
    }

    /** A read needs a merge operator that only the application has. */
    public static final class NoOperator extends StoreFailure {
        private static final long serialVersionUID = 1;

        public NoOperator(String message) {
            super(message, null);
        }
    }

    /** A position does not fit the store's history, or the feed no longer reaches back to it. */
    public static final class BadPosition extends StoreFailure {
        private static final long serialVersionUID = 1;

        public BadPosition(String message) {
            super(message, null);
        }
    }

    /** A write would give a unique index one value twice, or a NOT NULL column null. */
    public static final class BrokenConstraint extends StoreFailure {
        private static final long serialVersionUID = 1;

        public final boolean isDuplicate;

        public BrokenConstraint(String message, boolean isDuplicate) {
            super(message, null);
            this.isDuplicate = isDuplicate;
        }

        public static BrokenConstraint ofNull(String column) {
            return new BrokenConstraint("column '" + column + "' is NOT NULL, and the row has no value for it", false);
        }
    }

    /** Something that a transaction read was written before it could commit. */
    public static final class Conflict extends StoreFailure {
        private static final long serialVersionUID = 1;

        public Conflict(String message) {
            super(message, null);
        }

        /** Makes the conflict of a transaction that has done something, as in "read x, which has been written". */
        public static Conflict since(String what) {
            return new Conflict(
                    "the transaction " + what + " since it began; it has changed nothing, and may be tried again");
        }
    }
}
