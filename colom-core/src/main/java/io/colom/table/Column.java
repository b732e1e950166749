package io.colom.table;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One column of a {@link Schema}. Immutable. */
public final class Column {
    private final String name;
    private final Type type;
    private final boolean key;
    private final boolean nullable;
    private final @Nullable Encoding pin;
    private final double maxError;

    Column(String name, Type type, boolean key, boolean nullable, @Nullable Encoding pin) {
        this(name, type, key, nullable, pin, 0);
    }

    Column(String name, Type type, boolean key, boolean nullable, @Nullable Encoding pin, double maxError) {
        this.maxError = maxError;
        this.nullable = nullable;
        this.name = name;
        this.type = type;
        this.key = key;
        this.pin = pin;
    }

    /** Its name, in the case that it was given in. */
    public String name() {
        return name;
    }

    /** The type of its values. */
    public Type type() {
        return type;
    }

    /** Whether it is part of the key. Only other columns may hold null. */
    public boolean isKey() {
        return key;
    }

    /** Whether it may hold null. A key column never may. */
    public boolean isNullable() {
        return nullable;
    }

    /** The encoding that it is pinned to, or null if the store chooses. */
    public @Nullable Encoding pin() {
        return pin;
    }

    /** How far a stored value may be from the one that was written: zero, unless the column is lossy. */
    public double maxError() {
        return maxError;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Column column
                && name.equals(column.name)
                && type.equals(column.type)
                && key == column.key
                && nullable == column.nullable
                && maxError == column.maxError
                && Objects.equals(pin, column.pin);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, type, key);
    }

    @Override
    public String toString() {
        return name + " " + type + (key || nullable ? "" : " NOT NULL") + (pin == null ? "" : " as " + pin)
                + (maxError == 0 ? "" : " LOSSY(" + maxError + ")");
    }
}
