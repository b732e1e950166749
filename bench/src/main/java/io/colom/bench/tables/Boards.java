package io.colom.bench.tables;

import io.colom.bench.DuckDb;
import io.colom.bench.score.Board;

/** The tables in which this benchmark's figures stand. */
final class Boards {
    static final String COMPACTED = "compacted";
    static final String PLAIN_LOOP = "plain loop";
    static final String PUTS = "puts";
    static final String SUMMING = "summing words";

    static final Board ENGINES = new Board("lineitem", DuckDb.NAME);
    static final Board OVERWRITTEN = new Board("1% overwritten", COMPACTED);
    static final Board FILTERS = new Board("a filter of 4,096 values", PLAIN_LOOP);
    static final Board BANDWIDTH = new Board("reading memory", SUMMING);
    static final Board LOADS = new Board("filling in key order", PUTS);

    static final String GET = "get, ns";
    static final String DISK = "disk, MiB";

    private Boards() {}
}
