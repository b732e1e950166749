package io.colom.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.lossy.StandardLoss;
import org.jspecify.annotations.Nullable;

/**
 * What a column declares besides its name and its type.
 *
 * <pre>
 * u8      flags: 1 for NOT NULL, 2 for a hidden key, 4 for a lossy column
 * string  the default in UTF-8
 * f64     maxError, and u8 loss, of a lossy column
 * </pre>
 *
 * @param notNull whether a column outside the key refuses null
 * @param hidden whether it is the key that SQL made up for a table without one
 * @param defaultSql the expression that an INSERT gives the column if it leaves that out, or empty
 * @param maxError how far a stored value may be from the one that was written; zero unless the column is lossy
 * @param loss what the recodings of a lossy column are to keep small
 */
public record Traits(boolean notNull, boolean hidden, String defaultSql, double maxError, StandardLoss loss) {
    public static final Traits NONE = new Traits(false, false, "");

    private static final int NOT_NULL = 1;
    private static final int HIDDEN = 2;
    private static final int LOSSY = 4;
    private static final StandardLoss[] LOSSES = StandardLoss.values();

    public Traits(boolean notNull, boolean hidden, String defaultSql) {
        this(notNull, hidden, defaultSql, 0, StandardLoss.VALUES);
    }

    public boolean isLossy() {
        return maxError > 0;
    }

    public Traits withDefault(String sql) {
        return new Traits(notNull, hidden, sql, maxError, loss);
    }

    public Traits allowingNull() {
        return new Traits(false, hidden, defaultSql, maxError, loss);
    }

    public Traits withMaxError(double error) {
        return new Traits(notNull, hidden, defaultSql, error, loss);
    }

    public Traits withLoss(StandardLoss next) {
        return new Traits(notNull, hidden, defaultSql, maxError, next);
    }

    void encode(ByteSink out) {
        out.putByte((notNull ? NOT_NULL : 0) | (hidden ? HIDDEN : 0) | (isLossy() ? LOSSY : 0))
                .putString(defaultSql.getBytes(UTF_8));
        if (isLossy()) {
            out.putDouble(maxError).putByte(loss.number);
        }
    }

    static Traits decode(ByteScanner in) {
        int flags = in.getCount(NOT_NULL | HIDDEN | LOSSY);
        Traits exact = new Traits((flags & NOT_NULL) != 0, (flags & HIDDEN) != 0, new String(in.getString(), UTF_8));
        if ((flags & LOSSY) == 0) {
            return exact;
        }
        Traits lossy = exact.withMaxError(in.getDouble());
        if (!lossy.isLossy()) {
            throw new MalformedDataException("a lossy column has no greatest error");
        }
        return lossy.withLoss(LOSSES[in.getCount(LOSSES.length - 1)]);
    }

    // A record's own equals and hashCode are linked at their first call, which takes long in a new JVM.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Traits traits
                && notNull == traits.notNull
                && hidden == traits.hidden
                && maxError == traits.maxError
                && loss == traits.loss
                && defaultSql.equals(traits.defaultSql);
    }

    @Override
    public int hashCode() {
        return defaultSql.hashCode();
    }
}
