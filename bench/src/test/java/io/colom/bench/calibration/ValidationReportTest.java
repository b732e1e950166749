package io.colom.bench.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.colom.cost.LevelFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class ValidationReportTest {
    private static ValidationReport.Assignment assignment(String name, Double... measured) {
        return new ValidationReport.Assignment(name, LevelFormat.columnarFrom(2, 7), List.of(measured));
    }

    private static ValidationReport.Start start(String profile, int choice, Double... predicted) {
        return new ValidationReport.Start(profile, choice, List.of(predicted), List.of(100.0, 100.0, 100.0), "");
    }

    @Test
    void summaryComparesMediansTakesTheWorstPairAndMarksMisses() {
        ValidationReport.Outcome outcome = new ValidationReport.Outcome(
                "w",
                "",
                List.of(
                        assignment("first", 1.0, 200.0, 900.0),
                        assignment("second", 225.0, 225.0, 225.0),
                        assignment("third", 300.0, 300.0, 300.0),
                        assignment("adaptive", 206.0, 206.0, 206.0)),
                List.of(
                        start("skewed", 0, 100.0, 90.0, 135.0),
                        start("exact", 0, 400.0, 450.0, 600.0),
                        start("unlucky", 1, 400.0, 450.0, 600.0)));

        assertThat(new ValidationReport("", List.of(outcome), "").lines())
                .anyMatch(line -> line.matches("w +first +skewed +first +\\+0.0% +25.0% +50.0% +missed"))
                .anyMatch(line -> line.matches(" +exact +first +\\+0.0% +0.0% +50.0% *"))
                .anyMatch(line -> line.matches(" +unlucky +second +\\+12.5% +0.0% +50.0% +missed"))
                .anyMatch(line -> line.matches(" +adaptive +\\+3.0% *"));
    }

    @Test
    void slowRoundsDoNotDecideWhichIsBest() {
        // In four of five rounds the adaptive store costs 2% more. Plain medians would have it 49% cheaper.
        ValidationReport.Outcome outcome = new ValidationReport.Outcome(
                "w",
                "",
                List.of(
                        assignment("fixed", 100.0, 100.0, 200.0, 200.0, 200.0),
                        assignment("adaptive", 102.0, 102.0, 102.0, 204.0, 204.0)),
                List.of());

        assertThat(outcome.regret(outcome.assignments().getLast())).isCloseTo(0.02, within(1e-9));
    }
}
