package io.colom.bench.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import io.colom.bench.BenchmarkException;
import io.colom.bench.Contender;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.score.Findings;
import io.colom.table.Column;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Imports the CSV file and queries it with the {@code colom} command, in this JVM's heap.
 *
 * @param commandClass has {@code static int run(OutputStream out, OutputStream err, String... args)}
 */
record SmallHeapTrial(Dataset data, String commandClass) implements Trial<Findings> {
    private static final String LARGE_GROUP_BY = "SELECT l_comment, count(*) FROM lineitem GROUP BY l_comment";
    private static final String LARGE_SORT = "SELECT * FROM lineitem ORDER BY l_comment";

    private record Outcome(int status, String message) {
        void require(String what) {
            if (status != 0) {
                throw new BenchmarkException(what + " failed: " + message);
            }
        }
    }

    @Override
    public Findings run(Path dir) {
        String store = dir.resolve("store").toString();
        String csv = data.path(Dataset.CSV).toString();
        List<String> arguments = new ArrayList<>(List.of("import", store, LineItems.NAME, csv, "--key", LineItems.KEY));
        for (Column column : LineItems.SCHEMA.columns()) {
            arguments.addAll(List.of("--type", column.name() + "=" + column.type()));
        }
        long start = System.nanoTime();
        colom(OutputStream.nullOutputStream(), arguments).require("the import");
        double seconds = Units.secondsSince(start);

        for (TpchQuery query : TpchQuery.values()) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            query(out, store, query.sql).require(query.name());
            List<List<String>> rows = out.toString(UTF_8)
                    .lines()
                    .skip(1)
                    .map(Splitter.on(',')::splitToList)
                    .toList();
            data.answers().check(query, rows);
        }
        return new Findings()
                .add(Boards.ENGINES, "import in a small heap, s", Contender.COLOM, seconds)
                .note("the import and the queries ran in a heap of "
                        + Units.bytes(Runtime.getRuntime().maxMemory()))
                .add(
                        Boards.ENGINES,
                        "a group for each comment there, s",
                        Contender.COLOM,
                        seconds(store, LARGE_GROUP_BY))
                .add(Boards.ENGINES, "a sort of all rows there, s", Contender.COLOM, seconds(store, LARGE_SORT));
    }

    private double seconds(String store, String sql) {
        long start = System.nanoTime();
        query(OutputStream.nullOutputStream(), store, sql).require(sql);
        return Units.secondsSince(start);
    }

    private Outcome query(OutputStream out, String store, String sql) {
        return colom(out, List.of("query", store, sql, "--format", "csv"));
    }

    // By name, since the command depends on the benchmarks.
    private Outcome colom(OutputStream out, List<String> arguments) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        try {
            Object status = Class.forName(commandClass)
                    .getMethod("run", OutputStream.class, OutputStream.class, String[].class)
                    .invoke(null, out, err, arguments.toArray(String[]::new));
            return new Outcome((Integer) status, err.toString(UTF_8).strip());
        } catch (ReflectiveOperationException e) {
            throw new BenchmarkException("cannot run " + commandClass + ": " + e, e);
        }
    }
}
