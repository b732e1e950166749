package io.colom.query.exec.operator;

import io.colom.query.expr.Frame;
import io.colom.query.memory.Account;
import io.colom.query.source.SplitReader;
import org.jspecify.annotations.Nullable;

/** What the readers of one pipeline share. One thread at a time uses it. */
public final class Worker implements AutoCloseable {
    /**
     * The reader of the table that the current rows are from. Values are decoded late, so any operator may meet damage.
     */
    public @Nullable SplitReader source;

    final OperatorClock clock = new OperatorClock();
    private final QueryContext context;
    private final Account account;

    public Worker(QueryContext context) {
        this.context = context;
        account = context.memory.newAccount("its expressions");
    }

    public Frame newFrame() {
        return new Frame(account, context.cancellation);
    }

    /** Gives the exception to throw for one that the pipeline has thrown. */
    public RuntimeException explain(RuntimeException thrown) {
        return source == null ? thrown : source.explain(thrown);
    }

    @Override
    public void close() {
        account.clear();
    }
}
