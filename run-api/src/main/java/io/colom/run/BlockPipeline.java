package io.colom.run;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.colom.codecs.choose.DictionaryPool;
import io.colom.codecs.column.Tradeoff;
import io.colom.records.Layout;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The block writers of one run, reused from file to file. For one thread. Given a helper executor, the pipeline has
 * full blocks encoded there while the next is filled. The calling thread encodes whatever the helper has not begun, so
 * it never depends on a free thread.
 */
public final class BlockPipeline {
    /** With a helper, this many blocks may be in hand at once. */
    public static final int DEPTH = 4;

    final DictionaryPool dictionaries;

    private final RunFormat format;
    private final WriteOptions options;
    private final @Nullable Executor helper;
    private final Deque<Full> full = new ArrayDeque<>();
    private final Deque<BlockWriter> spare = new ArrayDeque<>();
    private BlockWriter current;

    private record Full(BlockWriter writer, FutureTask<Boolean> encoding) {}

    public BlockPipeline(RunFormat format, WriteOptions options, @Nullable Executor helper) {
        this.format = format;
        this.options = options;
        this.helper = helper;
        Layout layout = options.layout();
        dictionaries = new DictionaryPool(
                options.effort(), layout == null ? Tradeoff.BALANCE : layout.tradeoff(), options.maxBlockBytes());
        current = format.newBlockWriter(options, dictionaries);
    }

    BlockWriter current() {
        return current;
    }

    /** Ends the current block. Blocks are written in order, now or in a later call, and their ends reported. */
    void finishBlock(PageWriter out, LongConsumer ends) throws IOException {
        if (helper == null || !(current instanceof BlockWriter.Staged staged)) {
            current.finishBlock(out);
            ends.accept(out.position());
            return;
        }
        FutureTask<Boolean> encoding = new FutureTask<>(staged::encode, true);
        full.add(new Full(staged, encoding));
        helper.execute(encoding);
        while (!full.isEmpty()
                && (full.size() == DEPTH || full.getFirst().encoding.isDone())) {
            writeOldest(out, ends);
        }
        current = spare.isEmpty() ? format.newBlockWriter(options, dictionaries) : spare.pop();
    }

    void drain(PageWriter out, LongConsumer ends) throws IOException {
        while (!full.isEmpty()) {
            writeOldest(out, ends);
        }
    }

    private void writeOldest(PageWriter out, LongConsumer ends) throws IOException {
        Full oldest = full.getFirst();
        // Take over from the newest block: the helper works from the oldest, and running a task that has been begun
        // does nothing.
        for (Iterator<Full> newest = full.descendingIterator(); newest.hasNext() && !oldest.encoding.isDone(); ) {
            newest.next().encoding.run();
        }
        try {
            Uninterruptibles.getUninterruptibly(oldest.encoding);
        } catch (ExecutionException e) {
            Throwables.throwIfUnchecked(e.getCause() == null ? e : e.getCause());
            throw new IllegalStateException(e);
        }
        oldest.writer.finishBlock(out);
        ends.accept(out.position());
        spare.push(full.removeFirst().writer);
    }
}
