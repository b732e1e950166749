package io.colom.query.exec.relay;

import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.Sink;
import io.colom.query.expr.Term;
import io.colom.query.logical.SharedRows;
import io.colom.query.memory.Account;
import io.colom.query.memory.RowBuffer;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The {@link SharedRows} of a running query. They are computed when they are first needed, and kept or spilled. Those
 * of a recursive table come in generations, each made from the one before. For the query's own thread.
 */
public final class SharedTable {
    /** What a generation takes in memory even if its rows are spilled. */
    private static final int GENERATION_BYTES = 256;

    private final QueryContext context;
    private final Account account;
    private final List<RowBuffer> generations;
    private final Function<SharedTable, @Nullable Producer> producers;
    private boolean isComplete;

    /** The operators that make a generation, and the terms to keep. */
    public record Producer(Operator operator, List<Term> values) {}

    /** Makes a table. {@code producers} is given the generations so far, and gives null if there can be no more. */
    public SharedTable(QueryContext context, Function<SharedTable, @Nullable Producer> producers) {
        this(context, new ArrayList<>(), producers);
    }

    private SharedTable(
            QueryContext context, List<RowBuffer> generations, Function<SharedTable, @Nullable Producer> producers) {
        this.context = context;
        account = context.memory.newAccount("the steps of a recursive table");
        this.generations = generations;
        this.producers = producers;
    }

    public int generations() {
        return generations.size();
    }

    /** Gives a table of those generations that there are now, from one on. It is valid until the next is complete. */
    public SharedTable from(int first) {
        return new SharedTable(context, generations.subList(first, generations.size()), _ -> null);
    }

    public void clear() {
        generations.forEach(RowBuffer::clear);
    }

    /** Gives a generation, or null if there is no such. Ask for them in order. */
    @Nullable
    RowBuffer generation(int number) {
        if (number == generations.size() && !isComplete) {
            Producer producer = producers.apply(this);
            RowBuffer rows =
                    new RowBuffer(Terms.typesOf(producer == null ? List.of() : producer.values), context.memory);
            if (producer != null) {
                context.drain(producer.operator, Integer.MAX_VALUE, () -> Sink.into(rows, producer.values));
            }
            isComplete = rows.rows() == 0;
            if (!isComplete) {
                account.add(number == 0 ? 0 : GENERATION_BYTES);
                generations.add(rows);
            }
        }
        return number < generations.size() ? generations.get(number) : null;
    }
}
