package io.colom.cli;

/** A well-formed command could not do what it was asked. The message is fit to print. */
final class CommandException extends RuntimeException {
    private static final long serialVersionUID = 1;

    CommandException(String message) {
        super(message);
    }
}
