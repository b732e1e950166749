package io.colom.bench.tables;

import io.colom.Colom;
import io.colom.LevelStats;
import io.colom.Options;
import io.colom.bench.BenchmarkException;
import io.colom.bench.Folders;
import io.colom.bench.Units;
import io.colom.sql.Sql;
import io.colom.table.Result;
import io.colom.table.RowLoad;
import io.colom.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** CoLoM with its default options. Each query is parsed from its text anew. */
final class ColomSubject implements Subject {
    private final Task task;
    private final Dataset data;
    private final Path store;
    private final Map<String, Double> figures = new LinkedHashMap<>();

    ColomSubject(Task task) {
        this.task = task;
        this.data = task.data();
        this.store = data.path("colom");
    }

    @Override
    public Map<String, Double> build() throws IOException {
        LineItems items = new LineItems();
        try (Colom db = open(store);
                RowLoad load = db.load(LineItems.NAME, LineItems.SCHEMA)) {
            RowFile.forEach(data.path(Dataset.ROWS), row -> load.put(items.row(row)));
            load.commit();
            db.compact();
        }
        return task.has(Part.SIZE) ? Map.of(Measures.DISK, Units.mebibytes(Folders.sizeBytes(store))) : Map.of();
    }

    @Override
    public Map<String, Double> measure(Path dir) throws IOException {
        boolean queries = task.has(Part.QUERIES) || task.has(Part.OVERWRITTEN);
        Path copy = dir.resolve("copy");
        try (Colom original = open(store)) {
            original.checkpoint(copy);
        }
        try (Colom db = open(copy)) {
            Table table = db.table(LineItems.NAME);
            checkLevels(db, 0, data.rows());
            if (task.has(Part.GET)) {
                figures.put(Measures.GET, new Gets(data).nanosEach(task.timer(), table::get));
            }
            if (queries) {
                for (TpchQuery query : TpchQuery.values()) {
                    task.timer()
                            .warmUp(() -> run(db, query), rows -> data.answers().check(query, rows));
                }
            }
            if (task.has(Part.OVERWRITTEN)) {
                LineItems.readAll(data.path(Dataset.CHANGED_ROWS)).forEach(table::put);
                timeOverwritten(db, Measures.MEMTABLE, 0);
                db.flush();
                timeOverwritten(db, Measures.LEVEL_0, data.overwrites());
            }
        }
        if (queries) {
            timeCompacted();
        }
        return figures;
    }

    /** Comes last, since a JVM that was still getting faster would make the overwrites look cheap. */
    private void timeCompacted() {
        try (Colom db = open(store)) {
            for (TpchQuery query : TpchQuery.values()) {
                figures.put(Measures.compacted(query), time(db, query, data.answers()));
            }
        }
    }

    private void timeOverwritten(Colom db, String place, long level0Entries) {
        // The first query finds the rows that are hidden; later ones may be spared that.
        TpchQuery first = TpchQuery.Q6;
        long nanos =
                Timer.nanos(() -> run(db, first), rows -> data.changedAnswers().check(first, rows));
        figures.put(Measures.first(first, place), nanos / 1e6);
        for (TpchQuery query : TpchQuery.values()) {
            figures.put(Measures.overwritten(query, place), time(db, query, data.changedAnswers()));
        }
        checkLevels(db, level0Entries, data.rows());
        if (db.stats().mergedBytes() != 0) {
            throw new BenchmarkException("the overwrites were merged before they had been measured");
        }
    }

    /** Fails unless level 0 and the last level hold so many entries, and the others none. */
    static void checkLevels(Colom db, long level0Entries, long lastLevelEntries) {
        List<LevelStats> levels = db.stats().levels();
        if (levels.getFirst().entries() != level0Entries
                || levels.getLast().entries() != lastLevelEntries
                || levels.stream().mapToLong(LevelStats::entries).sum() != level0Entries + lastLevelEntries) {
            throw new BenchmarkException("expected " + level0Entries + " entries in level 0 and " + lastLevelEntries
                    + " in the last, but the store holds " + db.stats());
        }
    }

    private double time(Colom db, TpchQuery query, Answers answers) {
        return answers.medianMillis(task.timer(), query, () -> run(db, query));
    }

    private static List<List<?>> run(Colom db, TpchQuery query) {
        List<List<?>> rows = new ArrayList<>();
        try (Result result = Sql.query(db, query.sql)) {
            result.forEach(row -> rows.add(LineItems.values(row)));
        }
        return rows;
    }

    private Colom open(Path folder) {
        return Colom.open(folder, Options.builder().queryThreads(task.threads()).build());
    }
}
