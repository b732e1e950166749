package io.colom.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;

/** Standard output or a file, buffered. A failed write throws, so that a command neither runs on nor claims success. */
public final class Output {
    private final OutputStream stream;

    public Output(OutputStream stream) {
        this.stream = new BufferedOutputStream(stream, 1 << 16);
    }

    public void line(String text) {
        line(text.getBytes(UTF_8));
    }

    public void line(byte[] bytes) {
        try {
            stream.write(bytes);
            stream.write('\n');
        } catch (IOException e) {
            throw translate(e);
        }
    }

    /** Passes on what has been printed, for a command that is about to wait. */
    public void flush() {
        try {
            stream.flush();
        } catch (IOException e) {
            throw translate(e);
        }
    }

    private static RuntimeException translate(IOException failure) {
        return isBrokenPipe(failure)
                ? new ReaderGoneException()
                : new UncheckedIOException("cannot write the output: " + failure.getMessage(), failure);
    }

    // Only its message marks a broken pipe, and that is in the user's language; so break one and compare.
    private static boolean isBrokenPipe(IOException failure) {
        try {
            Pipe pipe = Pipe.open();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                pipe.source().close();
                sink.write(ByteBuffer.allocate(1));
                return false;
            }
        } catch (IOException brokenPipe) {
            return Objects.equals(brokenPipe.getMessage(), failure.getMessage());
        }
    }

    /** The reader has seen enough, as {@code head} does. That is no failure. */
    public static final class ReaderGoneException extends RuntimeException {
        private static final long serialVersionUID = 1;
    }
}
