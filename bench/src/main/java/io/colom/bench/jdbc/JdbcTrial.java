package io.colom.bench.jdbc;

import io.colom.bench.BenchmarkException;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Fills a table of orders without an index and one with, and looks rows up in the second. Each answer is checked. */
public record JdbcTrial(JdbcEngine engine, int rows) implements Trial<JdbcReport.Rates> {
    static final int BATCH_ROWS = 1000;

    private static final int ORDERS_PER_CUSTOMER = 4;

    /** Of lookups: two straight after the inserts, and two later. One of each pair is under auto-commit. */
    private static final int PASSES = 4;

    private static final List<String> STATUSES = List.of("new", "paid", "shipped", "returned");

    private interface Lookups {
        void run(int count) throws SQLException;
    }

    @Override
    public JdbcReport.Rates run(Path dir) throws IOException {
        try {
            var _ = measure(dir, "warm");
            return measure(dir, "timed");
        } catch (SQLException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private JdbcReport.Rates measure(Path dir, String name) throws SQLException {
        double inserts;
        try (Connection plain = engine.connect(dir.resolve(name + "-plain"))) {
            inserts = insert(plain, false);
            checkCount(plain);
        }
        try (Connection indexed = engine.connect(dir.resolve(name + "-indexed"))) {
            double indexedInserts = insert(indexed, true);
            SplittableRandom random = new SplittableRandom(1);
            byte[] orderCounts = new byte[customers()];
            IntStream.range(0, rows).forEach(id -> orderCounts[(int) customerOf(id)]++);
            double[] byKey = new double[PASSES];
            double[] byIndex = new double[PASSES];
            for (int pass = 0; pass < PASSES; pass++) {
                indexed.setAutoCommit(pass % 2 == 0);
                byKey[pass] = rate(indexed, rows, count -> lookUpKeys(indexed, random, count));
                byIndex[pass] =
                        rate(indexed, customers(), count -> lookUpCustomers(indexed, orderCounts, random, count));
            }
            checkCount(indexed);
            return new JdbcReport.Rates(
                    Math.max(byKey[2], byKey[3]),
                    Math.max(byKey[0], byKey[1]),
                    Math.max(byIndex[2], byIndex[3]),
                    Math.max(byIndex[0], byIndex[1]),
                    inserts,
                    indexedInserts);
        }
    }

    private int customers() {
        return rows / ORDERS_PER_CUSTOMER;
    }

    private long customerOf(long id) {
        return noiseOf(~id) % customers();
    }

    /** Random bits for an order, so that its values compress no better than real ones. */
    private static long noiseOf(long id) {
        return new SplittableRandom(id).nextLong() >>> 1;
    }

    private static double amountOf(long id) {
        return noiseOf(id) % 100_000 / 100.0;
    }

    private static String statusOf(long id) {
        return STATUSES.get((int) ((noiseOf(id) >>> 20) % STATUSES.size()));
    }

    private double insert(Connection connection, boolean withIndex) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE orders (id " + engine.keyType
                    + " PRIMARY KEY, customer BIGINT, amount DOUBLE, status VARCHAR(10), note VARCHAR(40))");
            if (withIndex) {
                statement.execute("CREATE INDEX by_customer ON orders (customer)");
            }
        }
        connection.setAutoCommit(false);
        long start = System.nanoTime();
        try (PreparedStatement insert = connection.prepareStatement("INSERT INTO orders VALUES (?, ?, ?, ?, ?)")) {
            for (int first = 0; first < rows; first += BATCH_ROWS) {
                insertBatch(insert, first);
                connection.commit();
            }
        }
        return rows / Units.secondsSince(start);
    }

    private void insertBatch(PreparedStatement insert, int first) throws SQLException {
        for (int id = first; id < first + BATCH_ROWS; id++) {
            insert.setLong(1, id);
            insert.setLong(2, customerOf(id));
            insert.setDouble(3, amountOf(id));
            insert.setString(4, statusOf(id));
            insert.setString(5, "parcel " + (noiseOf(id) >>> 24));
            insert.addBatch();
        }
        insert.executeBatch();
    }

    private void checkCount(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet count = statement.executeQuery("SELECT count(*) FROM orders")) {
            check(count.next() && count.getLong(1) == rows, "the count of rows");
        }
    }

    /** Without auto-commit, each batch of lookups is a transaction. */
    private static double rate(Connection connection, int count, Lookups lookups) throws SQLException {
        long start = System.nanoTime();
        for (int done = 0; done < count; done += BATCH_ROWS) {
            lookups.run(Math.min(BATCH_ROWS, count - done));
            if (!connection.getAutoCommit()) {
                connection.commit();
            }
        }
        return count / Units.secondsSince(start);
    }

    private void lookUpKeys(Connection connection, SplittableRandom random, int count) throws SQLException {
        try (PreparedStatement lookup =
                connection.prepareStatement("SELECT customer, amount, status, note FROM orders WHERE id = ?")) {
            for (int i = 0; i < count; i++) {
                int id = random.nextInt(rows);
                lookup.setLong(1, id);
                try (ResultSet row = lookup.executeQuery()) {
                    check(row.next() && row.getLong(1) == customerOf(id) && hasOrder(row, id), "a row by its key");
                }
            }
        }
    }

    private void lookUpCustomers(Connection connection, byte[] orderCounts, SplittableRandom random, int count)
            throws SQLException {
        try (PreparedStatement lookup =
                connection.prepareStatement("SELECT id, amount, status, note FROM orders WHERE customer = ?")) {
            for (int i = 0; i < count; i++) {
                int customer = random.nextInt(customers());
                lookup.setLong(1, customer);
                int found = 0;
                try (ResultSet row = lookup.executeQuery()) {
                    for (; row.next(); found++) {
                        long id = row.getLong(1);
                        check(customerOf(id) == customer && hasOrder(row, id), "a row by its index");
                    }
                }
                check(found == orderCounts[customer], "the number of a customer's rows");
            }
        }
    }

    private static boolean hasOrder(ResultSet row, long id) throws SQLException {
        return row.getDouble(2) == amountOf(id)
                && row.getString(3).equals(statusOf(id))
                && row.getString(4).startsWith("parcel ");
    }

    private void check(boolean isRight, String what) {
        if (!isRight) {
            throw new BenchmarkException(engine.label() + " got " + what + " wrong");
        }
    }
}
