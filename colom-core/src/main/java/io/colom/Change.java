package io.colom;

import io.colom.engine.feed.EncodedCommit;
import io.colom.engine.log.BatchReader;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import io.colom.table.Row;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.internal.RowShape;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One change of a {@link Commit}. Immutable. Its {@link #kind} says what it has; asking for anything else throws
 * {@link IllegalStateException}. Rows have the schema that their table had at the commit.
 */
public final class Change {
    private final Kind kind;
    private final Target target;

    /** The key and the value, or the bounds of a range. */
    private final byte[] first;

    private final byte[] second;
    private final long expiryMillis;

    /** What a change does. Later releases may add more. */
    public static final class Kind {
        /** Sets a {@link Change#key} to a {@link Change#value}, or puts a {@link Change#row}. */
        public static final Kind PUT = new Kind("PUT");

        /** Gives a key an operand as its {@link Change#value}, or a row its {@link Change#updates}. */
        public static final Kind MERGE = new Kind("MERGE");

        /** Removes a {@link Change#key} or a {@link Change#rowKey}, which need not have existed. */
        public static final Kind DELETE = new Kind("DELETE");

        /** Removes the keys from {@link Change#rangeStart} up to {@link Change#rangeEnd}, or {@link Change#rows}. */
        public static final Kind DELETE_RANGE = new Kind("DELETE_RANGE");

        /** Creates a keyspace or table. */
        public static final Kind CREATE = new Kind("CREATE");

        /** Changes a table's columns or retention, or a keyspace's time to live or merge operator. */
        public static final Kind ALTER = new Kind("ALTER");

        /** Drops a keyspace or table. */
        public static final Kind DROP = new Kind("DROP");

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
            return name;
        }
    }

    /** A keyspace or table as it was at a commit. */
    record Target(
            String name,
            KeyspaceDefinition definition,
            @Nullable RowShape shape) {
        static Target of(String name, KeyspaceDefinition definition) {
            Layout layout = definition.layout();
            return new Target(
                    name, definition, layout == null ? null : EncodedCommit.decoding(() -> new RowShape(layout)));
        }
    }

    Change(Kind kind, Target target) {
        this(kind, target, Keys.START, Keys.START, Entry.NEVER);
    }

    private Change(Kind kind, Target target, byte[] first, byte[] second, long expiryMillis) {
        this.kind = kind;
        this.target = target;
        this.first = first;
        this.second = second;
        this.expiryMillis = expiryMillis;
    }

    static Change of(BatchReader write, Target target) {
        if (write.kind() == EntryKind.DELETE_RANGE) {
            return new Change(Kind.DELETE_RANGE, target, write.rangeStart, write.rangeEnd, Entry.NEVER);
        }
        return new Change(
                switch (write.kind()) {
                    case PUT -> Kind.PUT;
                    case MERGE -> Kind.MERGE;
                    case DELETE, DELETE_RANGE -> Kind.DELETE;
                },
                target,
                Arrays.copyOfRange(write.array, write.key, write.keyEnd),
                Arrays.copyOfRange(write.array, write.value, write.valueEnd),
                write.millis);
    }

    /** What it does. */
    public Kind kind() {
        return kind;
    }

    /** The name of the keyspace or table. */
    public String name() {
        return target.name;
    }

    /** Whether it changes a table, and not a keyspace. */
    public boolean isTable() {
        return target.shape != null;
    }

    /** The key of a put, a merge or a deletion in a keyspace. */
    public byte[] key() {
        require("key", !isTable(), Kind.PUT, Kind.MERGE, Kind.DELETE);
        return first.clone();
    }

    /** The value of a put, or the operand of a merge, in a keyspace. */
    public byte[] value() {
        require("value", !isTable(), Kind.PUT, Kind.MERGE);
        return second.clone();
    }

    /** When a put or an operand of a keyspace expires, or {@link Instant#MAX} for never. Expiring is no commit. */
    public Instant expiry() {
        require("expiry", !isTable(), Kind.PUT, Kind.MERGE);
        return expiryMillis == Entry.NEVER ? Instant.MAX : Instant.ofEpochMilli(expiryMillis);
    }

    /** The least key that a range deletion in a keyspace removes. It is empty if the range has no lower bound. */
    public byte[] rangeStart() {
        require("range of keys", !isTable(), Kind.DELETE_RANGE);
        return first.clone();
    }

    /** The key before which that range ends, or null if it has no upper bound. */
    public byte @Nullable [] rangeEnd() {
        require("range of keys", !isTable(), Kind.DELETE_RANGE);
        return Keys.isEnd(second) ? null : second.clone();
    }

    /** The row of a put in a table. */
    public Row row() {
        return decode(shapeFor("row", Kind.PUT), shape -> shape.decode(first, second));
    }

    /** The values of the key's columns, for a put, a merge or a deletion in a table. */
    public Row rowKey() {
        return decode(shapeFor("key of a row", Kind.PUT, Kind.MERGE, Kind.DELETE), shape -> shape.key(first));
    }

    /** The columns that a merge in a table sets, in the schema's order, with their new values. */
    public Map<String, @Nullable Object> updates() {
        return decode(shapeFor("updates", Kind.MERGE), shape -> shape.decodeUpdate(first, second));
    }

    /**
     * The rows that a range deletion in a table removes. Its bounds may be spelled otherwise than the caller's were.
     */
    public RowRange rows() {
        return decode(shapeFor("range of rows", Kind.DELETE_RANGE), shape -> shape.decodeRange(first, second));
    }

    /** A table's schema after the change or, for a drop, before it. */
    public Schema schema() {
        return shapeFor("schema", kind).schema();
    }

    /** A keyspace's time to live or a table's retention, likewise; or null if it has none. */
    public @Nullable Duration timeToLive() {
        return target.definition.life();
    }

    /** The column that a table's retention goes by, likewise; or null. */
    public @Nullable String retentionColumn() {
        return target.definition.timeColumnName();
    }

    /** The name of a keyspace's merge operator, likewise; or null. */
    public @Nullable String mergeOperator() {
        return target.definition.operator().isEmpty() ? null : target.definition.operator();
    }

    private static <T> T decode(RowShape shape, Function<RowShape, T> part) {
        return EncodedCommit.decoding(() -> part.apply(shape));
    }

    private RowShape shapeFor(String what, Kind... kinds) {
        require(what, isTable(), kinds);
        return Objects.requireNonNull(target.shape);
    }

    private void require(String what, boolean fitsTarget, Kind... kinds) {
        if (!fitsTarget || !Arrays.asList(kinds).contains(kind)) {
            throw new IllegalStateException("a " + this + " has no " + what);
        }
    }

    @Override
    public String toString() {
        return kind + " in " + (isTable() ? "table '" : "keyspace '") + name() + "'";
    }
}
