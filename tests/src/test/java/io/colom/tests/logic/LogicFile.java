package io.colom.tests.logic;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import net.hydromatic.sqllogictest.ISqlTestOperation;
import net.hydromatic.sqllogictest.OptionsParser;
import net.hydromatic.sqllogictest.SltSqlStatement;
import net.hydromatic.sqllogictest.SltTestFile;
import net.hydromatic.sqllogictest.SqlTestQuery;
import net.hydromatic.sqllogictest.SqlTestQueryOutputDescription.SortOrder;
import net.hydromatic.sqllogictest.TestStatistics;
import net.hydromatic.sqllogictest.executors.JdbcExecutor;

/**
 * One run of a file of SQLite's logic tests, through the driver. An answer is right if it is the file's, or else
 * DuckDB's, which is asked only then.
 */
final class LogicFile {
    private static final MathContext COMPARED_DIGITS = new MathContext(12);

    /** The queries that gave the file's answer, and those that gave DuckDB's instead. */
    int asSqlite;

    int asDuckDb;

    /** The queries and statements that DuckDB refuses too. */
    int refusedByBoth;

    final List<String> refused = new ArrayList<>();
    final List<String> wrong = new ArrayList<>();

    private final Connection colom;
    private final Connection duck;
    private final JdbcExecutor validator;

    /** The statements that DuckDB has yet to run, to have the same data. */
    private final List<String> backlog = new ArrayList<>();

    private LogicFile(Connection colom, Connection duck, OptionsParser.SuppliedOptions options) {
        this.colom = colom;
        this.duck = duck;
        validator = new JdbcExecutor(options, "", "", "") {};
    }

    /** Runs the statements of a file, and those of its queries that are chosen, in a new store. */
    static LogicFile run(String name, Path folder, BooleanSupplier isChosen)
            throws IOException, SQLException, NoSuchAlgorithmException {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
        OptionsParser.SuppliedOptions options = new OptionsParser(false, nowhere, nowhere).getOptions();
        SltTestFile file = new SltTestFile(name);
        file.parse(options);
        try (Connection colom = DriverManager.getConnection("jdbc:colom:" + folder);
                Connection duck = DriverManager.getConnection("jdbc:duckdb:")) {
            LogicFile run = new LogicFile(colom, duck, options);
            for (ISqlTestOperation operation : file.fileContents) {
                if (operation instanceof SltSqlStatement statement && !run.execute(statement)) {
                    break;
                } else if (operation instanceof SqlTestQuery query && isChosen.getAsBoolean()) {
                    run.ask(query);
                }
            }
            return run;
        }
    }

    /** Returns whether the data is as the file expects. */
    private boolean execute(SltSqlStatement statement) throws SQLException {
        try (Statement ours = colom.createStatement()) {
            ours.execute(statement.statement);
        } catch (SQLException e) {
            if (statement.shouldPass) {
                noteRefusal(statement.statement, e);
            }
            return !statement.shouldPass;
        }
        if (statement.shouldPass) {
            backlog.add(statement.statement);
        } else if (!runsInDuckDb(statement.statement)) {
            wrong.add(statement.statement + "\nshould fail");
        }
        return statement.shouldPass;
    }

    private void ask(SqlTestQuery query) throws SQLException, NoSuchAlgorithmException {
        String sql = query.getQuery();
        boolean isOrdered = query.outputDescription.getOrder() == SortOrder.NONE;
        List<String> ours;
        try (Statement statement = colom.createStatement()) {
            TestStatistics verdict = new TestStatistics(false, 0);
            validator.validate(query, statement.executeQuery(sql), query.outputDescription, verdict);
            if (verdict.getFailedTestCount() == 0) {
                asSqlite++;
                return;
            }
            ours = rows(colom, sql, isOrdered);
        } catch (SQLException e) {
            // A number that the validator cannot read as an int is an answer all the same.
            if (e.getCause() != null) {
                noteRefusal(sql, e);
                return;
            }
            ours = rows(colom, sql, isOrdered);
        }
        List<String> theirs = runsInDuckDb(sql) ? rows(duck, sql, isOrdered) : List.of("a refusal");
        if (ours.equals(theirs)) {
            asDuckDb++;
        } else {
            wrong.add(sql + "\ngives " + ours + ", but DuckDB " + theirs);
        }
    }

    private void noteRefusal(String sql, SQLException refusal) throws SQLException {
        if (!refusal.getSQLState().matches("(0A|22|23|42).*")) {
            wrong.add(sql + "\nfails with " + refusal.getCause());
        } else if (runsInDuckDb(sql)) {
            refused.add(refusal.getMessage() + "\n    " + sql.strip());
        } else {
            refusedByBoth++;
        }
    }

    private boolean runsInDuckDb(String sql) throws SQLException {
        try (Statement statement = duck.createStatement()) {
            for (String earlier : backlog) {
                statement.execute(earlier);
            }
            backlog.clear();
        }
        try (Statement statement = duck.createStatement()) {
            statement.execute(sql);
            return true;
        } catch (SQLException _) {
            return false;
        }
    }

    private static List<String> rows(Connection connection, String sql, boolean isOrdered) throws SQLException {
        List<String> lines = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                List<String> values = new ArrayList<>();
                for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
                    values.add(spell(rows.getObject(column)));
                }
                lines.add(values.toString());
            }
        }
        return isOrdered ? lines : lines.stream().sorted().toList();
    }

    private static String spell(Object value) {
        return value instanceof Number number && Double.isFinite(number.doubleValue())
                ? new BigDecimal(value.toString(), COMPARED_DIGITS)
                        .stripTrailingZeros()
                        .toPlainString()
                : String.valueOf(value);
    }

    int answered() {
        return asSqlite + asDuckDb;
    }

    @Override
    public String toString() {
        return "%d as SQLite, %d as DuckDB, %d refused as by DuckDB, %d refused, %d wrong"
                .formatted(asSqlite, asDuckDb, refusedByBoth, refused.size(), wrong.size());
    }
}
