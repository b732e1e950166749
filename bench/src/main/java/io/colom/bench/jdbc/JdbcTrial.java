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

/** Fills a table of orders without an index and one with, and looks rows up in the second. Each answer is checked. */
public record JdbcTrial(JdbcEngine engine, int rows) implements Trial<JdbcReport.Rates> {
    static final int BATCH_ROWS = 1000;

    private static final int ORDERS_PER_CUSTOMER = 4;
    private static final int WARM_UP_SHARE = 5;

    /** A prime, so that multiplying by it deals the orders evenly among any smaller number of customers. */
    private static final long SCATTER = 2_654_435_761L;

    private static final List<String> STATUSES = List.of("new", "paid", "shipped", "returned");

    private interface Lookups {
        void run(int count) throws SQLException;
    }

    @Override
    public JdbcReport.Rates run(Path dir) throws IOException {
        try {
            int warmUpRows = Math.ceilDiv(rows / BATCH_ROWS, WARM_UP_SHARE) * BATCH_ROWS;
            new JdbcTrial(engine, warmUpRows).measure(dir, "warm");
            return measure(dir, "timed");
        } catch (SQLException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private JdbcReport.Rates measure(Path dir, String name) throws SQLException {
        double inserts;
        try (Connection plain = engine.connect(dir.resolve(name + "-plain"))) {
            inserts = insert(plain, false);
        }
        try (Connection indexed = engine.connect(dir.resolve(name + "-indexed"))) {
            double indexedInserts = insert(indexed, true);
            SplittableRandom random = new SplittableRandom(1);
            return new JdbcReport.Rates(
                    bestRate(indexed, rows, count -> lookUpKeys(indexed, random, count)),
                    bestRate(indexed, rows / ORDERS_PER_CUSTOMER, count -> lookUpCustomers(indexed, random, count)),
                    inserts,
                    indexedInserts);
        }
    }

    private int customers() {
        return rows / ORDERS_PER_CUSTOMER;
    }

    private long customerOf(long id) {
        return id * SCATTER % customers();
    }

    private static double amountOf(long id) {
        return id % 9973 * 0.25;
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
            for (int id = 0; id < rows; id++) {
                insert.setLong(1, id);
                insert.setLong(2, customerOf(id));
                insert.setDouble(3, amountOf(id));
                insert.setString(4, STATUSES.get(id % STATUSES.size()));
                insert.setString(5, "deliver to door " + id);
                insert.addBatch();
                if ((id + 1) % BATCH_ROWS == 0) {
                    insert.executeBatch();
                    connection.commit();
                }
            }
        }
        double rate = rows / Units.secondsSince(start);
        try (Statement statement = connection.createStatement();
                ResultSet count = statement.executeQuery("SELECT count(*) FROM orders")) {
            check(count.next() && count.getLong(1) == rows, "the count of rows");
        }
        return rate;
    }

    /** The better of two rates: under auto-commit, and with a batch of lookups in each transaction. */
    private static double bestRate(Connection connection, int count, Lookups lookups) throws SQLException {
        double best = 0;
        for (boolean autoCommit : new boolean[] {true, false}) {
            connection.setAutoCommit(autoCommit);
            long start = System.nanoTime();
            for (int done = 0; done < count; done += BATCH_ROWS) {
                lookups.run(Math.min(BATCH_ROWS, count - done));
                if (!autoCommit) {
                    connection.commit();
                }
            }
            best = Math.max(best, count / Units.secondsSince(start));
        }
        return best;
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

    private void lookUpCustomers(Connection connection, SplittableRandom random, int count) throws SQLException {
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
                check(found == ORDERS_PER_CUSTOMER, "the number of a customer's rows");
            }
        }
    }

    private static boolean hasOrder(ResultSet row, long id) throws SQLException {
        return row.getDouble(2) == amountOf(id)
                && row.getString(3).equals(STATUSES.get((int) (id % STATUSES.size())))
                && row.getString(4).startsWith("deliver");
    }

    private void check(boolean isRight, String what) {
        if (!isRight) {
            throw new BenchmarkException(engine.label() + " got " + what + " wrong");
        }
    }
}
