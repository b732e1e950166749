package io.colom.bench.cliffs;

import io.colom.bench.Report;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hard cases against their easy ones. */
public record CliffsReport(List<Cliff> cliffs) implements Report {
    @Override
    public List<String> lines() {
        TextTable table = new TextTable(3, List.of("hard case", "easy case", "unit", "hard", "easy", "ratio", "limit"));
        for (Cliff cliff : cliffs) {
            Double hard = cliff.hard();
            Double easy = cliff.easy();
            table.add(List.of(
                    cliff.hardCase(),
                    cliff.easyCase(),
                    cliff.unit(),
                    figure(hard),
                    figure(easy),
                    hard == null || easy == null ? "" : Units.ratio(hard, easy),
                    (cliff.withinLimit() ? "" : "over ") + cliff.limit() + "x"));
        }
        return table.lines();
    }

    private static String figure(@Nullable Double number) {
        return number == null ? "unfinished" : Units.figure(number);
    }
}
