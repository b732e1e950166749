package io.colom.bench.suites;

import io.colom.Colom;
import io.colom.Options;
import io.colom.sql.PreparedQuery;
import io.colom.sql.Sql;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** CoLoM with its default options. */
final class ColomDatabase implements Database {
    final Colom db;

    ColomDatabase(Path folder, int threads) {
        db = Colom.open(folder, Options.builder().queryThreads(threads).build());
    }

    @Override
    public void load(Suite.Contents table) {
        try (RowLoad load = db.load(table.name(), table.schema())) {
            table.rows().forEach(load::put);
            load.commit();
        }
        db.compact();
    }

    /** Writes a random hundredth of each table's rows again. They keep their values, so every answer stays the same. */
    void overwrite() {
        SplittableRandom random = new SplittableRandom(1);
        for (String name : db.tables()) {
            Table table = db.table(name);
            try (Result rows = table.query().run()) {
                for (Row row : rows) {
                    if (random.nextInt(100) == 0) {
                        table.put(row);
                    }
                }
            }
        }
    }

    @Override
    public Function<List<Object>, List<List<?>>> prepare(String sql) {
        PreparedQuery query = Sql.prepare(sql);
        return parameters -> {
            List<List<?>> rows = new ArrayList<>();
            try (Result result = query.query(db, parameters.toArray())) {
                for (Row row : result) {
                    @Nullable Object[] values = new Object[row.size()];
                    Arrays.setAll(values, row::get);
                    rows.add(Arrays.asList(values));
                }
            }
            return rows;
        };
    }

    @Override
    public void close() {
        db.close();
    }
}
