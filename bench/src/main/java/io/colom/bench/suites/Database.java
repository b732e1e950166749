package io.colom.bench.suites;

import io.colom.bench.DuckDb;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** An engine that runs a suite, open on its files. */
interface Database extends AutoCloseable {
    static Database open(String engine, Path folder, int threads) {
        return engine.equals(DuckDb.NAME) ? new DuckDatabase(folder, threads) : new ColomDatabase(folder, threads);
    }

    /** Makes a table, and leaves it as the engine stores it best. */
    void load(Suite.Contents table);

    /** Prepares a query. The function runs it with some parameters, and reads all its rows. */
    Function<List<Object>, List<List<?>>> prepare(String sql);

    @Override
    void close();
}
