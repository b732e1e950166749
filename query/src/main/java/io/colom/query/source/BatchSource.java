package io.colom.query.source;

import io.colom.query.value.Ranges;
import io.colom.records.Layout;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One fixed view of a table, as batches of columns. Its rows lie in sorted runs whose key ranges may overlap. Each
 * batch knows which of its rows are live, so the live rows of all batches are the table's, each once. Thread-safe.
 */
public interface BatchSource extends AutoCloseable {
    /** Gives, for each sorted run with rows from {@code start} up to {@code end}, its splits there in key order. */
    List<List<Split>> splits(byte[] start, byte[] end);

    /** Estimates the rows of a key range. It counts hidden rows too, and whole splits. */
    long estimateRows(byte[] start, byte[] end);

    /**
     * Makes a reader of splits, for one thread.
     *
     * @param layout no older than any row in this view
     * @param fields the ids of the fields that will be asked for, besides the key's
     */
    SplitReader newReader(Layout layout, BitSet fields);

    /** Opens a picker of single rows within a key range. The other arguments are as for {@link #newReader}. */
    RowPicker newPicker(Layout layout, BitSet fields, byte[] start, byte[] end);

    /**
     * Says what one scan will read, and gives the view to read that from: this one, or one with just the rows that an
     * index has found. It is released with this one.
     *
     * @param keys no row outside these ranges matters
     * @param values for some fields by id, what a row that matters has in them
     */
    default BatchSource narrow(Ranges keys, Map<Integer, Allowed> values) {
        return this;
    }

    /** Whether a transaction depends on all that {@link #narrow} gave this view for, unless it is {@link #confine}d. */
    default boolean canConfine() {
        return false;
    }

    /** Says that the result of this view's scan would be the same whatever rows lay outside some of its keys. */
    default void confine(Ranges keys) {}

    /** A set of values, and whether null is among them. */
    record Allowed(Ranges ranges, boolean nulls) {}

    /** The name of the index that has found this view's rows, or null. */
    default @Nullable String index() {
        return null;
    }

    /** Whether {@link #newPicker} may be called. */
    default boolean canPick() {
        return true;
    }

    /** Releases the view. No reader or picker may be used afterwards. */
    @Override
    void close();
}
