package io.colom.query.exec.operator;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.typing.Terms;
import io.colom.query.value.Block;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The batches that one reader of an operator makes. A column is filled only when someone asks for it. */
public final class Outlet implements Frame.Inputs {
    private final Frame frame;
    private final Filler filler;
    private final int[] indexOfColumn;
    private final @Nullable Vector[] spares;
    private final @Nullable Vector[] filled;
    private int size;

    /** Makes the columns of a batch. */
    public interface Filler {
        /** Gives the column at an index of the layout: {@code spare}, which was just reset, or any other vector. */
        Vector fill(int index, Vector spare);
    }

    /** Makes an outlet for those terms of a layout that are columns. */
    public Outlet(List<? extends Term> layout, Worker worker, Filler filler) {
        this.filler = filler;
        frame = worker.newFrame();
        indexOfColumn = new int[Terms.columnsOf(layout).length()];
        Arrays.fill(indexOfColumn, -1);
        for (int i = 0; i < layout.size(); i++) {
            if (layout.get(i) instanceof ColumnRef column) {
                indexOfColumn[column.columnId] = i;
            }
        }
        spares = new Vector[layout.size()];
        filled = new Vector[layout.size()];
    }

    /** Makes an outlet for blocks. */
    public Outlet(List<? extends Term> layout, Worker worker) {
        this(layout, worker, (index, _) -> {
            throw new IllegalStateException("the block has no column " + index);
        });
    }

    /**
     * Gives the terms to keep of rows that are found by some keys: those, and then the columns that are not among them.
     */
    public static List<Term> layout(List<Term> keys, List<? extends Term> columns) {
        Set<Term> others = new LinkedHashSet<>(columns);
        keys.forEach(others::remove);
        return Terms.concat(keys, others);
    }

    /** Begins a batch of some rows, at least one. */
    public Frame next(int rows) {
        size = rows;
        Arrays.fill(filled, null);
        return frame.enter(this, rows);
    }

    public Frame next(Block block) {
        System.arraycopy(block.columns, 0, filled, 0, filled.length);
        return frame.enter(this, block.size);
    }

    @Override
    public Vector read(ColumnRef column) {
        return read(indexOfColumn[column.columnId], column.type);
    }

    /** Gives the term at an index of the layout, for all rows of the batch. */
    public Vector read(int index, DataType type) {
        Vector values = filled[index];
        if (values == null) {
            Vector spare = spares[index];
            if (spare == null) {
                spare = new Vector();
                spares[index] = spare;
            }
            spare.reset(type, size);
            values = filler.fill(index, spare);
            filled[index] = values;
        }
        return values;
    }
}
