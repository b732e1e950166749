package io.colom.engine.scan;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.records.ErrorField;
import io.colom.records.Layout;
import io.colom.records.ScanBatch;
import io.colom.run.ColumnBlock;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A block's columns as a batch, in which a field that the block lacks is null. */
abstract class BlockBatch implements ScanBatch {
    final ColumnBlock block;
    private final Layout layout;
    private final ByteSink scratch;
    private @Nullable Map<Integer, TypedColumn> errorColumns;

    BlockBatch(ColumnBlock block, Layout layout, ByteSink scratch) {
        this.block = block;
        this.layout = layout;
        this.scratch = scratch;
    }

    @Override
    public final int size() {
        return block.rows().size();
    }

    @Override
    public final TypedColumn column(int field) {
        ErrorField errors = ErrorField.of(field);
        if (errors != null) {
            if (errorColumns == null) {
                errorColumns = new HashMap<>();
            }
            return errorColumns.computeIfAbsent(
                    field, _ -> ((WordColumn) column(ErrorField.fieldOf(field))).errors(errors == ErrorField.OF_SUM));
        }
        TypedColumn column = block.rows().column(field);
        return column == null
                ? TypedColumn.allNull(size(), layout.field(field).kind().isString())
                : column;
    }

    @Override
    public final byte[] key(int row) {
        block.rows().readKey(row, scratch);
        return scratch.toArray();
    }

    @Override
    public final boolean isSection() {
        return !(block instanceof Transposer.Block);
    }
}
