package io.colom.sql;

import io.colom.ColomException;
import io.colom.ConflictException;
import io.colom.CorruptionException;
import io.colom.query.syntax.Place;
import io.colom.table.ConstraintException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The states of the SQL standard by which failures are told apart, and the exceptions that carry them. */
enum SqlState {
    UNSUPPORTED("0A000"),
    BAD_VALUE("22000"),
    NULL_VALUE("23502"),
    DUPLICATE("23505"),
    IN_TRANSACTION("25001"),
    READ_ONLY("25006"),
    CONFLICT("40001"),
    INVALID("42000"),
    SYNTAX("42601"),
    NAME_TAKEN("42S01"),
    NO_SUCH_NAME("42S02"),
    WRONG_STATE("55000"),
    CANCELLED("57014"),
    STORE_FAILED("58000"),
    TIMED_OUT("HYT00"),
    INTERNAL("XX000"),
    DAMAGED("XX001");

    final String code;

    SqlState(String code) {
        this.code = code;
    }

    /** The cause that gives a refusal its state. */
    private static final class Mark extends Exception {
        private static final long serialVersionUID = 1;

        private final SqlState state;

        Mark(SqlState state, IllegalArgumentException refusal) {
            super("SQL state " + state.code, refusal, false, false);
            this.state = state;
        }
    }

    /** The end of a statement that was not at fault. */
    private static final class Stopped extends IllegalStateException {
        private static final long serialVersionUID = 1;

        private final SqlState state;

        Stopped(SqlState state, String message) {
            super(message);
            this.state = state;
        }
    }

    static SqlState of(RuntimeException failure) {
        return switch (failure) {
            case Stopped e -> e.state;
            case ConstraintException e -> e.isDuplicate() ? DUPLICATE : NULL_VALUE;
            case ConflictException _ -> CONFLICT;
            case CorruptionException _ -> DAMAGED;
            case ColomException _ -> STORE_FAILED;
            case IllegalArgumentException e -> Objects.requireNonNullElse(among(e), INVALID);
            case IllegalStateException _ -> WRONG_STATE;
            default -> INTERNAL;
        };
    }

    /** The state that a failure or one of its causes has been given, or null. */
    private static @Nullable SqlState among(@Nullable Throwable failure) {
        return switch (failure) {
            case null -> null;
            case Mark mark -> mark.state;
            case Place.Unsupported _ -> UNSUPPORTED;
            default -> among(failure.getCause());
        };
    }

    /** Gives a refusal this state, unless it has one of its own. */
    IllegalArgumentException mark(IllegalArgumentException refusal) {
        return refusal.getClass() != IllegalArgumentException.class || among(refusal) != null
                ? refusal
                : new IllegalArgumentException(refusal.getMessage(), new Mark(this, refusal));
    }

    /** Takes a step, and {@linkplain #mark marks} its refusal. */
    <T extends @Nullable Object> T marking(Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException e) {
            throw mark(e);
        }
    }

    IllegalStateException stop(String message) {
        return new Stopped(this, message);
    }
}
