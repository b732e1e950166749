package io.colom;

import org.jspecify.annotations.Nullable;

/** A store has failed to do what was asked, through no fault in the call itself. */
public sealed class ColomException extends RuntimeException
        permits ConflictException,
                CorruptionException,
                PositionException,
                StoreLockedException,
                UnsupportedFormatException {
    private static final long serialVersionUID = 1;

    ColomException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
