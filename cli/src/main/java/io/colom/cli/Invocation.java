package io.colom.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;

/** One run of the {@code colom} command, as its subcommands see it: its streams, and what Ctrl-C must clean up. */
abstract class Invocation {
    final InputStream in;
    final Output out;
    final PrintWriter err;
    final Cleanup cleanup = new Cleanup(this::printFailure);

    protected Invocation(InputStream in, OutputStream out, OutputStream err) {
        this.in = in;
        this.out = new Output(out);
        this.err = new PrintWriter(err, true, UTF_8);
    }

    /** Tells the user of a failure, on standard error. */
    protected abstract void printFailure(Throwable failure);
}
