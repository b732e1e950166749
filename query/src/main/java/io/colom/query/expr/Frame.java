package io.colom.query.expr;

import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import io.colom.records.ScanBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One thread's context for evaluating terms on the current batch; it keeps each term's vector for reuse. Its vectors
 * and selections form stacks: vectors taken after a {@link #mark} can be released, and all are when the rows change.
 */
public final class Frame {
    /** The bytes of vectors that are not charged to the query: up to here they count as fixed buffers. */
    private static final long FREE_BYTES = 1 << 20;

    private static final int KEPT_FOR_REUSE = 16;
    private static final int VECTOR_BYTES = 400;

    private final Account account;
    private final Runnable cancellation;
    private final List<Vector> vectors = new ArrayList<>();
    private final List<Selection> selections = new ArrayList<>();
    private @Nullable Vector[] computed = new Vector[16];
    private int[] owners = new int[16];
    private int taken;
    private int selectionsTaken;
    private long vectorBytes;
    private long @Nullable [] wordBuffer;
    private boolean @Nullable [] nullBuffer;
    private int @Nullable [] positions;

    private @Nullable ScanBatch batch;
    private @Nullable Inputs inputs;
    private @Nullable Selection rows;
    private @Nullable Selection ownRows;
    private @Nullable Frame inner;
    private int size;

    /** Within CASE, AND and OR, the rows whose values matter; null for all. No other row may raise an error. */
    boolean @Nullable [] needed;

    boolean decoded;

    /** Where columns come from when the batch is not a table's. */
    public interface Inputs {
        /** Gives a column's values in all rows of the batch. They are valid until the frame turns to another. */
        Vector read(ColumnRef column);
    }

    /** Makes a frame. {@code cancellation} is run often, and throws if the query is to stop. */
    public Frame(Account account, Runnable cancellation) {
        this.account = account;
        this.cancellation = cancellation;
    }

    /** Turns to a batch of a table. Focus the frame next. */
    public void enter(ScanBatch next) {
        cancellation.run();
        batch = next;
        inputs = null;
        decoded = false;
    }

    /** Turns to a batch of {@code count} rows, at least one, and focuses on them all. Returns this frame. */
    public Frame enter(Inputs next, int count) {
        batch = null;
        inputs = next;
        Selection all = ownRows == null ? new Selection() : ownRows;
        ownRows = all;
        all.selectAll(count);
        focus(all);
        return this;
    }

    /**
     * Narrows the focus to some of its rows, given by their ascending positions in it. Unless that is all of them, the
     * vectors that have been computed are released.
     */
    public void keep(int[] positions, int count) {
        if (count < size) {
            narrow(rows(), positions, count);
            focus(rows());
        }
    }

    /**
     * Narrows the focus to the rows where a condition is true. If there are none it gives false, and the focus is lost.
     */
    public boolean keepTrue(Term condition) {
        int count = find(condition, true);
        if (count > 0) {
            keep(positions(), count);
        }
        return count > 0;
    }

    /** Lists in {@link #positions} the rows in focus where a condition has some value, and gives their number. */
    public int find(Term condition, boolean wanted) {
        Vector truth = get(condition);
        int[] found = positions();
        long unwanted = wanted ? 0 : 1;
        long[] words = wordsWithNullsAs(unwanted, truth);
        int count = 0;
        // There is no branch, since which rows pass is as a rule unpredictable.
        for (int i = 0, end = size; i < end; i++) {
            found[count] = i;
            count += (int) (words[i] ^ unwanted);
        }
        return count;
    }

    /** Leaves selected only the rows at the given ascending positions among those that are. */
    public static void narrow(Selection selection, int[] positions, int count) {
        int[] rows = selection.isAll() ? Vector.EVERY_ROW : selection.rows();
        long[] bits = selection.edit();
        Arrays.fill(bits, 0);
        long word = 0;
        int last = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[positions[i]];
            // The word is built in a register: a load after each store to it would have to wait.
            word = (word & ((((row >>> 6) ^ last) - 1) >> 31)) | (1L << row);
            last = row >>> 6;
            bits[last] = word;
        }
    }

    /** An array as long as a batch, for the caller to list positions in. It is valid until the next call. */
    public int[] positions() {
        if (positions == null) {
            positions = new int[Selection.MAX_ROWS];
        }
        return positions;
    }

    /** Gives a term as it is stored, if it is a column and the batch is its table's. Work on it may spare decoding. */
    public @Nullable TypedColumn stored(Term term) {
        return batch != null && term instanceof ColumnRef column ? batch.column(column.fieldId) : null;
    }

    /** Sets the rows that terms are computed for, at least one. Call it again whenever the selection changes. */
    public void focus(Selection selected) {
        rows = selected;
        focus(selected.count());
    }

    void focus(int count) {
        release(0);
        size = count;
        needed = null;
    }

    public ScanBatch batch() {
        return Objects.requireNonNull(batch);
    }

    @Nullable
    Inputs inputs() {
        return inputs;
    }

    public Selection rows() {
        return Objects.requireNonNull(rows);
    }

    public int size() {
        return size;
    }

    /** Notes that values of this batch were decoded, though not into one of this frame's vectors. */
    public void noteDecoding() {
        decoded = true;
    }

    /** Whether any value of this batch was decoded. */
    public boolean hasDecoded() {
        return decoded;
    }

    /** Gives a term's values for the rows in focus, computing them if need be. Do not change the result. */
    public Vector get(Term term) {
        if (term.id >= computed.length) {
            computed = Arrays.copyOf(computed, 2 * term.id);
        }
        Vector out = computed[term.id];
        if (out == null && inputs != null && term instanceof ColumnRef column && rows().isAll()) {
            return inputs.read(column);
        } else if (out == null) {
            int place = taken;
            out = take(term.type, size);
            term.compute(this, out);
            owners[place] = term.id;
            computed[term.id] = out;
        }
        return out;
    }

    public Vector[] getAll(List<? extends Term> terms) {
        Vector[] values = new Vector[terms.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = get(terms.get(i));
        }
        return values;
    }

    /** Takes a vector of {@code count} rows from the stack, reset and ready to be filled. */
    public Vector take(DataType type, int count) {
        if (taken == vectors.size()) {
            vectors.add(new Vector());
            owners = taken < owners.length ? owners : Arrays.copyOf(owners, 2 * taken);
        }
        owners[taken] = -1;
        Vector vector = vectors.get(taken++);
        if (vector.words.length < count) {
            long bytes = VECTOR_BYTES + (Long.BYTES + 1L) * (Vector.capacityFor(count) - vector.words.length);
            vectorBytes += bytes;
            account.add(vectorBytes > FREE_BYTES ? bytes : 0);
        }
        vector.reset(type, count);
        return vector;
    }

    /** Takes a copy of {@link #needed} from the stack of vectors, for the caller to narrow. */
    boolean[] takeNeededRows() {
        boolean[] copy = take(DataType.BOOLEAN, size).nulls;
        if (needed == null) {
            Arrays.fill(copy, 0, size, true);
        } else {
            System.arraycopy(needed, 0, copy, 0, size);
        }
        return copy;
    }

    /** Gives the words of a vector, with {@code filler} for each null. Do not change them. */
    public long[] wordsWithNullsAs(long filler, Vector values) {
        if (!values.hasNulls) {
            return values.words;
        }
        long[] words = take(values.type, values.size).words;
        for (int i = 0; i < values.size; i++) {
            words[i] = values.nulls[i] ? filler : values.words[i];
        }
        return words;
    }

    /** A second frame, for a term that computes other terms on rows of its own. */
    Frame inner() {
        if (inner == null) {
            inner = new Frame(account, cancellation);
        }
        return inner;
    }

    public int mark() {
        return taken;
    }

    /** Releases the vectors taken since a mark. Long expressions do so often, so it also checks for cancellation. */
    public void release(int mark) {
        cancellation.run();
        while (taken > mark) {
            if (owners[--taken] >= 0) {
                computed[owners[taken]] = null;
            }
        }
    }

    /** Releases the vectors taken since a mark only if they are many, since those kept need not be computed again. */
    public void trim(int mark) {
        if (taken - mark > KEPT_FOR_REUSE) {
            release(mark);
        }
    }

    /** Takes a selection with arbitrary contents from the stack. {@link #releaseSelections} gives it back. */
    public Selection takeSelection() {
        if (selectionsTaken == selections.size()) {
            selections.add(new Selection());
        }
        return selections.get(selectionsTaken++);
    }

    public Selection takeCopy(Selection original) {
        Selection copy = takeSelection();
        copy.copyFrom(original);
        return copy;
    }

    /** Gives the rows in focus where a column is not null. The result is valid until the next selection is taken. */
    public Selection rowsWithValues(TypedColumn column) {
        if (!column.hasNulls()) {
            return rows();
        }
        Selection present = takeCopy(rows());
        column.dropNulls(present);
        releaseSelections(1);
        return present;
    }

    public void releaseSelections(int count) {
        selectionsTaken -= count;
    }

    /** Whether a row's result does not matter, because it is null or not needed. */
    boolean ignores(Vector out, int row) {
        return out.isNull(row) || (needed != null && !needed[row]);
    }

    /** Gives a whole batch's array for a kernel to fill: the vector's own, or a buffer if that is shorter. */
    long[] wordsFor(Vector out) {
        if (out.words.length == Selection.MAX_ROWS) {
            return out.words;
        } else if (wordBuffer == null) {
            wordBuffer = new long[Selection.MAX_ROWS];
        }
        return wordBuffer;
    }

    boolean[] nullBuffer() {
        if (nullBuffer == null) {
            nullBuffer = new boolean[Selection.MAX_ROWS];
        }
        return nullBuffer;
    }
}
