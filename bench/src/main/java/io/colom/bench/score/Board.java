package io.colom.bench.score;

/**
 * A table of figures, with a row for each measure.
 *
 * @param peer the column that the others are held against
 */
public record Board(String title, String peer) {}
