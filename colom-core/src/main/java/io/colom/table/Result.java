package io.colom.table;

import io.colom.query.exec.Execution;
import io.colom.query.value.DataType;
import io.colom.table.internal.Queries;
import io.colom.table.internal.RowSource;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/**
 * The rows of a query, computed as they are read. One thread at a time reads it, once; any thread may close it.
 *
 * <p>Until it or its store is closed, or it has been read to its end or has failed, it keeps the files and memory that
 * it reads from. Reading throws:
 *
 * <ul>
 *   <li>{@link IllegalArgumentException} if a value overflows its type, or cannot be cast;
 *   <li>{@link io.colom.ColomException} if the disk has no room for what the query spills, or the store fails;
 *   <li>{@link IllegalStateException} once it or its store is closed.
 * </ul>
 */
public final class Result implements Iterable<Row>, AutoCloseable {
    static {
        Queries.makeResultsBy(Result::maker);
    }

    private final RowSource rows;
    private final List<Column> columns;
    private final ToIntFunction<String> names;
    private boolean iterated;

    private Result(RowSource rows, List<Column> columns, ToIntFunction<String> names) {
        this.rows = rows;
        this.columns = columns;
        this.names = names;
        rows.tieTo(this);
    }

    static Result of(Execution execution) {
        return maker(execution.names(), execution.types()).apply(RowSource.of(execution));
    }

    private static Function<RowSource, Result> maker(List<String> names, List<DataType> types) {
        Map<String, Integer> positions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        List<Column> described = new ArrayList<>();
        for (DataType type : types) {
            String name = names.get(described.size());
            positions.putIfAbsent(name, described.size());
            described.add(new Column(name, Type.of(type), false, true, null));
        }
        List<Column> columns = List.copyOf(described);
        ToIntFunction<String> finder = finder(columns, positions);
        return rows -> new Result(rows, columns, finder);
    }

    /**
     * The names and types of a row's values. Names may repeat, and {@link Row#get(String)} then finds the first. A
     * decimal here may have up to 38 digits. None is a key.
     */
    public List<Column> columns() {
        return columns;
    }

    /**
     * The rows, which are immutable and the caller's.
     *
     * @throws IllegalStateException if it is called a second time
     */
    @Override
    public Iterator<Row> iterator() {
        rows.checkOpen();
        if (iterated) {
            throw new IllegalStateException("a result can be read only once: run its query again");
        }
        iterated = true;

        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                try {
                    return rows.hasNext();
                } finally {
                    Reference.reachabilityFence(Result.this);
                }
            }

            @Override
            public Row next() {
                try {
                    return new Row(names, rows.next());
                } finally {
                    Reference.reachabilityFence(Result.this);
                }
            }
        };
    }

    /** Static, so that rows do not keep their query alive. */
    private static ToIntFunction<String> finder(List<Column> columns, Map<String, Integer> positions) {
        return name -> {
            Integer position = positions.get(Objects.requireNonNull(name, "the name is null"));
            if (position == null) {
                throw new IllegalArgumentException("there is no column '" + name + "' among " + columns);
            }
            return position;
        };
    }

    /** Cancels the query, and returns once all that it held is free. Closing again does nothing. */
    @Override
    public void close() {
        try {
            rows.close();
        } finally {
            Reference.reachabilityFence(this);
        }
    }
}
