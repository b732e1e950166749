package io.colom.sql;

import io.colom.Colom;
import io.colom.Snapshot;
import io.colom.sql.parser.Command;
import io.colom.sql.parser.Parsed;
import io.colom.table.Result;
import io.colom.table.internal.Queries;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A parsed query, from {@link Sql#prepare}. It is immutable and holds nothing of a store, so any threads may run it,
 * and it needs no closing. Each run is planned for its own parameters, and for the tables as they are then.
 */
public final class PreparedQuery {
    private final Parsed parsed;
    private final Command.Read command;

    PreparedQuery(Parsed parsed) {
        this.parsed = parsed;
        command = readOf(parsed);
    }

    static Command.Read readOf(Parsed parsed) {
        if (parsed.command() instanceof Command.Read read) {
            return read;
        }
        throw new IllegalArgumentException("the statement is no query, and gives no rows: run it with execute");
    }

    /** How many {@code ?} the query has. */
    public int parameterCount() {
        return parsed.parameters();
    }

    /** Runs it as {@link Sql#query(Colom, String, Object...)} does. */
    public Result query(Colom db, @Nullable Object... parameters) {
        try (Snapshot now = Objects.requireNonNull(db, "the store is null").snapshot()) {
            return query(db, now, parameters);
        }
    }

    /** Runs it as {@link Sql#query(Colom, Snapshot, String, Object...)} does. */
    public Result query(Colom db, Snapshot snapshot, @Nullable Object... parameters) {
        Run run = new Run(db, Queries.databaseOf(db), parsed, null, null);
        Objects.requireNonNull(snapshot, "the snapshot is null");
        run.checkCount(parameters);
        return Reads.run(run, command, (query, mode) -> run.startAt(query, mode, snapshot, parameters));
    }
}
