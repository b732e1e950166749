package io.colom.bench.suites;

import com.google.common.math.Quantiles;
import io.colom.Colom;
import io.colom.bench.CpuClock;
import io.colom.bench.DuckDb;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.score.Board;
import io.colom.bench.score.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * One piece of work on a suite, by one engine.
 *
 * @param folder holds the stores and the answers that all trials share
 * @param column under which its figures stand
 * @param passes how often the queries are timed, after at least as many passes to warm up
 */
record SuiteTrial(
        Work work, Suite suite, double scale, String folder, String engine, String column, int threads, int passes)
        implements Trial<Findings> {
    private static final int FIRST_RUNS = 10;
    private static final int MOST_SERIES_OF_PASSES = 5;
    private static final double QUIET_COMPILER_SHARE = 0.1;
    private static final int LOOKUPS_PER_PASS = 1000;
    private static final int ORDERS_PER_SCALE = 1_500_000;

    /** What a trial does. */
    enum Work {
        LOAD,
        QUERIES,
        OVERWRITTEN,
        FIRST_QUERY,
        LOOKUP
    }

    @Override
    public Findings run(Path dir) throws IOException {
        Findings findings = new Findings();
        Path store = Path.of(folder, suite + "-" + engine);
        if (work == Work.OVERWRITTEN) {
            try (Colom original = Colom.open(store)) {
                store = dir.resolve("copy");
                original.checkpoint(store);
            }
        }
        try (Database db = Database.open(engine, store, threads)) {
            switch (work) {
                case LOAD -> suite.tables(scale).forEach(db::load);
                case QUERIES -> timeQueries(db, findings);
                case OVERWRITTEN -> {
                    ((ColomDatabase) db).overwrite();
                    timeQueries(db, findings);
                }
                case FIRST_QUERY -> timeFirstRuns(db, findings);
                case LOOKUP -> timeLookups(db, findings);
            }
        }
        return findings;
    }

    private AnswerSheet answers() {
        return new AnswerSheet(Path.of(folder, suite + "-answers"));
    }

    /** Repeats series of passes until the compiler has been quiet during one, which is then the one that counts. */
    private void timeQueries(Database db, Findings findings) throws IOException {
        Map<String, Function<List<Object>, List<List<?>>>> queries = new LinkedHashMap<>();
        suite.queries().forEach((name, sql) -> queries.put(name, db.prepare(sql)));
        Map<String, List<Double>> times = new LinkedHashMap<>();
        int series = 0;
        for (boolean compiling = true; series < (compiling ? MOST_SERIES_OF_PASSES : 2); series++) {
            long compiled = CpuClock.compilerMillis();
            long start = System.nanoTime();
            for (int pass = 0; pass < passes; pass++) {
                runPass(queries, times);
            }
            compiling = CpuClock.compilerMillis() - compiled > QUIET_COMPILER_SHARE * millisSince(start);
        }
        Board board = new Board(suite.title, DuckDb.NAME);
        int from = (series - 1) * passes;
        times.forEach((name, millis) -> findings.add(board, name + ", ms", column, median(millis, from, passes)));
        findings.add(board, "geometric mean, ms", column, meanOfMedians(times, from, passes));
        findings.add(board, "the same of the second series, ms", column, meanOfMedians(times, passes, passes));
        findings.add(board, "the same of the first pass, ms", column, meanOfMedians(times, 0, 1));
    }

    /** The queries take turns, so that none has the compiler or the caches to itself. */
    private void runPass(Map<String, Function<List<Object>, List<List<?>>>> queries, Map<String, List<Double>> times)
            throws IOException {
        for (Map.Entry<String, Function<List<Object>, List<List<?>>>> query : queries.entrySet()) {
            long start = System.nanoTime();
            List<List<?>> rows = query.getValue().apply(List.of());
            times.computeIfAbsent(query.getKey(), _ -> new ArrayList<>()).add(millisSince(start));
            answers().check(query.getKey(), rows);
        }
    }

    private static double median(List<Double> millis, int from, int count) {
        return Quantiles.median().compute(millis.subList(from, from + count));
    }

    private static double meanOfMedians(Map<String, List<Double>> times, int from, int count) {
        return Math.exp(times.values().stream()
                .mapToDouble(millis -> Math.log(median(millis, from, count)))
                .average()
                .orElseThrow());
    }

    private void timeFirstRuns(Database db, Findings findings) throws IOException {
        String sql = Objects.requireNonNull(suite.queries().get("Q1"));
        Board board = new Board("Q1 in a new JVM", DuckDb.NAME);
        List<List<List<?>>> answers = new ArrayList<>();
        long start = System.nanoTime();
        answers.add(db.prepare(sql).apply(List.of()));
        double first = millisSince(start);
        while (answers.size() < FIRST_RUNS) {
            answers.add(db.prepare(sql).apply(List.of()));
        }
        double all = millisSince(start);
        findings.add(board, "the first run, ms", column, first).add(board, "the first ten, ms", column, all);
        for (List<List<?>> rows : answers) {
            answers().check("Q1", rows);
        }
    }

    /** DuckDB is timed with indexes on the three keys and without, and the better counts. */
    private void timeLookups(Database db, Findings findings) throws IOException {
        double millis = timeLookups(db);
        if (db instanceof DuckDatabase duck) {
            List<String> keys = List.of("orders (o_orderkey)", "customer (c_custkey)", "lineitem (l_orderkey)");
            keys.forEach(key -> duck.execute("CREATE INDEX by_key" + keys.indexOf(key) + " ON " + key));
            millis = Math.min(millis, timeLookups(db));
            keys.forEach(key -> duck.execute("DROP INDEX by_key" + keys.indexOf(key)));
            duck.execute("CHECKPOINT");
        }
        findings.add(new Board("one order by key", DuckDb.NAME), "with its customer and items, ms", column, millis);
    }

    private double timeLookups(Database db) throws IOException {
        Function<List<Object>, List<List<?>>> lookup = db.prepare(TpchTables.LOOKUP);
        List<Double> times = new ArrayList<>();
        SplittableRandom random = new SplittableRandom(1);
        int lookups = (int) Math.ceil(LOOKUPS_PER_PASS * Math.min(1, scale));
        for (int pass = 0; pass < 2 * passes; pass++) {
            List<List<?>> rows = new ArrayList<>();
            long start = System.nanoTime();
            for (int i = 0; i < lookups; i++) {
                // Of each 32 keys, the first eight are used.
                long order = 1 + random.nextLong((long) (ORDERS_PER_SCALE * scale));
                rows.addAll(lookup.apply(List.of(order / 8 * 32 + order % 8)));
            }
            times.add(millisSince(start) / lookups);
            answers().check("lookups " + pass, rows);
        }
        return Quantiles.median().compute(times.subList(passes, 2 * passes));
    }

    private static double millisSince(long start) {
        return 1000 * Units.secondsSince(start);
    }
}
