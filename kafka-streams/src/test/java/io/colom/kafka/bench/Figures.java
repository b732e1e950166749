package io.colom.kafka.bench;

import java.io.PrintStream;

/** What a trial's JVM tells the benchmark: lines of a title, a tab and a number. */
record Figures(PrintStream out) {
    /** All engines must agree on this one. */
    static final String ANSWER = "answer";

    void rate(String title, long records, long nanos) {
        out.println(title + ", thousand records/s\t" + Math.round(1e6 * records / nanos));
    }

    void microseconds(String title, long nanos) {
        out.println(title + ", microseconds\t" + nanos / 1000);
    }

    void mebibytes(String title, long bytes) {
        out.println(title + ", MiB\t" + (bytes >> 20));
    }

    void answer(long answer) {
        out.println(ANSWER + "\t" + answer);
    }
}
