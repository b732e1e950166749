package io.colom.compaction;

import io.colom.run.Aging;
import io.colom.run.MergeFunction;
import io.colom.run.RunFile;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How a flush or a compaction expires, folds and filters entries, by the configuration of their keyspace.
 *
 * @param cutoff entries up to this {@linkplain Aging time} have expired
 * @param operator the merge operator, which folds operands. They are kept as they are if there is none
 * @param filter the compaction filter: takes a key and its value, and is true if they are to be deleted
 * @param failures is told of what the operator or the filter throws. The entries then stay as they are
 */
public record CleanupRules(
        Aging aging,
        long cutoff,
        @Nullable MergeFunction operator,
        @Nullable BiPredicate<byte[], byte[]> filter,
        Consumer<RuntimeException> failures) {
    public static final CleanupRules NONE = new CleanupRules(Aging.BY_EXPIRY, Long.MIN_VALUE, null, null, _ -> {});

    /** A copy of these rules whose filter is replaced by one that deletes the keys which pass a test. */
    public CleanupRules deleting(Predicate<byte[]> keys) {
        return new CleanupRules(aging, cutoff, operator, (key, _) -> keys.test(key), failures);
    }

    /** Whether these rules may change any entry of a file. If so, its blocks cannot be copied as they are. */
    boolean mayChange(RunFile file) {
        return filter != null
                || (operator != null && file.summary().operands() > 0)
                || aging.lifespanOf(file.summary()).earliest() <= cutoff;
    }

    boolean filtersOut(byte[] key, byte[] value) {
        try {
            return filter != null && filter.test(key, value);
        } catch (RuntimeException e) {
            failures.accept(e);
            return false;
        }
    }
}
