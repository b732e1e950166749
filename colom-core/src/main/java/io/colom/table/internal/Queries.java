package io.colom.table.internal;

import io.colom.Colom;
import io.colom.query.exec.Execution;
import io.colom.query.source.QueryHost;
import io.colom.table.Result;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The way into the query engine for the SQL module. The public classes keep what it needs to themselves, so each hands
 * that over when it is initialized.
 */
public final class Queries {
    private static volatile @Nullable Function<Colom, QueryHost> hosts;
    private static volatile @Nullable Function<Execution, Result> results;

    private Queries() {}

    public static void findHostsBy(Function<Colom, QueryHost> finder) {
        hosts = finder;
    }

    public static void makeResultsBy(Function<Execution, Result> maker) {
        results = maker;
    }

    public static QueryHost hostOf(Colom db) {
        return Objects.requireNonNull(hosts).apply(db);
    }

    public static Result resultOf(Execution execution) {
        try {
            Class<?> _ = MethodHandles.lookup().ensureInitialized(Result.class);
        } catch (IllegalAccessException e) {
            throw new AssertionError(e);
        }
        return Objects.requireNonNull(results).apply(execution);
    }
}
