package io.colom.cli.input;

import io.colom.cli.parquet.ParquetColumn;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over the data rows of a file. */
public interface InputRows extends Closeable {
    /** The next row, or null at the end. */
    @Nullable
    InputRow next() throws IOException;

    /** The columns met so far. One without a name has the empty string. */
    List<String> names();

    /** The line for a message about the latest of these names. */
    long namesLine();

    /** Whether columns are known only by their position. JSON shows that with its first row. */
    boolean isHeaderless();

    /** The columns of a file that states their types. A text file has none. */
    default List<ParquetColumn> typedColumns() {
        return List.of();
    }

    /** Ends the pass, and returns how many rows were left. */
    default long skipAll() throws IOException {
        long count = 0;
        while (next() != null) {
            count++;
        }
        return count;
    }
}
