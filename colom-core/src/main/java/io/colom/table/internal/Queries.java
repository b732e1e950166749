package io.colom.table.internal;

import io.colom.Colom;
import io.colom.query.value.DataType;
import io.colom.table.Index;
import io.colom.table.LossTarget;
import io.colom.table.Result;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The way to what the public classes keep to themselves, for the SQL module above all. Each hands that over when it is
 * initialized.
 */
public final class Queries {
    private static volatile @Nullable Function<Colom, Database> databases;
    private static volatile @Nullable ResultMaker results;
    private static volatile @Nullable IndexMaker indexes;
    private static volatile @Nullable Function<LossTarget, @Nullable ToDoubleBiFunction<double[], double[]>> losses;

    /** Makes the function that makes the results with certain columns. */
    public interface ResultMaker {
        Function<RowSource, Result> with(List<String> names, List<DataType> types);
    }

    /** Makes the description of an index. */
    public interface IndexMaker {
        Index make(String name, List<String> columns, boolean unique);
    }

    private Queries() {}

    public static void findDatabasesBy(Function<Colom, Database> finder) {
        databases = finder;
    }

    public static void makeResultsBy(ResultMaker maker) {
        results = maker;
    }

    public static void makeIndexesBy(IndexMaker maker) {
        indexes = maker;
    }

    public static void findLossesBy(Function<LossTarget, @Nullable ToDoubleBiFunction<double[], double[]>> finder) {
        losses = finder;
    }

    /** The function of a target of the application's own, or null for a built-in one. */
    static @Nullable ToDoubleBiFunction<double[], double[]> lossOf(LossTarget target) {
        Objects.requireNonNull(target, "the target is null");
        return Objects.requireNonNull(losses).apply(target);
    }

    public static Database databaseOf(Colom db) {
        Objects.requireNonNull(db, "the store is null");
        return Objects.requireNonNull(databases).apply(db);
    }

    public static Function<RowSource, Result> resultsWith(List<String> names, List<DataType> types) {
        initialize(Result.class);
        return Objects.requireNonNull(results).with(names, types);
    }

    static Index indexOf(String name, List<String> columns, boolean unique) {
        initialize(Index.class);
        return Objects.requireNonNull(indexes).make(name, columns, unique);
    }

    private static void initialize(Class<?> type) {
        try {
            Class<?> _ = MethodHandles.lookup().ensureInitialized(type);
        } catch (IllegalAccessException e) {
            throw new AssertionError(e);
        }
    }
}
