package io.colom.table;

import io.colom.engine.base.SizeLimits;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Values in the order of a schema's or a result's columns. Immutable: it copies byte arrays, in and out. Two rows are
 * equal if their values are.
 */
public final class Row {
    private final @Nullable ToIntFunction<String> names;
    private final @Nullable Object[] values;

    /** It keeps the array. The function gives the position of a name, or throws. */
    Row(@Nullable ToIntFunction<String> names, @Nullable Object[] values) {
        this.names = names;
        this.values = values;
    }

    static Row copying(@Nullable ToIntFunction<String> names, @Nullable Object[] values) {
        @Nullable Object[] copies = new @Nullable Object[Objects.requireNonNull(values, "the values are null").length];
        for (int i = 0; i < values.length; i++) {
            copies[i] = copy(values[i]);
        }
        return new Row(names, copies);
    }

    /**
     * A row of these values. Their types are checked when it is written.
     *
     * @throws IllegalArgumentException if its strings and bytes alone are more than a row may have
     */
    public static Row of(@Nullable Object... values) {
        SizeLimits.checkCells(Objects.requireNonNull(values, "the values are null"));
        return copying(null, values);
    }

    /** How many values it has. */
    public int size() {
        return values.length;
    }

    /** The value at a position, counted from zero, as the Java class of its {@link Type}. */
    public @Nullable Object get(int position) {
        return copy(values[Objects.checkIndex(position, values.length)]);
    }

    /**
     * The value of a column.
     *
     * @throws IllegalArgumentException if there is no such column, as in any row made by {@link #of}
     */
    public @Nullable Object get(String name) {
        if (names == null) {
            throw new IllegalArgumentException("there is no column '" + name + "': a row from Row.of has no names");
        }
        return get(names.applyAsInt(name));
    }

    private static @Nullable Object copy(@Nullable Object value) {
        return value instanceof byte[] bytes ? bytes.clone() : value;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Row row && Arrays.deepEquals(values, row.values);
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(values);
    }

    @Override
    public String toString() {
        return Arrays.deepToString(values);
    }
}
