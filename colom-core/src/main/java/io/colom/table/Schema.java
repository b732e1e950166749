package io.colom.table;

import io.colom.engine.base.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table, which of them are its key, and how they are to be encoded. Immutable. Columns are found by
 * name in any case.
 */
public final class Schema {
    static final int MAX_COLUMNS = 4096;

    private final List<Column> columns;
    private final List<Column> keyColumns;
    private final Aim aim;
    private final Map<String, Integer> positions;
    private final ToIntFunction<String> finder = this::require;

    private Schema(Builder builder) {
        columns = List.copyOf(builder.columns);
        positions = new TreeMap<>(builder.positions);
        aim = builder.aim;
        if (!aim.equals(Aim.SIZE) && columns.stream().anyMatch(column -> Encoding.DEFLATE.equals(column.pin()))) {
            throw new IllegalArgumentException("a column can be pinned to DEFLATE only under the aim SIZE");
        }
        List<Column> declared = columns.stream().filter(Column::isKey).toList();
        if (declared.isEmpty()) {
            throw new IllegalArgumentException("a schema needs at least one key column");
        }
        List<String> order = builder.keyOrder;
        keyColumns = order == null
                ? declared
                : order.stream().map(name -> columns.get(require(name))).toList();
        if (keyColumns.size() != declared.size() || !keyColumns.containsAll(declared)) {
            throw new IllegalArgumentException(
                    "the key's order must name each key column once, and no other: " + order);
        }
    }

    /** A builder with no columns yet. */
    public static Builder builder() {
        return new Builder();
    }

    /** All columns, in the order of a row's values. */
    public List<Column> columns() {
        return columns;
    }

    /** The key's columns, in the order that rows are sorted by. */
    public List<Column> keyColumns() {
        return keyColumns;
    }

    /** What the encodings of its columns are chosen for. */
    public Aim aim() {
        return aim;
    }

    /** A column's position, or -1 if there is none of this name. */
    public int indexOf(String name) {
        return positions.getOrDefault(Objects.requireNonNull(name, "the name is null"), -1);
    }

    /**
     * A row whose values can be got by this schema's names.
     *
     * @throws IllegalArgumentException unless there is one value for each column
     */
    public Row row(@Nullable Object... values) {
        Row row = Row.copying(finder, values);
        if (row.size() != columns.size()) {
            throw new IllegalArgumentException("a row of " + this + " cannot have " + row.size() + " values");
        }
        return row;
    }

    int require(String name) {
        int position = indexOf(name);
        if (position < 0) {
            throw new IllegalArgumentException("there is no column '" + name + "' among " + columns);
        }
        return position;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Schema schema
                && columns.equals(schema.columns)
                && keyColumns.equals(schema.keyColumns)
                && aim.equals(schema.aim);
    }

    @Override
    public int hashCode() {
        return columns.hashCode();
    }

    @Override
    public String toString() {
        return columns.stream().map(Column::toString).collect(Collectors.joining(", ", "(", "; key "))
                + keyColumns.stream().map(Column::name).collect(Collectors.joining(", "))
                + (aim.equals(Aim.BALANCE) ? ")" : "; aim " + aim + ")");
    }

    /**
     * Gathers up to 4,096 columns, in order. For one thread at a time. Names have 1 to 255 characters, and must differ
     * by more than case. Each method returns the builder.
     */
    public static final class Builder {
        private final List<Column> columns = new ArrayList<>();
        private final TreeMap<String, Integer> positions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        private @Nullable List<String> keyOrder;
        private Aim aim = Aim.BALANCE;

        private Builder() {}

        /** Adds a column that is part of the key, and so can be neither null nor a {@link Type#DOUBLE}. */
        public Builder key(String name, Type type) {
            if (Type.DOUBLE.equals(type)) {
                throw new IllegalArgumentException("key column '" + name + "' cannot be a DOUBLE");
            }
            return add(name, type, true);
        }

        /** Adds a column that may hold null. */
        public Builder column(String name, Type type) {
            return add(name, type, false);
        }

        /** Sorts rows by the key columns in this order, and not in the one that they were added in. */
        public Builder keyOrder(String... names) {
            keyOrder = Stream.of(Objects.requireNonNull(names, "the names are null"))
                    .toList();
            return this;
        }

        /** Says what encodings are chosen for. The default is {@link Aim#BALANCE}. */
        public Builder aim(Aim newAim) {
            aim = Objects.requireNonNull(newAim, "the aim is null");
            return this;
        }

        /**
         * Has a column that was added before always stored in one encoding, whether or not that is the best.
         *
         * @throws IllegalArgumentException if there is no such column, or the encoding is not for its type
         */
        public Builder pin(String name, Encoding encoding) {
            int position = positionOf(name);
            Column column = columns.get(position);
            if (!Objects.requireNonNull(encoding, "the encoding is null").holds(column.type())) {
                throw new IllegalArgumentException(
                        "column '" + name + "' is a " + column.type() + ", which " + encoding + " cannot hold");
            }
            columns.set(
                    position,
                    new Column(
                            column.name(),
                            column.type(),
                            column.isKey(),
                            column.isNullable(),
                            encoding,
                            column.maxError()));
            return this;
        }

        /**
         * Has a column that was added before refuse null, with a {@link ConstraintException}.
         *
         * @throws IllegalArgumentException if there is no such column
         */
        public Builder notNull(String name) {
            int position = positionOf(name);
            Column column = columns.get(position);
            columns.set(
                    position,
                    new Column(column.name(), column.type(), column.isKey(), false, column.pin(), column.maxError()));
            return this;
        }

        /**
         * Lets a column of doubles that was added before be made coarser, when its table nears its
         * {@linkplain Table#setDiskBudget disk budget} or goes into an {@linkplain Excerpts excerpt}. Nulls, NaN and
         * infinities stay exact.
         *
         * @param maxError how far a stored value may ever be from the one that was written; it may be infinite
         * @throws IllegalArgumentException if there is no such column, it is no DOUBLE, or the error is not positive
         */
        public Builder lossy(String name, double maxError) {
            int position = positionOf(name);
            Column column = columns.get(position);
            if (!column.type().equals(Type.DOUBLE)) {
                throw new IllegalArgumentException(
                        "column '" + name + "' is a " + column.type() + ", and only a DOUBLE can be lossy");
            } else if (!(maxError > 0)) {
                throw new IllegalArgumentException(
                        "the greatest error of column '" + name + "' must be positive, not " + maxError);
            }
            columns.set(
                    position,
                    new Column(column.name(), column.type(), false, column.isNullable(), column.pin(), maxError));
            return this;
        }

        private int positionOf(String name) {
            Integer position = positions.get(Objects.requireNonNull(name, "the name is null"));
            if (position == null) {
                throw new IllegalArgumentException("there is no column '" + name + "' among " + columns);
            }
            return position;
        }

        /**
         * The schema.
         *
         * @throws IllegalArgumentException if it has no key column, or the key's order or a pin does not fit
         */
        public Schema build() {
            return new Schema(this);
        }

        private Builder add(String name, Type type, boolean key) {
            Names.check(name, "column");
            Objects.requireNonNull(type, "the type is null");
            if (type.toDataType().isWide()) {
                throw new IllegalArgumentException(
                        "column '" + name + "' cannot be a " + type + ": only a result's decimals have over 18 digits");
            }
            if (type.equals(Type.INTERVAL)) {
                throw new IllegalArgumentException("a table cannot have an INTERVAL: keep its microseconds as a LONG");
            }
            if (columns.size() == MAX_COLUMNS) {
                throw new IllegalArgumentException("a table may have at most 4,096 columns");
            }
            if (positions.putIfAbsent(name, columns.size()) != null) {
                throw new IllegalArgumentException("there is a column '" + positions.ceilingKey(name) + "' already");
            }
            columns.add(new Column(name, type, key, !key, null));
            return this;
        }
    }
}
