package io.colom.bench.jdbc;

import io.colom.bench.Units;
import io.colom.bench.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Runs the same statements on each engine through its JDBC driver, the engines in turn. */
public record JdbcBenchmark(int rows, int rounds) {
    /** Throws {@link IllegalArgumentException} if the request is wrong. */
    public JdbcBenchmark {
        if (rows < JdbcTrial.BATCH_ROWS || rows % JdbcTrial.BATCH_ROWS != 0) {
            throw new IllegalArgumentException("the rows must be a multiple of 1000");
        }
    }

    public JdbcReport run(Workspace workspace) throws IOException, InterruptedException {
        Map<JdbcEngine, List<JdbcReport.Rates>> rates = new EnumMap<>(JdbcEngine.class);
        for (int round = 1; round <= rounds; round++) {
            for (JdbcEngine engine : JdbcEngine.values()) {
                String label = engine.label() + ", round " + round + " of " + rounds;
                workspace.tell(label);
                JdbcTrial trial = new JdbcTrial(engine, rows);
                rates.computeIfAbsent(engine, _ -> new ArrayList<>())
                        .add(workspace.run(label, trial, JdbcReport.Rates.class, List.of("-Xms1g", "-Xmx1g")));
            }
        }
        return new JdbcReport(
                Units.whole(rows) + " rows, median of " + rounds,
                rates.getOrDefault(JdbcEngine.COLOM, List.of()),
                rates.getOrDefault(JdbcEngine.SQLITE, List.of()),
                rates.getOrDefault(JdbcEngine.H2, List.of()));
    }
}
