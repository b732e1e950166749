package io.colom.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;

/** One run of the {@code colom} command, as its subcommands see it: its streams, and what Ctrl-C must clean up. */
public abstract class Invocation {
    public final InputStream in;
    final Output out;
    public final PrintWriter err;

    @SuppressWarnings("this-escape") // The cleanup only keeps the reference, and calls it at shutdown.
    public final ShutdownCleanup cleanup = new ShutdownCleanup(this::printFailure);

    protected Invocation(InputStream in, OutputStream out, OutputStream err) {
        this.in = in;
        this.out = new Output(out);
        this.err = new PrintWriter(err, true, UTF_8);
    }

    /** Whether the user has asked for the stack traces of failures. */
    public abstract boolean isDebugging();

    /** Tells the user of a failure, on standard error. */
    protected abstract void printFailure(Throwable failure);
}
