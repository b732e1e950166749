package io.colom.cli.command;

import io.colom.engine.base.StoreFailure;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** Puts failures into words. */
public final class FailureText {
    private FailureText() {}

    public static String describe(Throwable failure) {
        String message = failure.getMessage();
        Throwable cause = failure.getCause();
        if (cause != null && cause.toString().equals(message)) {
            return describe(cause); // A wrapper with nothing to add.
        }
        if (cause instanceof StoreFailure.NoOperator) {
            return message + "; only the store's application has it, so read this value there";
        }
        return switch (failure) {
            // The message of these three is only the file's name.
            case NoSuchFileException _ -> message + ": no such file or folder";
            case AccessDeniedException _ -> message + ": permission denied";
            case FileAlreadyExistsException _ -> message + ": a file is in the way";
            case Error _ -> failure.toString();
            default -> message == null ? failure.toString() : message;
        };
    }
}
