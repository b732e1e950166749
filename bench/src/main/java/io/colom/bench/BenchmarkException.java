package io.colom.bench;

/** A benchmark could not finish, or an engine gave a wrong answer. The message is fit to print. */
public final class BenchmarkException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BenchmarkException(String message) {
        super(message);
    }

    public BenchmarkException(String message, Throwable cause) {
        super(message, cause);
    }
}
