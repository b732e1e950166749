package io.colom.bench.tables;

/** What can be measured on its own. */
public enum Part {
    QUERIES,
    OVERWRITTEN,
    GET,
    SIZE,
    FILTERS,
    LOAD,
    MEMORY,
    TPCH,
    CONDITIONS,
    EVENTS
}
