package io.colom.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import org.jspecify.annotations.Nullable;

/**
 * What a column declares besides its name and its type.
 *
 * <pre>
 * u8      flags: 1 for NOT NULL, 2 for a hidden key
 * string  the default in UTF-8
 * </pre>
 *
 * @param notNull whether a column outside the key refuses null
 * @param hidden whether it is the key that SQL made up for a table without one
 * @param defaultSql the expression that an INSERT gives the column if it leaves that out, or empty
 */
public record Traits(boolean notNull, boolean hidden, String defaultSql) {
    public static final Traits NONE = new Traits(false, false, "");

    private static final int NOT_NULL = 1;
    private static final int HIDDEN = 2;

    void encode(ByteSink out) {
        out.putByte((notNull ? NOT_NULL : 0) | (hidden ? HIDDEN : 0)).putString(defaultSql.getBytes(UTF_8));
    }

    static Traits decode(ByteScanner in) {
        int flags = in.getCount(NOT_NULL | HIDDEN);
        return new Traits((flags & NOT_NULL) != 0, (flags & HIDDEN) != 0, new String(in.getString(), UTF_8));
    }

    // A record's own equals and hashCode are linked at their first call, which takes long in a new JVM.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Traits traits
                && notNull == traits.notNull
                && hidden == traits.hidden
                && defaultSql.equals(traits.defaultSql);
    }

    @Override
    public int hashCode() {
        return defaultSql.hashCode();
    }
}
