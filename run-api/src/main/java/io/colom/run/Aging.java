package io.colom.run;

import com.google.common.math.LongMath;
import io.colom.records.TimeColumn;
import org.jspecify.annotations.Nullable;

/**
 * What decides when a keyspace's entries expire. An expired put counts as a deletion, and an expired
 * operand as if it had never been written. Immutable.
 *
 * <p>Each entry has a time, in milliseconds since 1970, and has expired once the {@linkplain #cutoff cutoff} reaches
 * it. That is its own expiry or, in a table with a retention, the value of a timestamp column.
 */
public final class Aging {
    /** The time of an entry that does not expire. */
    public static final long FOREVER = Long.MAX_VALUE;

    public static final Aging BY_EXPIRY = new Aging(null, 0);

    private final @Nullable TimeColumn column;
    private final long retentionMillis;

    private Aging(@Nullable TimeColumn column, long retentionMillis) {
        this.column = column;
        this.retentionMillis = retentionMillis;
    }

    public static Aging byColumn(TimeColumn column, long retentionMillis) {
        return new Aging(column, retentionMillis);
    }

    public @Nullable TimeColumn column() {
        return column;
    }

    /**
     * What the times are taken from: zero for entries' own expiry, and otherwise one more than the id of the column.
     */
    int basis() {
        return column == null ? 0 : column.id() + 1;
    }

    /** Whether an entry with this expiry has a time at all, which spares most reads a look at the clock. */
    public boolean concerns(long expiry) {
        return expiry != Entry.NEVER || column != null;
    }

    /** Whether an entry that has expired hides the older versions of its key. A row expires with all its updates. */
    public boolean hidesOnceExpired(Entry entry) {
        return entry.kind() != EntryKind.MERGE || column != null;
    }

    /** The time by which a put or an operand expires. The value is read only if the time column is in the value. */
    public long timeOf(Entry entry, Value value) {
        if (column == null) {
            return entry.expiry == Entry.NEVER ? FOREVER : entry.expiry;
        }
        if (column.isInKey()) {
            return column.millisInKey(entry.key, entry.keyLength);
        }
        return entry.kind() == EntryKind.PUT ? column.millisInRow(value.value()) : FOREVER;
    }

    /** The latest time that has expired by {@code nowMillis}. It is before {@link #FOREVER}. */
    public long cutoff(long nowMillis) {
        return Math.min(FOREVER - 1, LongMath.saturatedSubtract(nowMillis, retentionMillis));
    }

    /** The moment at which the {@linkplain #cutoff cutoff} reaches a time. */
    public long millisAt(long time) {
        return LongMath.saturatedAdd(time, retentionMillis);
    }

    /** When the entries of a file expire. If it was written under another retention, any of them may have. */
    public Lifespan lifespanOf(Summary file) {
        if (file.lifespan().basis() == basis()) {
            return file.lifespan();
        }
        return column == null ? Lifespan.ENDLESS : Lifespan.UNKNOWN;
    }
}
