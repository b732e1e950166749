package io.colom.engine.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.engine.base.KeyspaceOptions;
import io.colom.records.Layout;
import io.colom.records.TimeColumn;
import io.colom.run.Aging;
import io.colom.run.Owner;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The definition of a keyspace, table, index or view: what the manifest stores under its name.
 *
 * <pre>
 * u8      flags: 1 for a table, 2 if it has an operator, 4 if its entries have a time to live;
 *         or just 8 for an index, or 16 for a view
 * layout  of a table
 * string  the operator's name in UTF-8
 * varint  lifeMillis, timeField
 * index   an {@link IndexDefinition}
 * string  the view in UTF-8
 * </pre>
 *
 * @param id never reused
 * @param layout a table's columns, or null for a plain keyspace
 * @param operator the name of a keyspace's merge operator, or empty
 * @param lifeMillis a keyspace's time to live or a table's retention, or zero
 * @param timeField the id of the column that a table's retention goes by
 * @param index what the keyspace is an index of, or null
 * @param view the statement that made a view, which has no entries; or null
 */
public record KeyspaceDefinition(
        int id,
        @Nullable Layout layout,
        String operator,
        long lifeMillis,
        int timeField,
        @Nullable IndexDefinition index,
        @Nullable String view) {
    /** The most keyspace ids that a store may use in its life. It is bounded because ids index arrays. */
    public static final int MAX_IDS = 1 << 18;

    /** The id of the keyspace that every store has. */
    public static final int DEFAULT_ID = 0;

    public static final String DEFAULT_NAME = "default";

    private static final int IS_TABLE = 1;
    private static final int HAS_OPERATOR = 2;
    private static final int HAS_LIFE = 4;
    private static final int IS_INDEX = 8;
    private static final int IS_VIEW = 16;

    public KeyspaceDefinition(int id, @Nullable Layout layout) {
        this(id, layout, "", 0, 0);
    }

    public KeyspaceDefinition(int id, @Nullable Layout layout, String operator, long lifeMillis, int timeField) {
        this(id, layout, operator, lifeMillis, timeField, null, null);
    }

    public static KeyspaceDefinition ofIndex(int id, IndexDefinition index) {
        return new KeyspaceDefinition(id, null, "", 0, 0, index, null);
    }

    public static KeyspaceDefinition ofView(int id, String statement) {
        return new KeyspaceDefinition(id, null, "", 0, 0, null, statement);
    }

    /** Whether it is an index or a view, which hold nothing that users have written. */
    public boolean isDerived() {
        return index != null || view != null;
    }

    public boolean isPlainKeyspace() {
        return layout == null && !isDerived();
    }

    /** What it is, with an article, for a message. */
    public String kind() {
        return layout != null ? "a table" : index != null ? "an index" : view != null ? "a view" : "a keyspace";
    }

    /** The {@link Owner} that run files record for each of these keyspaces, by id. */
    public static Map<Integer, Owner> owners(Map<String, KeyspaceDefinition> definitions) {
        Map<Integer, Owner> owners = new HashMap<>();
        definitions.forEach((name, definition) -> owners.put(definition.id, new Owner(name, definition.layout)));
        return owners;
    }

    public KeyspaceDefinition withLayout(Layout next) {
        return new KeyspaceDefinition(id, next, operator, lifeMillis, timeField);
    }

    /**
     * This definition with the name of the options' merge operator in it. Throws if it has another operator, or if it
     * is a table's and the options have an operator or a filter.
     */
    public KeyspaceDefinition withOptions(String name, KeyspaceOptions options) {
        if (isDerived()) {
            return this;
        }
        if (layout != null && (options.operator() != null || options.filter() != null)) {
            throw new IllegalArgumentException(
                    "'" + name + "' is a table, and the options give it a merge operator or a merge filter");
        }
        if (options.operator() != null && !operator.isEmpty() && !operator.equals(options.operatorName())) {
            throw new IllegalArgumentException("keyspace '" + name + "' has the merge operator '" + operator
                    + "', and the options give it '" + options.operatorName() + "'");
        }
        return options.operator() == null ? this : withOperator(options.operatorName());
    }

    public KeyspaceDefinition withOperator(String name) {
        return new KeyspaceDefinition(id, layout, name, lifeMillis, timeField);
    }

    public KeyspaceDefinition withLife(long millis, int field) {
        return new KeyspaceDefinition(id, layout, operator, millis, field);
    }

    public Aging aging() {
        return layout == null || lifeMillis == 0
                ? Aging.BY_EXPIRY
                : Aging.byColumn(new TimeColumn(layout, timeField), lifeMillis);
    }

    public void encode(ByteSink out) {
        if (index != null) {
            index.encode(out.putByte(IS_INDEX));
            return;
        } else if (view != null) {
            out.putByte(IS_VIEW).putString(view.getBytes(UTF_8));
            return;
        }
        out.putByte((layout == null ? 0 : IS_TABLE)
                | (operator.isEmpty() ? 0 : HAS_OPERATOR)
                | (lifeMillis == 0 ? 0 : HAS_LIFE));
        if (layout != null) {
            layout.encode(out);
        }
        if (!operator.isEmpty()) {
            out.putString(operator.getBytes(UTF_8));
        }
        if (lifeMillis != 0) {
            out.putVarint(lifeMillis).putVarint(timeField);
        }
    }

    public static KeyspaceDefinition decode(int id, ByteScanner in) {
        int flags = in.getCount(IS_VIEW);
        if (flags == IS_INDEX) {
            return ofIndex(id, IndexDefinition.decode(in));
        } else if (flags == IS_VIEW) {
            return ofView(id, new String(in.getString(), UTF_8));
        } else if (flags > IS_INDEX) {
            throw new MalformedDataException("an index has the flags of a keyspace");
        }
        Layout layout = (flags & IS_TABLE) == 0 ? null : Layout.decode(in);
        String operator = (flags & HAS_OPERATOR) == 0 ? "" : new String(in.getString(), UTF_8);
        if ((flags & HAS_LIFE) == 0) {
            return new KeyspaceDefinition(id, layout, operator, 0, 0);
        }
        KeyspaceDefinition definition =
                new KeyspaceDefinition(id, layout, operator, in.getVarint(), in.getCount(Integer.MAX_VALUE));
        if (definition.lifeMillis <= 0 || (layout != null && !TimeColumn.exists(layout, definition.timeField))) {
            throw new MalformedDataException("a time to live or a retention is impossible");
        }
        return definition;
    }

    /** A keyspace's time to live or a table's retention, or null if it has none. */
    public @Nullable Duration life() {
        return lifeMillis == 0 ? null : Duration.ofMillis(lifeMillis);
    }

    /** The column that a table's retention goes by, or null if there is none. */
    public @Nullable String timeColumnName() {
        return layout == null || lifeMillis == 0
                ? null
                : layout.field(timeField).name();
    }
}
