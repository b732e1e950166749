package io.colom.query.exec.operator;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.memory.QueryMemory;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An operator of a running query. Its rows come in rounds. The query's own thread begins each round, and does the work
 * that must come first then, such as building a hash table. Any threads then pull the round's batches, each through a
 * {@link Reader} of its own, so a chain of readers is a pipeline.
 */
public abstract class Operator {
    public final List<Operator> inputs;

    protected final QueryContext context;

    /** What this operator holds. It is given back as soon as the operator's rows have all been read. */
    protected final QueryMemory memory;

    final LongAdder nanos = new LongAdder();
    private final LongAdder rows = new LongAdder();
    private boolean isClosed;

    /** One thread's share of a round's rows. */
    public interface Reader {
        /**
         * Gives a frame that is focused on the next rows, at least one; or null at the end. The caller may narrow the
         * frame, and use it until the next call.
         */
        @Nullable
        Frame next();

        /** Reads each of the readers that a source gives, until it gives null. */
        static Reader chain(Supplier<@Nullable Reader> source) {
            return new Reader() {
                private @Nullable Reader current = () -> null;

                @Override
                public @Nullable Frame next() {
                    for (; current != null; current = source.get()) {
                        Frame frame = current.next();
                        if (frame != null) {
                            return frame;
                        }
                    }
                    return null;
                }
            };
        }
    }

    protected Operator(QueryContext context, List<Operator> inputs) {
        this.context = context;
        this.inputs = inputs;
        memory = context.memory.newPart();
    }

    /** Begins the next round, or gives false if there is none. By default the rounds are those of the only input. */
    protected boolean advance() {
        return inputs.getFirst().nextRound();
    }

    protected abstract Reader read(Worker worker);

    /** Says what the operator does, for people. */
    protected abstract String describe();

    /** How many readers this round has work for. With one, the rows keep their order. */
    public int parallelism() {
        return inputs.getFirst().parallelism();
    }

    /** Says, before the first round, that only the rows whose value in a column passes a filter will matter. */
    public void restrict(ColumnRef column, KeyFilter filter) {}

    public final boolean nextRound() {
        Operator caller = context.clock.switchTo(this);
        boolean hasRound = !isClosed && advance();
        context.clock.switchTo(caller);
        if (!hasRound) {
            close();
        }
        return hasRound;
    }

    public final Reader newReader(Worker worker) {
        return counted(read(worker), worker);
    }

    /** Wraps a reader, so that its rows and its time count as this operator's. */
    protected final Reader counted(Reader reader, Worker worker) {
        return () -> {
            Operator caller = worker.clock.switchTo(this);
            Frame frame = reader.next();
            worker.clock.switchTo(caller);
            rows.add(frame == null ? 0 : frame.size());
            return frame;
        };
    }

    /** Lets go of the rows that the operator holds. Its figures stay. */
    protected void release() {}

    public final void close() {
        if (!isClosed) {
            isClosed = true;
            inputs.forEach(Operator::close);
            release();
            memory.close();
        }
    }

    /** Adds a line for this operator and each below it, with their rows and times if the query has run. */
    public final void print(int depth, boolean hasRun, List<String> lines) {
        String figures = String.format(
                Locale.ROOT,
                " [%,d rows, %.1f ms%s]",
                rows.sum(),
                (double) nanos.sum() / 1e6,
                memory.spilledBytes() == 0
                        ? ""
                        : String.format(Locale.ROOT, ", %,d bytes spilled", memory.spilledBytes()));
        lines.add("  ".repeat(depth) + describe() + (hasRun ? figures : ""));
        for (Operator input : inputs) {
            input.print(depth + 1, hasRun, lines);
        }
    }

    /** Lists some things for {@link #describe} after a word, or gives nothing if there are none. */
    protected static String list(String before, Collection<?> things) {
        return things.isEmpty()
                ? ""
                : things.stream()
                        .limit(20)
                        .map(String::valueOf)
                        .collect(Collectors.joining(", ", before, things.size() > 20 ? ", ..." : ""));
    }
}
