package io.colom.bench.tables;

import io.colom.bench.DuckDb;
import io.colom.bench.Units;
import io.colom.bench.score.Findings;
import io.colom.table.Column;
import io.colom.table.Row;
import io.colom.table.Type;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** DuckDB through JDBC, with prepared statements: one file without a primary key, and one with it for gets. */
final class DuckSubject implements Subject {
    private final Task task;
    private final Dataset data;
    private final Path plain;
    private final Path keyed;

    DuckSubject(Task task) {
        this.task = task;
        this.data = task.data();
        this.plain = data.path("plain.duckdb");
        this.keyed = data.path("keyed.duckdb");
    }

    @Override
    public Findings build() throws IOException {
        try {
            if (task.has(Part.GET)) {
                load(keyed, ", PRIMARY KEY (" + LineItems.KEY + ")");
            }
            if (task.has(Part.QUERIES) || task.has(Part.OVERWRITTEN) || task.has(Part.SIZE)) {
                load(plain, "");
            }
        } catch (SQLException e) {
            throw DuckDb.failure(e);
        }
        Findings figures = new Findings();
        return task.has(Part.SIZE)
                ? figures.add(Boards.ENGINES, Boards.DISK, DuckDb.NAME, Units.mebibytes(Files.size(plain)))
                : figures;
    }

    private void load(Path file, String constraint) throws SQLException {
        try (Connection db = open(file)) {
            DuckDb.execute(db, "CREATE TABLE lineitem (" + columns() + constraint + ")");
            copy(db, "lineitem", Dataset.CSV);
            DuckDb.execute(db, "CHECKPOINT");
        }
    }

    @Override
    public Findings measure(Path dir) throws IOException {
        Findings figures = new Findings();
        try {
            if (task.has(Part.GET)) {
                figures.add(Boards.ENGINES, Boards.GET, DuckDb.NAME, timeGets());
            }
            if (task.has(Part.QUERIES)) {
                timeQueries(figures);
            }
            if (task.has(Part.OVERWRITTEN)) {
                checkOverwritten();
            }
        } catch (SQLException e) {
            throw DuckDb.failure(e);
        }
        return figures;
    }

    private double timeGets() throws SQLException, IOException {
        try (Connection db = open(keyed);
                PreparedStatement get =
                        db.prepareStatement("SELECT * FROM lineitem WHERE l_orderkey = ? AND l_linenumber = ?")) {
            DuckDb.execute(db, "SELECT max(COLUMNS(*)) FROM lineitem"); // Fills the buffer pool.
            return new Gets(data).nanosEach(task.timer(), (order, line) -> get(get, order, line));
        }
    }

    private static @Nullable Row get(PreparedStatement get, long order, int line) {
        try {
            get.setLong(1, order);
            get.setInt(2, line);
        } catch (SQLException e) {
            throw DuckDb.failure(e);
        }
        List<List<?>> rows = fetch(get);
        return rows.isEmpty() ? null : Row.of(rows.getFirst().toArray());
    }

    private void timeQueries(Findings figures) throws SQLException {
        try (Connection db = open(plain)) {
            for (TpchQuery query : TpchQuery.values()) {
                try (PreparedStatement statement = db.prepareStatement(query.sql)) {
                    figures.add(
                            Boards.ENGINES,
                            query.measure(),
                            DuckDb.NAME,
                            data.answers().medianMillis(task.timer(), query, () -> fetch(statement)));
                }
            }
        }
    }

    /** Confirms the answers that CoLoM is held to after the overwrites. */
    private void checkOverwritten() throws SQLException {
        try (Connection db = open(plain)) {
            db.setAutoCommit(false);
            DuckDb.execute(db, "CREATE TEMPORARY TABLE changed (" + columns() + ")");
            copy(db, "changed", Dataset.CHANGED_CSV);
            DuckDb.execute(db, """
                    DELETE FROM lineitem l USING changed c
                    WHERE l.l_orderkey = c.l_orderkey AND l.l_linenumber = c.l_linenumber""");
            DuckDb.execute(db, "INSERT INTO lineitem SELECT * FROM changed");
            for (TpchQuery query : TpchQuery.values()) {
                try (PreparedStatement statement = db.prepareStatement(query.sql)) {
                    data.changedAnswers().check(query, fetch(statement));
                }
            }
            db.rollback();
        }
    }

    private Connection open(Path file) throws SQLException {
        return DuckDb.open(file, task.threads());
    }

    private void copy(Connection db, String table, String csv) throws SQLException {
        String quoted = "'" + data.path(csv).toString().replace("'", "''") + "'";
        DuckDb.execute(db, "COPY " + table + " FROM " + quoted + " (FORMAT csv, HEADER, AUTO_DETECT false)");
    }

    private static String columns() {
        return LineItems.SCHEMA.columns().stream().map(DuckSubject::declare).collect(Collectors.joining(", "));
    }

    private static String declare(Column column) {
        Type type = column.type();
        return column.name() + " " + (type.equals(Type.LONG) ? "BIGINT" : type.toString()) + " NOT NULL";
    }

    private static List<List<?>> fetch(PreparedStatement statement) {
        try (ResultSet result = statement.executeQuery()) {
            int width = result.getMetaData().getColumnCount();
            List<List<?>> rows = new ArrayList<>();
            while (result.next()) {
                Object[] row = new Object[width];
                for (int i = 0; i < width; i++) {
                    row[i] = result.getObject(i + 1);
                }
                rows.add(Arrays.asList(row));
            }
            return rows;
        } catch (SQLException e) {
            throw DuckDb.failure(e);
        }
    }
}
