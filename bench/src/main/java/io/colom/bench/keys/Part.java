package io.colom.bench.keys;

/** What can be measured on its own. */
public enum Part {
    PUTS,
    READS,
    LATENCY,
    COLD,
    SYNC,
    VALUES,
    SENSORS,
    GROWTH
}
