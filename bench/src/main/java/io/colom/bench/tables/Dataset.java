package io.colom.bench.tables;

import java.nio.file.Path;

/**
 * The generated files that all trials share, the stores made from them, and the answers that every engine must give.
 *
 * @param overwrites how many of the rows have a changed version
 * @param changedAnswers the answers once those versions are written
 */
record Dataset(String folder, long rows, int overwrites, long lastOrder, Answers answers, Answers changedAnswers) {
    /** Every row, in key order. */
    static final String ROWS = "lineitem.rows";

    static final String CSV = "lineitem.csv";

    /** The changed versions, in random order. */
    static final String CHANGED_ROWS = "changed.rows";

    static final String CHANGED_CSV = "changed.csv";

    /** The rows to get, in random order. */
    static final String WANTED_ROWS = "wanted.rows";

    Path path(String name) {
        return Path.of(folder, name);
    }
}
