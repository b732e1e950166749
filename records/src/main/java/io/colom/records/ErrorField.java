package io.colom.records;

import org.jspecify.annotations.Nullable;

/** The columns that a {@link ScanBatch} works out beside a lossy field's. Each has an id above those of all fields. */
public enum ErrorField {
    /** How far each value may be from the one that was written. */
    OF_VALUE(0),
    /** The same, but its sum over a whole section is how wrong the sum of that section may be. */
    OF_SUM(1);

    private static final int SHIFT = 28;
    private static final ErrorField[] ALL = values();

    public final int number;

    ErrorField(int number) {
        this.number = number;
    }

    public int idFor(int field) {
        return (number + 1) << SHIFT | field;
    }

    /** The kind of column that an id stands for, or null for a field's own. */
    public static @Nullable ErrorField of(int id) {
        return id >>> SHIFT == 0 ? null : ALL[(id >>> SHIFT) - 1];
    }

    /** The field that is read for an id of any kind. */
    public static int fieldOf(int id) {
        return id & ((1 << SHIFT) - 1);
    }
}
