package io.colom.jdbc;

import io.colom.StoreLockedException;
import io.colom.sql.Sql;
import java.sql.BatchUpdateException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.SQLTransientConnectionException;
import java.util.Objects;

/** Makes every exception of the driver, each with a SQL state and the subclass that JDBC prescribes for that. */
final class Errors {
    private Errors() {}

    /** Translates a failure of the store, which becomes the cause. */
    static SQLException of(RuntimeException failure) {
        String state = Sql.stateOf(failure);
        String message = messageOf(failure);
        return switch (state.substring(0, 2)) {
            case "0A" -> new SQLFeatureNotSupportedException(message, state, failure);
            case "22" -> new SQLDataException(message, state, failure);
            case "23" -> new SQLIntegrityConstraintViolationException(message, state, failure);
            case "40" -> new SQLTransactionRollbackException(message, state, failure);
            case "42" -> new SQLSyntaxErrorException(message, state, failure);
            default ->
                state.equals("HYT00")
                        ? new SQLTimeoutException(message, state, failure)
                        : new SQLException(message, state, failure);
        };
    }

    static BatchUpdateException ofBatch(SQLException failure, long[] countsBeforeIt) {
        BatchUpdateException batch =
                new BatchUpdateException(failure.getMessage(), failure.getSQLState(), 0, countsBeforeIt, failure);
        batch.setNextException(failure);
        return batch;
    }

    static SQLException cannotConnect(Exception failure) {
        return failure instanceof StoreLockedException
                ? new SQLTransientConnectionException(
                        messageOf(failure) + "; add ?readOnly=true to the URL to read beside its writer",
                        "08004",
                        failure)
                : new SQLNonTransientConnectionException(messageOf(failure), "08001", failure);
    }

    static SQLException connectionClosed() {
        return new SQLNonTransientConnectionException("the connection is closed", "08003");
    }

    /** The state is not 0A000, on which pools throw the connection away. */
    static SQLFeatureNotSupportedException unsupported(String what) {
        return new SQLFeatureNotSupportedException("the driver does not support " + what, "HYC00");
    }

    static SQLException badArgument(String message) {
        return new SQLException(message, "HY024");
    }

    /** A call that does not suit the state of a statement. */
    static SQLException outOfSequence(String message) {
        return new SQLException(message, "HY010");
    }

    /** Returns the index, from 0, of a column or parameter that JDBC numbers from 1. */
    static int checkPosition(String what, int position, int count) throws SQLException {
        if (position < 1 || position > count) {
            throw new SQLException(
                    "there is no " + what + " " + position + ": "
                            + (count == 0 ? "there are none" : "they go from 1 to " + count),
                    "07009");
        }
        return position - 1;
    }

    static void checkNotNegative(String what, long number) throws SQLException {
        if (number < 0) {
            throw badArgument(what + " cannot be negative, but is " + number);
        }
    }

    private static String messageOf(Exception failure) {
        return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }
}
