package io.colom.kafka;

import io.colom.Snapshot;
import io.colom.WriteBatch;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.streams.query.FailureReason;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.QueryResult;
import org.jspecify.annotations.Nullable;

/** The table of an open store, which has a row for each entry. One thread at a time writes, and any number query. */
final class TableMirror implements Mirror {
    private final Storage storage;
    private final Projection<?, ?> projection;
    private final Table table;
    private final String changelog;

    TableMirror(Storage storage, Projection<?, ?> projection) {
        this.storage = storage;
        this.projection = projection;
        table = storage.db.table(storage.name, projection.schema());
        changelog = Objects.requireNonNullElse(
                EngineSwitch.changelogOf(storage.name, storage.context),
                storage.context.applicationId() + "-" + storage.name + "-changelog");
    }

    @Override
    public void add(WriteBatch batch, byte[] key, byte @Nullable [] value) {
        if (value == null) {
            batch.delete(table, (Object) key);
        } else {
            batch.put(table, projection.row(changelog, key, value));
        }
    }

    /** Runs a query at a snapshot, so that the task waits only while that is taken. */
    QueryResult<List<Row>> answer(TableQuery query, PositionBound bound) {
        Snapshot snapshot;
        Position position;
        synchronized (storage.position) {
            snapshot = storage.call(storage.db::snapshot);
            position = storage.position.copy();
        }
        try (snapshot) {
            int partition = storage.context.taskId().partition();
            QueryResult<List<Row>> result = Positions.hasReached(position, bound, partition)
                    ? run(query, snapshot)
                    : QueryResult.notUpToBound(position, bound, partition);
            result.setPosition(position);
            return result;
        }
    }

    private QueryResult<List<Row>> run(TableQuery query, Snapshot snapshot) {
        try (Result result = query.start(storage.db, snapshot, table)) {
            List<Row> rows = new ArrayList<>();
            result.forEach(rows::add);
            return QueryResult.forResult(Collections.unmodifiableList(rows));
        } catch (RuntimeException e) {
            return QueryResult.forFailure(FailureReason.STORE_EXCEPTION, "Store " + storage.name + " failed: " + e);
        }
    }
}
