package io.colom.bench.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.cost.LevelFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class ValidationReportTest {
    private static ValidationReport.Assignment assignment(String name, double predicted, Double... measured) {
        return new ValidationReport.Assignment(name, LevelFormat.columnarFrom(2, 7), predicted, List.of(measured));
    }

    @Test
    void summaryComparesMediansAndTakesTheWorstPair() {
        ValidationReport.Outcome outcome = new ValidationReport.Outcome(
                "w",
                "",
                List.of(
                        assignment("first", 100, 1.0, 200.0, 900.0),
                        assignment("second", 90, 225.0),
                        assignment("third", 135, 300.0),
                        assignment("adaptive", 1, 206.0)),
                "");

        assertThat(new ValidationReport("", List.of(outcome)).lines())
                .anyMatch(line -> line.matches("w +second +first +\\+3.0% +25.0%"));
    }
}
