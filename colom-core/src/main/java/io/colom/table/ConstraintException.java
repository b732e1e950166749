package io.colom.table;

/** A write would have broken a rule of its table, and has changed nothing. */
public final class ConstraintException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final boolean duplicate;

    /** Makes one for a duplicate, or else for a null. */
    public ConstraintException(String message, boolean duplicate) {
        super(message);
        this.duplicate = duplicate;
    }

    /** Whether a key or the values of a unique index are another row's. If not, a column that refuses null got it. */
    public boolean isDuplicate() {
        return duplicate;
    }
}
