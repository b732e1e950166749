package io.colom.bench.score;

import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Figures in the order in which they were measured, and remarks for the foot of the report. */
public record Findings(List<Figure> figures, List<String> notes) {
    /** One measurement. Its measure ends with its unit; more is better if that is "/s", and otherwise less. */
    public record Figure(Board board, String measure, String column, double value) {}

    public Findings() {
        this(new ArrayList<>(), new ArrayList<>());
    }

    public Findings add(Board board, String measure, String column, double value) {
        figures.add(new Figure(board, measure, column, value));
        return this;
    }

    public Findings note(String note) {
        notes.add(note);
        return this;
    }

    public Findings addAll(Findings other) {
        figures.addAll(other.figures);
        notes.addAll(other.notes);
        return this;
    }

    /** Runs a trial in a JVM of its own, shows what it found, and adds that. */
    public void run(Workspace workspace, String label, Trial<Findings> trial, List<String> jvmOptions)
            throws IOException, InterruptedException {
        long start = System.nanoTime();
        Findings found = workspace.run(label, trial, Findings.class, jvmOptions);
        for (Figure figure : found.figures) {
            String column = label.endsWith(figure.column) ? "" : ", " + figure.column;
            workspace.tell(label + column + ": " + figure.measure + ": " + Units.figure(figure.value));
        }
        workspace.tell(label + ": done in " + Units.tenths(Units.secondsSince(start)) + " s");
        addAll(found);
    }
}
