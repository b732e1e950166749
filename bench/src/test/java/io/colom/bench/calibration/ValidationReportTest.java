package io.colom.bench.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.colom.cost.LevelFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class ValidationReportTest {
    private static ValidationReport.Assignment assignment(String name, double predicted, Double... measured) {
        return new ValidationReport.Assignment(name, LevelFormat.columnarFrom(2, 7), predicted, 100, List.of(measured));
    }

    @Test
    void summaryComparesMediansAndTakesTheWorstPair() {
        ValidationReport.Outcome outcome = new ValidationReport.Outcome(
                "w",
                "",
                List.of(
                        assignment("first", 100, 1.0, 200.0, 900.0),
                        assignment("second", 90, 225.0, 225.0, 225.0),
                        assignment("third", 135, 300.0, 300.0, 300.0),
                        assignment("adaptive", 1, 206.0, 206.0, 206.0)),
                "");

        assertThat(new ValidationReport("", List.of(outcome), "").lines())
                .anyMatch(line -> line.matches("w +second +first +\\+3.0% +25.0% +50.0%"));
    }

    @Test
    void slowRoundsDoNotDecideWhichIsBest() {
        // In four of five rounds the adaptive store costs 2% more. Plain medians would have it 49% cheaper.
        ValidationReport.Outcome outcome = new ValidationReport.Outcome(
                "w",
                "",
                List.of(
                        assignment("fixed", 1, 100.0, 100.0, 200.0, 200.0, 200.0),
                        assignment("adaptive", 1, 102.0, 102.0, 102.0, 204.0, 204.0)),
                "");

        assertThat(outcome.regret()).isCloseTo(0.02, within(1e-9));
    }
}
